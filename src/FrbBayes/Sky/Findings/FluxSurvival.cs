using FrbBayes.Modelling.CountLaws;
using FrbBayes.Sky.FluxLaws;
using FrbBayes.Sky.Likelihoods;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Sky.Findings;

/// <summary>
/// The chance that a listed burst, from any survey, is reported above a flux: Σ T Λ_O(max(s, σ)) / Σ T Λ_O(σ) in Lawrence
/// et al. (2017), here with varying sensitivity, unknown times, group multipliers and flux errors as well.
/// </summary>
internal sealed class FluxSurvival
{
    private const int ErrorWidths = 5;
    private const int PointsPerError = 24;
    private const double FineStep = 0.01;
    private readonly RateModel model;
    private readonly IReadOnlyList<Survey> surveys;
    private readonly ExpectedCounts expected;

    // Each receiver's thresholds, lowest first.
    private readonly OrderedDictionary<Receiver, Row[]> receivers = [];

    /// <param name="model">The terms.</param>
    /// <param name="surveys">Whose bursts are pooled.</param>
    /// <param name="expected">The counts of each of those surveys, if they have been prepared already.</param>
    public FluxSurvival(RateModel model, IReadOnlyList<Survey> surveys, ExpectedCounts? expected = null)
    {
        this.model = model;
        this.surveys = surveys;
        this.expected = expected ?? ExpectedCounts.OfEach(model, surveys);
        var rowsOf = new OrderedDictionary<Receiver, List<Row>>();
        for (int i = 0; i < surveys.Count; i++)
        {
            var receiver = new Receiver(surveys[i].Beam.Pattern, model.Parts.Spectrum.LogFrequency(surveys[i]));
            if (!rowsOf.TryGetValue(receiver, out List<Row>? rows))
                rowsOf[receiver] = rows = [];
            rows.AddRange(RowsOf(i));
        }

        foreach ((Receiver receiver, List<Row> rows) in rowsOf)
            receivers[receiver] = [.. rows.OrderBy(row => row.LogFlux)];
    }

    private int[][] Groups =>
        field ??= [
            .. Enumerable
                .Range(0, surveys.Count)
                .Where(i => surveys[i].IsTimed)
                .GroupBy(i => surveys[i].GroupName, StringComparer.OrdinalIgnoreCase)
                .Select(group => group.ToArray()),
        ];

    private double[] Blurs => field ??= BlursOf(surveys);

    /// <summary>Roughly the operations that one curve of <paramref name="points"/> costs.</summary>
    public long Cost(int points) => receivers.Values.Sum(rows => rows.Length + (long)points * Blurs.Length);

    /// <summary>
    /// The listed bursts that each survey expects. Its group's multiplier is the mean given its count, or else drawn afresh.
    /// </summary>
    public double[] ListedBursts(double[] theta, RandomStream? fresh = null)
    {
        CountLaw law = model.Parts.CountLaw;
        double[] counts = expected.At(theta);
        foreach (int[] group in law.HasMultipliers ? Groups : [])
        {
            var history = new GroupHistory(group.Sum(i => surveys[i].BurstCount), group.Sum(i => counts[i]));
            double multiplier = fresh is null
                ? law.Means(theta, history).Mean
                : law.DrawMultiplier(theta, default, fresh);
            Array.ForEach(group, i => counts[i] *= multiplier);
        }

        for (int i = 0; i < counts.Length; i++)
        {
            Survey survey = surveys[i];
            if (!survey.IsTimed)
                counts[i] = survey.Bursts.Count;
            else if (survey.UnlistedBursts > 0)
                counts[i] = counts[i] * survey.Bursts.Count / survey.BurstCount;
        }

        return counts;
    }

    /// <summary>
    /// The survival function of ln flux. Λ_O is interpolated between points <paramref name="logStep"/> apart, exactly so for a
    /// power law.
    /// </summary>
    public Func<double, double> At(double[] theta, double[] listedBursts, double logStep = FineStep)
    {
        Func<double, double> recorded = Recorded(theta, listedBursts, logStep);
        double[] blurs = Blurs;
        return logFlux => blurs.Average(blur => recorded(logFlux - blur));
    }

    /// <summary>The same before any flux error.</summary>
    public Func<double, double> Recorded(double[] theta, double[] listedBursts, double logStep = FineStep)
    {
        List<Func<double, double>> parts = [];
        foreach ((Receiver receiver, Row[] rows) in receivers)
            parts.Add(Part(rows, RateOf(receiver, theta, logStep), i => listedBursts[i]));
        double total = listedBursts.Sum();
        return logFlux =>
        {
            double sum = 0;
            foreach (Func<double, double> part in parts)
                sum += part(logFlux);
            return sum / total;
        };
    }

