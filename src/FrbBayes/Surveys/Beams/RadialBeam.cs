namespace FrbBayes;

/// <summary>A beam that is symmetric about its centre, so that an offset fixes a burst's gain.</summary>
internal abstract class RadialBeam(string label, double scaleSr, GainPattern pattern) : Beam(label, scaleSr, pattern)
{
    private const double TanhSinhStep = 0.125;
    private const int TanhSinhReach = 24;

    public double? FwhmArcmin { get; protected init; }

    public double? MaxRadiusArcmin { get; protected init; }

    /// <summary>The offset beyond which nothing is detected.</summary>
    public abstract double ReachArcmin { get; }

    /// <summary>Radii from 0 outwards, between which the gain is smooth and monotone.</summary>
    public abstract IEnumerable<double> KnotsArcmin { get; }

    internal override double HalfPowerAreaSr =>
        FwhmArcmin is { } fwhm ? DiscSr(Math.Min(fwhm / 2, ReachArcmin)) : base.HalfPowerAreaSr;

    public double LogGainAt(double offsetArcmin) =>
        offsetArcmin <= ReachArcmin ? LogGainInside(offsetArcmin) : double.NegativeInfinity;

    protected abstract double LogGainInside(double offsetArcmin);

    protected static double DiscSr(double radiusArcmin) => Math.PI * radiusArcmin * radiusArcmin * SrPerArcmin2;

    /// <summary>
    /// Nodes of ∫ 2r dr. The tanh-sinh rule crowds them towards each knot, where gain^b is singular if the gain vanishes.
    /// </summary>
    protected static IEnumerable<Node> Integrate(double[] knots, Func<double, double> logGain)
    {
        for (int ring = 1; ring < knots.Length; ring++)
        {
            double centre = (knots[ring] + knots[ring - 1]) / 2;
            double half = (knots[ring] - knots[ring - 1]) / 2;
            for (int k = -TanhSinhReach; k <= TanhSinhReach; k++)
            {
                double t = k * TanhSinhStep;
                double u = Math.PI / 2 * Math.Sinh(t);
                double r = centre + half * Math.Tanh(u);
                yield return new Node(-logGain(r), r * half * TanhSinhStep * Math.PI * Math.Cosh(t) / Math.Pow(Math.Cosh(u), 2));
            }
        }
    }
}
