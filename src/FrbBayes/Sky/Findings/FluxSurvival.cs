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
    private readonly int[][] groups;
    private readonly Receiver[] receivers;
    private readonly double[] blurs;

    public FluxSurvival(RateModel model, IReadOnlyList<Survey> surveys)
    {
        this.model = model;
        this.surveys = surveys;
        expected = ExpectedCounts.OfEach(model, surveys);
        IEnumerable<int> all = Enumerable.Range(0, surveys.Count);
        groups =
        [
            .. all.Where(i => surveys[i].IsTimed)
                .GroupBy(i => surveys[i].GroupName, StringComparer.OrdinalIgnoreCase)
                .Select(group => group.ToArray()),
        ];
        receivers =
        [
            .. all.GroupBy(i => (surveys[i].Beam.Pattern, LogFrequency: model.Parts.Spectrum.LogFrequency(surveys[i])))
                .Select(alike => new Receiver(
                    alike.Key.Pattern,
                    alike.Key.LogFrequency,
                    [
                        .. alike
                            .SelectMany(
                                i => surveys[i].Efficiency.Thresholds,
                                (i, node) => (i, Math.Log(surveys[i].Threshold) + node.X, node.Weight)
                            )
                            .OrderBy(row => row.Item2),
                    ]
                )),
        ];

        // Errors blur the function: a few quantiles of their widths, each at equally likely normal points.
        double[] widths =
        [
            .. surveys.SelectMany(survey => survey.Bursts).Select(burst => burst.RelativeFluxError).DefaultIfEmpty().Order(),
        ];
        int kinds = widths[0] == widths[^1] ? 1 : ErrorWidths;
        int points = widths[^1] == 0 ? 1 : PointsPerError;
        blurs =
        [
            .. Enumerable
                .Range(0, kinds * points)
                .Select(i =>
                    widths[(int)((i / points + 0.5) / kinds * widths.Length)] * Normal.InvCDF(0, 1, (i % points + 0.5) / points)
                ),
        ];
    }

    /// <summary>Roughly the operations that one curve of <paramref name="points"/> costs.</summary>
    public long Cost(int points) => receivers.Sum(receiver => receiver.Thresholds.Length + (long)points * blurs.Length);

    /// <summary>
    /// The listed bursts that each survey expects. Its group's multiplier is the mean given its count, or else drawn afresh.
    /// </summary>
    public double[] ListedBursts(double[] theta, RandomStream? fresh = null)
    {
        CountLaw law = model.Parts.CountLaw;
        double[] counts = expected.At(theta);
        foreach (int[] group in law.HasMultipliers ? groups : [])
        {
            var history = new GroupHistory(group.Sum(i => surveys[i].BurstCount), group.Sum(i => counts[i]));
            double multiplier = fresh is null
                ? law.Means(theta, history).Mean
                : law.DrawMultiplier(theta, default, fresh);
            Array.ForEach(group, i => counts[i] *= multiplier);
        }

        return
        [
            .. surveys.Select(
                (survey, i) =>
                    !survey.IsTimed ? survey.Bursts.Count
                    : survey.UnlistedBursts == 0 ? counts[i]
                    : counts[i] * survey.Bursts.Count / survey.BurstCount
            ),
        ];
    }

    /// <summary>
    /// The survival function of ln flux. Λ_O is interpolated between points <paramref name="logStep"/> apart, exactly so for a
    /// power law.
    /// </summary>
    public Func<double, double> At(double[] theta, double[] listedBursts, double logStep = FineStep)
    {
        Func<double, double> recorded = Recorded(theta, listedBursts, logStep);
        return logFlux => blurs.Average(blur => recorded(logFlux - blur));
    }

    /// <summary>The same before any flux error.</summary>
    public Func<double, double> Recorded(double[] theta, double[] listedBursts, double logStep = FineStep)
    {
        Func<double, double>[] parts =
        [
            .. receivers.Select(receiver => Part(receiver.Thresholds, RateOf(receiver, theta, logStep), i => listedBursts[i])),
        ];
        double total = listedBursts.Sum();
        return logFlux => parts.Sum(part => part(logFlux)) / total;
    }

    /// <summary>The same for each survey alone; null for one with no listed burst.</summary>
    public Func<double, double>?[] RecordedByEach(double[] theta)
    {
        var each = new Func<double, double>?[surveys.Count];
        foreach (Receiver receiver in receivers)
        {
            Func<double, double> rate = RateOf(receiver, theta, FineStep);
            foreach (IGrouping<int, (int Survey, double, double)> rows in receiver.Thresholds.GroupBy(row => row.Survey))
                each[rows.Key] = surveys[rows.Key].Bursts.Count > 0 ? Part([.. rows], rate, _ => 1) : null;
        }

        return each;
    }

    // Λ_O in any unit: one that keeps it within a double's range, whatever a is.
    private Func<double, double> RateOf(Receiver receiver, double[] theta, double logStep)
    {
        var known = new Dictionary<int, double>();
        FluxLaw law = model.Parts.FluxLaw;
        double shift = model.Parts.Spectrum.Exponent(theta) * receiver.LogFrequency;
        double logUnit = law.LogRateAbove(theta, receiver.Thresholds[0].LogFlux - shift);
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

    private static Func<double, double> Part(
        (int Survey, double LogFlux, double Weight)[] rows,
        Func<double, double> rate,
        Func<int, double> listedBursts
    )
    {
        double[] logFluxes = Array.ConvertAll(rows, row => row.LogFlux);
        double[] rates = Array.ConvertAll(logFluxes, rate.Invoke);
        Dictionary<int, double> surveyRates = new(
            rows.Index().AggregateBy(row => row.Item.Survey, 0.0, (sum, row) => sum + row.Item.Weight * rates[row.Index])
        );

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
            int found = Array.BinarySearch(logFluxes, logFlux),
                below = found < 0 ? ~found : found;
            return countFrom[below] + (below > 0 ? exposureBelow[below] * rate(logFlux) : 0);
        };
    }

    private sealed record Receiver(
        GainPattern Pattern,
        double LogFrequency,
        (int Survey, double LogFlux, double Weight)[] Thresholds
    );
}
