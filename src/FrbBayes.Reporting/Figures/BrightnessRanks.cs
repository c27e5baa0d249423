using MathNet.Numerics.Statistics;

namespace FrbBayes.Reporting.Figures;

/// <summary>A burst's recorded flux or fluence.</summary>
internal sealed record Recorded(double Flux, bool IsLowerLimit, string Label);

/// <summary>
/// The fraction of bursts above each flux, for any model that can predict it. The k-th brightest of n is at (k − ½) / n.
/// </summary>
internal sealed class BrightnessRanks
{
    public const int Points = 160;
    private const int Ranks = 60;

    private readonly Recorded[] faintestFirst;
    private readonly double[] thresholds;

    // The heights at which envelopes are found.
    private readonly double[] shares;

    /// <summary>Needs at least one burst.</summary>
    public BrightnessRanks(IEnumerable<Recorded> bursts, IEnumerable<double> thresholds)
    {
        faintestFirst = [.. bursts.OrderBy(burst => burst.Flux)];
        this.thresholds = [.. thresholds.Distinct()];
        double lowest = this.thresholds.Append(faintestFirst[0].Flux).Min();
        double highest = Math.Max(faintestFirst[^1].Flux, 3 * lowest);
        for (int i = 0; i < Points; i++)
            LogFluxes[i] = double.Lerp(Math.Log(lowest) - 0.3, Math.Log(highest) + 7, i / (Points - 1.0));

        int n = faintestFirst.Length;
        shares = new double[n == 1 ? 1 : Ranks];
        for (int i = 0; i < shares.Length; i++) // Closest at the top, where the envelopes turn.
            shares[i] = 0.5 / n * Math.Pow(2.0 * n - 1, 1 - Math.Pow(1 - i / (Ranks - 1.0), 1.5));
    }

    /// <summary>Where a model's curves are wanted.</summary>
    public double[] LogFluxes { get; } = new double[Points];

    /// <summary>
    /// The median of curves at each flux. The parameters' own medians would not do: between two modes they can make a curve that
    /// belongs to neither.
    /// </summary>
    public Curve Median(double[][] curves)
    {
        double[][] usable = Usable(curves);
        var medians = new double[Points];
        for (int i = 0; i < Points; i++)
            medians[i] = ArrayStatistics.MedianInplace(Array.ConvertAll(usable, curve => curve[i]));
        return new Curve(Array.ConvertAll(LogFluxes, Math.Exp), medians);
    }

    /// <summary>From the brightest down, the range of flux for the burst of each rank in a sample of this size.</summary>
    public Interval[] Envelope(double[][] curves, double level)
    {
        double[][] usable = Usable(curves);
        if (usable.Length == 0)
            return [];
        int n = faintestFirst.Length;
        double Flux(double place) => Math.Exp(double.Lerp(LogFluxes[0], LogFluxes[^1], place / (Points - 1)));
        return Array.ConvertAll(shares, share => new RankEnvelope(share * n + 0.5, n).Within(usable, level).Map(Flux));
    }

    /// <summary>An empty panel that holds every burst, and the envelopes too, as far as they were computed.</summary>
    public Panel NewPanel(AnalysisResult result, params Interval[][] envelopes)
    {
        double reach = faintestFirst[^1].Flux;
        foreach (Interval[] envelope in envelopes)
            reach = Math.Max(reach, envelope.Length > 0 ? envelope[0].High : 0);
        Formula symbol = new Symbols(result).Brightness;
        double highest = Math.Min(1.5 * reach, Math.Exp(LogFluxes[^1]));
        var x = new Axis($"Recorded {result.Study.Data.Quantity} " + symbol, Math.Exp(LogFluxes[0]), highest, Scale.Log);
        Axis y = Axis.Around("Fraction of bursts above " + symbol, [0.5 / faintestFirst.Length, 1], Scale.Log, margin: 0.07);
        return new Panel(result.Study.Data.Quantity, x with { Unit = result.FluxUnit }, y, 220);
    }

    public void AddEnvelope(Panel panel, string name, Interval[] envelope, Look look)
    {
        // A lone burst has one rank, which is drawn as a bar.
        if (envelope is [var only])
            panel.SidewaysBand(name, [only, only], [0.48, 0.52], look);
        else if (envelope.Length > 1)
            panel.SidewaysBand(name, envelope, shares, look);
    }

    /// <summary>For a caption: how lower limits are counted, if there are any.</summary>
    public string LimitsNote =>
        Array.Exists(faintestFirst, burst => burst.IsLowerLimit) ? " Each lower limit is spread above its value by the fit." : "";

    /// <summary>
    /// A lower limit that counted only up to its own value would pull the points below a good fit. Above that it counts by the
    /// chance that it is so bright.
    /// </summary>
    /// <param name="panel">From <see cref="NewPanel"/>.</param>
    /// <param name="fittedFor">The fitted fraction above each of <see cref="LogFluxes"/>, for the bursts of one label.</param>
    public void AddData(Panel panel, Func<string, double[]>? fittedFor = null)
    {
        int n = faintestFirst.Length;
        double[] limitsAbove = fittedFor is null ? [] : LimitsAbove(fittedFor);
        List<Datum> measured = [];
        List<Datum> limits = [];
        foreach (Recorded burst in Enumerable.Reverse(faintestFirst))
        {
            double above = measured.Count + limits.Count + 0.5;
            if (fittedFor is not null)
                above = measured.Count + At(limitsAbove, burst.Flux) + (burst.IsLowerLimit ? -0.5 : 0.5);
            (burst.IsLowerLimit ? limits : measured).Add(new Datum(burst.Flux, Math.Max(above, 0.5) / n) { Label = burst.Label });
        }

        float size = n > 50 ? 2.8f : 4.5f;
        panel.Points("bursts", measured, Style.Observed.Marked(MarkerShape.FilledCircle, size));
        panel.Points("lower limits", limits, Style.Observed.Marked(MarkerShape.OpenDiamond, size + 1.5f));
        double floor = panel.Y.ValueAt(0.03);
        Datum[] ticks = Array.ConvertAll(thresholds, threshold => new Datum(threshold, floor));
        panel.Points("thresholds", ticks, Style.Reference.Marked(MarkerShape.VerticalBar, 7));
    }

    private static double[][] Usable(double[][] curves) => Array.FindAll(curves, curve => double.IsFinite(curve[0]));

    private double[] LimitsAbove(Func<string, double[]> fittedFor)
    {
        var counts = new double[Points];
        Recorded[] limits = Array.FindAll(faintestFirst, burst => burst.IsLowerLimit);
        foreach (IGrouping<string, Recorded> alike in limits.GroupBy(burst => burst.Label))
        {
            double[] fitted = fittedFor(alike.Key);
            foreach (Recorded limit in alike)
            {
                double atLimit = At(fitted, limit.Flux);
                for (int i = 0; i < Points; i++)
                    counts[i] += fitted[i] < atLimit ? fitted[i] / atLimit : 1;
            }
        }

        return counts;
    }

    private double At(double[] curve, double flux)
    {
        double place = (Math.Log(flux) - LogFluxes[0]) / (LogFluxes[1] - LogFluxes[0]);
        return double.Lerp(curve[(int)place], curve[(int)place + 1], place - (int)place);
    }
}
