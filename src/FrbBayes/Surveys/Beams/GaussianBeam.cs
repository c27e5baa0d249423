using System.Collections.Concurrent;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace FrbBayes;

/// <summary>Gain 2^−(r/R)². Its area is uniform in the attenuation t = ln 2 (r/R)², at πR² / ln 2 per unit.</summary>
internal sealed class GaussianBeam : RadialBeam
{
    private static readonly ConcurrentDictionary<double, GainPattern> PatternsByDepth = new();
    private readonly double radius;

    public GaussianBeam(double fwhmArcmin, double? maxRadiusArcmin)
        : base(
            "gaussian",
            DiscSr(fwhmArcmin / 2) / Constants.Ln2,
            PatternsByDepth.GetOrAdd(Attenuation(maxRadiusArcmin, fwhmArcmin / 2), PatternTo)
        )
    {
        radius = fwhmArcmin / 2;
        FwhmArcmin = fwhmArcmin;
        MaxRadiusArcmin = maxRadiusArcmin;
    }

    /// <summary>The pattern of a Gaussian that is searched without end.</summary>
    public static GainPattern Whole { get; } = PatternsByDepth.GetOrAdd(double.PositiveInfinity, PatternTo);

    public override double ReachArcmin => MaxRadiusArcmin ?? double.PositiveInfinity;

    public override IEnumerable<double> KnotsArcmin =>
        GainPattern.PanelEdges.Select(t => Math.Min(radius * Math.Sqrt(t / Constants.Ln2), ReachArcmin)).Distinct();

    /// <summary>Nodes of ∫ dt between two attenuations.</summary>
    public static IEnumerable<Node> Uniform(double from, double to, GaussLegendreRule rule)
    {
        double[] edges = GainPattern.PanelEdges;
        for (int panel = 1; panel < edges.Length && edges[panel - 1] < to; panel++)
        {
            double low = Math.Max(edges[panel - 1], from);
            double width = Math.Min(edges[panel], to) - low;
            for (int i = 0; i < rule.Order && width > 0; i++)
                yield return new Node(low + width * rule.GetAbscissa(i), width * rule.GetWeight(i));
        }
    }

    protected override double LogGainInside(double offsetArcmin) => -Attenuation(offsetArcmin, radius);

    private static double Attenuation(double? offset, double radius) =>
        Constants.Ln2 * Math.Pow((offset ?? double.PositiveInfinity) / radius, 2);

    private static GainPattern PatternTo(double depth) =>
        new(() => [.. Uniform(0, depth, new GaussLegendreRule(0, 1, 6)).OrderBy(node => node.X)], b => LogArea(b, depth));

    // ln[(1 − e^−bd) / b], which for a finite depth d is ln d − bd/2 + ln sinhc(bd/2).
    private static Jet LogArea(double b, double depth)
    {
        if (!(b * depth < 40))
            return new Jet(-Math.Log(b), -1 / b, 1 / (b * b));
        return new Jet(Math.Log(depth), 0, 0) + Jet.LogMeanExp(b, -depth, 0);
    }
}