    /// <summary>The same for each survey alone; null for one with no listed burst.</summary>
    public Func<double, double>?[] RecordedByEach(double[] theta)
    {
        var each = new Func<double, double>?[surveys.Count];
        foreach ((Receiver receiver, Row[] rows) in receivers)
        {
            Func<double, double> rate = RateOf(receiver, theta, FineStep);
            foreach (Row row in rows.Where(row => surveys[row.Survey].Bursts.Count > 0))
                each[row.Survey] ??= Part(RowsOf(row.Survey), rate, _ => 1);
        }

        return each;
    }

    // Errors blur the function: a few quantiles of their widths, each at equally likely normal points.
    private static double[] BlursOf(IReadOnlyList<Survey> surveys)
    {
        double[] widths =
        [
            .. surveys.SelectMany(survey => survey.Bursts).Select(burst => burst.RelativeFluxError).DefaultIfEmpty().Order(),
        ];
        int kinds = widths[0] == widths[^1] ? 1 : ErrorWidths;
        int points = widths[^1] == 0 ? 1 : PointsPerError;
        double Blur(int i) =>
            widths[(int)((i / points + 0.5) / kinds * widths.Length)] * Normal.InvCDF(0, 1, (i % points + 0.5) / points);
        return [.. Enumerable.Range(0, kinds * points).Select(Blur)];
    }

    private static Func<double, double> Part(Row[] rows, Func<double, double> rate, Func<int, double> listedBursts)
    {
        var logFluxes = new double[rows.Length];
        var rates = new double[rows.Length];
        var surveyRates = new Dictionary<int, double>();
        for (int i = 0; i < rows.Length; i++)
        {
            logFluxes[i] = rows[i].LogFlux;
            rates[i] = rate(logFluxes[i]);
            surveyRates.TryGetValue(rows[i].Survey, out double sum);
            surveyRates[rows[i].Survey] = sum + rows[i].Weight * rates[i];
        }

        // Thresholds below a flux contribute Λ_O at that flux, and those above it their whole count.
        double[] exposureBelow = new double[rows.Length + 1];
        double[] countFrom = new double[rows.Length + 1];
        double Exposure(int i) => listedBursts(rows[i].Survey) * rows[i].Weight / surveyRates[rows[i].Survey];
        for (int i = 0, j = rows.Length - 1; j >= 0; i++, j--)
        {
            exposureBelow[i + 1] = exposureBelow[i] + Exposure(i);
            countFrom[j] = countFrom[j + 1] + Exposure(j) * rates[j];
        }

        return logFlux =>
        {
            int found = Array.BinarySearch(logFluxes, logFlux);
            int below = found < 0 ? ~found : found;
            return countFrom[below] + (below > 0 ? exposureBelow[below] * rate(logFlux) : 0);
        };
    }

    private Row[] RowsOf(int survey)
    {
        Node[] nodes = surveys[survey].Efficiency.Thresholds;
        var rows = new Row[nodes.Length];
        for (int i = 0; i < rows.Length; i++)
            rows[i] = new Row(survey, Math.Log(surveys[survey].Threshold) + nodes[i].X, nodes[i].Weight);
        return rows;
    }

    // Λ_O in any unit: one that keeps it within a double's range, whatever a is.
    private Func<double, double> RateOf(Receiver receiver, double[] theta, double logStep)
    {
        var known = new Dictionary<int, double>();
        FluxLaw law = model.Parts.FluxLaw;
        double shift = model.Parts.Spectrum.Exponent(theta) * receiver.LogFrequency;
        double logUnit = law.LogRateAbove(theta, receivers[receiver][0].LogFlux - shift);
        double Knot(int i) =>
            known.TryGetValue(i, out double log)
                ? log
                : known[i] = law.LogRecordedRateAbove(theta, receiver.Pattern, i * logStep - shift) - logUnit;
        return logFlux =>
        {
            int i = (int)Math.Floor(logFlux / logStep);
            return Math.Exp(double.Lerp(Knot(i), Knot(i + 1), logFlux / logStep - i));
        };
    }

    /// <summary>What surveys must share to have one Λ_O.</summary>
    private sealed record Receiver(GainPattern Pattern, double LogFrequency);

    /// <summary>One of a survey's thresholds, with the share of its bursts that meet it.</summary>
    private sealed record Row(int Survey, double LogFlux, double Weight);
}
