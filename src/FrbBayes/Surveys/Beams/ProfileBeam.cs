namespace FrbBayes;

/// <summary>A measured radial profile, linear between its rows.</summary>
internal sealed class ProfileBeam : RadialBeam
{
    private readonly double[] knots;

    private ProfileBeam(double[] radii, double[] gains, double[] knots)
        : base(
            "profile",
            DiscSr(1),
            new GainPattern(() => GainPattern.Compress(Integrate(knots, r => LogGain(radii, gains, r))))
        )
    {
        RadiiArcmin = radii;
        Gains = gains;
        this.knots = knots;
    }

    public double[] RadiiArcmin { get; }

    public double[] Gains { get; }

    public override double ReachArcmin => knots[^1];

    public override IEnumerable<double> KnotsArcmin => knots;

    public static ProfileBeam Of((double RadiusArcmin, double Gain)[] rows, double? maxRadiusArcmin)
    {
        rows = [.. rows.OrderBy(row => row.RadiusArcmin)];
        double[] radii = [.. rows.Select(row => row.RadiusArcmin)];
        double[] gains = [.. rows.Select(row => row.Gain)];
        if (radii.Length < 2 || radii[0] != 0 || !double.IsFinite(radii[^1]) || radii.Distinct().Count() < radii.Length)
        {
            throw new InputException(
                "A radial profile needs two or more rows, each at its own radius, with the first at radius 0."
            );
        }

        double reach = Math.Min(maxRadiusArcmin ?? radii[^1], radii[^1]);
        double[] knots = [.. radii.Where(radius => radius < reach), reach];
        if (!gains.All(IsGain) || !gains.Take(knots.Length).Any(gain => gain > 0))
            throw new InputException("A profile's gains must be fractions of the gain at beam centre, and not all zero.");
        return new ProfileBeam(radii, gains, knots) { MaxRadiusArcmin = maxRadiusArcmin };
    }

    protected override double LogGainInside(double offsetArcmin) => LogGain(RadiiArcmin, Gains, offsetArcmin);

    private static double LogGain(double[] radii, double[] gains, double r)
    {
        int found = Array.BinarySearch(radii, r);
        int outer = Math.Clamp(found < 0 ? ~found : found, 1, radii.Length - 1);
        double share = Math.Clamp((r - radii[outer - 1]) / (radii[outer] - radii[outer - 1]), 0, 1);
        return Math.Log((1 - share) * gains[outer - 1] + share * gains[outer]);
    }
}
