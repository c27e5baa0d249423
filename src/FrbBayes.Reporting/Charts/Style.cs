using ScottPlot;

namespace FrbBayes.Reporting.Charts;

/// <summary>How a series is drawn. Each kind of mark uses the parts that it has.</summary>
internal sealed record Look(Color Colour, float LineWidth = 1.3f)
{
    public LinePattern Pattern { get; init; } = LinePattern.Solid;

    /// <summary>The inside of a band or a region. Without one, only its edges are drawn.</summary>
    public Color? Fill { get; init; }

    public MarkerShape Marker { get; init; } = MarkerShape.FilledCircle;

    public float MarkerSize { get; init; } = 4.5f;

    public Look Dashed => this with { Pattern = new LinePattern([4.5f, 2.5f], 0, "dashed"), LineWidth = 1 };

    public Look Dotted => this with { Pattern = new LinePattern([1.2f, 2], 0, "dotted"), LineWidth = 1.2f };

    /// <summary>A pale area without edges.</summary>
    public Look Shaded => this with { Fill = Tint(0.22), LineWidth = 0 };

    /// <summary>Mixed with white, since some journals refuse transparency.</summary>
    public Color Tint(double strength) => Colors.White.MixedWith(Colour, strength);

    public Look Marked(MarkerShape marker, float size) => this with { Marker = marker, MarkerSize = size };
}

/// <summary>
/// What each colour means, in every figure, and the sizes of a page. Sizes are hundredths of an inch, so labels are 8 pt.
/// The colours are from the palettes of Okabe and Ito and of Paul Tol, for readers with any common colour blindness.
/// </summary>
internal static class Style
{
    public const float Column = 340;
    public const float TwoColumns = 700;
    public const float LabelSize = 11;
    public const float NumberSize = 10;

    public static readonly Look Posterior = new(Color.FromHex("#0072B2"));

    /// <summary>The maximum likelihood, and all that comes of it: the Hessian, profiles and the bootstrap.</summary>
    public static readonly Look Likelihood = new(Color.FromHex("#D55E00"));

    public static readonly Look Observed = new(Color.FromHex("#1A1A1A"), 0.8f);

    public static readonly Look UpperLimit = Observed.Marked(MarkerShape.OpenTriangleDown, 5.5f);

    /// <summary>What a result is held against, such as a Euclidean slope or a nominal level.</summary>
    public static readonly Look Reference = new(Color.FromHex("#7F7F7F"));

    private static readonly string[] Others = ["#009E73", "#CC79A7", "#332288", "#E69F00", "#882255", "#999933", "#555555"];

    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledCircle,
        MarkerShape.OpenSquare,
        MarkerShape.FilledDiamond,
        MarkerShape.OpenTriangleUp,
        MarkerShape.Eks,
    ];

    /// <summary>One of several things of a kind, such as chains. Its colour is none of those that have a meaning.</summary>
    public static Look Nth(int i) => new(Color.FromHex(Others[i % Others.Length]));

    public static MarkerShape NthMarker(int i) => Markers[i % Markers.Length];
}
