using System.Collections.Concurrent;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace FrbBayes;

/// <summary>Gain (2 J₁(x) / x)², with x = 1.61634 r / R.</summary>
internal sealed class AiryBeam : RadialBeam
{
    private const double HalfPowerX = 1.61634;
    private const double FirstNullX = 3.8317059702075125;
    private const double FarthestFwhms = 500;
    private static readonly ConcurrentDictionary<double, (double[] Knots, GainPattern Pattern)> ShapesByReach = new();
    private readonly double arcminPerX;
    private readonly double reachX;

    public AiryBeam(double fwhmArcmin, double? maxRadiusArcmin)
        : this(fwhmArcmin / 2 / HalfPowerX, ReachX(fwhmArcmin, maxRadiusArcmin))
    {
        FwhmArcmin = fwhmArcmin;
        MaxRadiusArcmin = maxRadiusArcmin;
    }

    private AiryBeam(double arcminPerX, double reachX)
        : base("airy", DiscSr(arcminPerX), ShapesByReach.GetOrAdd(reachX, Shape).Pattern)
    {
        this.arcminPerX = arcminPerX;
        this.reachX = reachX;
    }

    public override double ReachArcmin => MaxRadiusArcmin ?? reachX * arcminPerX;

    public override IEnumerable<double> KnotsArcmin =>
        ShapesByReach[reachX].Knots.Select(x => Math.Min(x * arcminPerX, ReachArcmin));

    protected override double LogGainInside(double offsetArcmin) => LogGain(offsetArcmin / arcminPerX);

    private static double ReachX(double fwhmArcmin, double? maxRadiusArcmin) =>
        (maxRadiusArcmin / fwhmArcmin) switch
        {
            null => FirstNullX,
            > FarthestFwhms => throw new InputException(
                $"An Airy beam may reach {FarthestFwhms.Plain()} times its FWHM. Lower max_radius_arcmin."
            ),
            { } fwhms => 2 * HalfPowerX * fwhms,
        };

    private static double LogGain(double x) => x < 1e-6 ? 0 : 2 * Math.Log(Math.Abs(2 * SpecialFunctions.BesselJ(1, x) / x));

    private static (double[] Knots, GainPattern Pattern) Shape(double reachX)
    {
        // Nulls are the zeros of J₁ and sidelobe peaks those of J₂; the k-th zero of Jₙ lies just below (k + n/2 − 1/4)π.
        double Zero(int order, int k)
        {
            double guess = (k + order / 2.0 - 0.25) * Math.PI;
            return Brent.FindRoot(x => SpecialFunctions.BesselJ(order, x), guess - 1, guess + 0.5, 1e-11);
        }

        IEnumerable<double> turns = Enumerable.Range(0, int.MaxValue).Select(i => Zero(1 + i % 2, 1 + i / 2));
        double[] knots = [.. turns.Prepend(HalfPowerX).Prepend(0).TakeWhile(x => x < reachX - 1e-9 * reachX), reachX];
        return (knots, new GainPattern(() => GainPattern.Compress([.. Integrate(knots, LogGain)])));
    }
}
