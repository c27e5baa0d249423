namespace FrbBayes;

/// <summary>A telescope's gain over the sky, as a fraction of the gain at which its threshold is quoted.</summary>
public abstract class Beam
{
    internal const double SrPerDeg2 = Math.PI * Math.PI / (180 * 180);
    internal const double SrPerArcmin2 = SrPerDeg2 / 3600;

    private protected Beam(string label, double scaleSr, GainPattern pattern)
    {
        Label = label;
        ScaleSr = scaleSr;
        Pattern = pattern;
    }

    /// <summary>Its shape's name, or the file that it came from.</summary>
    internal string Label { get; set; }

    /// <summary>The area that the pattern's areas are multiples of. Beams that differ only in size share a pattern.</summary>
    internal double ScaleSr { get; }

    internal GainPattern Pattern { get; }

    /// <summary>The area in which the gain is at least half its peak, as surveys customarily quote it.</summary>
    internal virtual double HalfPowerAreaSr =>
        ScaleSr * Pattern.Nodes.Where(node => node.X <= Pattern.Nodes[0].X + Math.Log(2)).Sum(node => node.Weight);

    /// <summary>A Gaussian, searched out to <paramref name="maxRadiusArcmin"/> or without end.</summary>
    public static Beam Gaussian(double fwhmArcmin, double? maxRadiusArcmin = null) =>
        new GaussianBeam(Size(fwhmArcmin), Size(maxRadiusArcmin));

    /// <summary>An Airy pattern, out to <paramref name="maxRadiusArcmin"/> or else its first null.</summary>
    public static Beam Airy(double fwhmArcmin, double? maxRadiusArcmin = null) =>
        new AiryBeam(Size(fwhmArcmin), Size(maxRadiusArcmin));

    /// <summary>Full gain over a disc, and none outside.</summary>
    public static Beam TopHat(double areaDeg2) => new TopHatBeam(Size(areaDeg2));

    /// <summary>A radial profile that starts at radius 0, is linear between its rows and is zero beyond the last.</summary>
    public static Beam Profile(IEnumerable<(double RadiusArcmin, double Gain)> rows, double? maxRadiusArcmin = null) =>
        ProfileBeam.Of([.. rows], Size(maxRadiusArcmin));

    /// <summary>The area of sky seen at each gain.</summary>
    public static Beam Histogram(IEnumerable<(double Gain, double AreaDeg2)> bins) => new HistogramBeam("histogram", [.. bins]);

    /// <summary>Several Gaussian beams. The highest counts at each point, so overlap counts once.</summary>
    public static Beam Layout(IEnumerable<(double XArcmin, double YArcmin, double FwhmArcmin, double Gain)> beams) =>
        new HistogramBeam("layout", new MultibeamLayout([.. beams]).Bins());

    /// <summary>The pixels of a two-dimensional map, in any order.</summary>
    public static Beam Map(IEnumerable<double> gains, double pixelAreaArcmin2)
    {
        double pixelDeg2 = Size(pixelAreaArcmin2) / 3600;
        return new HistogramBeam("map", gains.Select(gain => (gain, pixelDeg2)));
    }

    /// <summary>The effective area ∫ gain^b dΩ, for a power law of index <paramref name="b"/>.</summary>
    public double EffectiveAreaDeg2(double b) => ScaleSr / SrPerDeg2 * Math.Exp(Pattern.LogArea(b).Value);

    private protected static bool IsGain(double gain) => gain is >= 0 and <= Ranges.LargestGain;

    private static double Size(double size) =>
        Ranges.IsPositive(size)
            ? size
            : throw new InputException($"A beam's size is {size.Plain()}, and must be positive and finite.");

    private static double? Size(double? size) => size is { } given ? Size(given) : null;
}
