using FrbBayes.Population.Integrals;
using FrbBayes.Population.Physics;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace FrbBayes.Population.Likelihoods;

/// <summary>What is known of one burst, in the likelihood's terms. None of it depends on the parameters.</summary>
internal sealed class Sighting
{
    public const double DaysPerYear = 365.25;

    // A normal error is integrated over so many standard deviations, with so many nodes.
    private const double ErrorSigmas = 5;
    private const int ErrorNodes = 20;

    /// <param name="survey">With its <see cref="Survey.DmMilkyWay"/> settled.</param>
    /// <param name="index">The burst's place in it.</param>
    public Sighting(Survey survey, int index)
    {
        Survey = survey;
        Index = index;
        Burst burst = survey.Bursts[index];
        double? logGain = burst.LogGainIn(survey.Beam);
        double ringArcmin = burst.OffsetArcmin > 0 ? 2 * Math.PI * burst.OffsetArcmin.Value : 1;
        double areaSr = logGain is null ? survey.Beam.ScaleSr : ringArcmin * Beam.SrPerArcmin2;
        Pattern = logGain is null ? survey.Beam.Pattern : GainPattern.Point;
        LogYearsSr = LogYears(survey) + Math.Log(areaSr);
        LogFluences = [.. AsRecorded(burst, survey).Select(node => node with { X = node.X - (logGain ?? 0) })];
        ExcessDm = ExcessDmOf(survey, burst);
        Shell = burst.Redshift is { } z && UsesRedshift(survey, burst) ? new Shell(z) : null;
    }

    public Survey Survey { get; }

    public int Index { get; }

    public Burst Burst => Survey.Bursts[Index];

    /// <summary>The beam, or one point for a burst whose gain is known.</summary>
    public GainPattern Pattern { get; }

    /// <summary>ln of the time, times the area that the pattern's are multiples of.</summary>
    public double LogYearsSr { get; }

    /// <summary>
    /// ln of the fluence, over the gain if that is known. Weighted by these, the rate per unit ln fluence gives the burst's
    /// density per Jy ms. For a lower limit they weigh the rate above.
    /// </summary>
    public Node[] LogFluences { get; }

    /// <summary>The same, carried through its beam to the beam's centre.</summary>
    public Taps Recorded => field ??= Taps.Of(LogFluences).Then(Taps.Through(Pattern, Burst.IsLowerLimit));

    /// <summary>The same as weighted points, faintest first.</summary>
    public Node[] Losses =>
        field ??= GainPattern.Compress(
            [.. LogFluences.SelectMany(_ => Pattern.Nodes, (own, beam) => new Node(own.X + beam.X, own.Weight * beam.Weight))]
        );

    /// <summary>Its DM less the disc's, if it has one.</summary>
    public double? ExcessDm { get; }

    /// <summary>Null unless it has a redshift that is in use.</summary>
    public Shell? Shell { get; }

    /// <summary>ln(time × beams) in years. An unknown time cancels.</summary>
    public static double LogYears(Survey survey) => Math.Log((survey.TimeHours ?? 24) * survey.Beams / (24 * DaysPerYear));

    public static double? ExcessDmOf(Survey survey, Burst burst) => burst.Dm - (burst.DmMilkyWay ?? survey.DmMilkyWay);

    public static bool UsesRedshift(Survey survey, Burst burst) => !(ExcessDmOf(survey, burst) > survey.MaxRedshiftDm);

    /// <summary>ln of each of a survey's thresholds, with its share of the bursts.</summary>
    public static Node[] LogThresholds(Survey survey) =>
        Array.ConvertAll(survey.Efficiency.Thresholds, node => node with { X = node.X + Math.Log(survey.Threshold) });

    public static Sighting[] In(IEnumerable<Survey> surveys) =>
        [.. surveys.SelectMany(survey => Enumerable.Range(0, survey.Bursts.Count), (survey, i) => new Sighting(survey, i))];

    /// <summary><see cref="LogFluences"/>, before any gain is taken out.</summary>
    public static IEnumerable<Node> AsRecorded(Burst burst, Survey survey)
    {
        double logFluence = Math.Log(burst.Flux);
        Node[] thresholds = LogThresholds(survey);
        if (burst.IsLowerLimit)
            return thresholds.Select(threshold => threshold with { X = Math.Max(threshold.X, logFluence) });
        if (burst.RelativeFluxError > 0)
            return GainPattern.Compress([.. thresholds.SelectMany(threshold => Uncertain(burst, threshold))]);

        // A burst kept from below every threshold counts as having cleared the lowest.
        double share = Math.Max(survey.Efficiency.ShareCleared(burst.Flux / survey.Threshold), thresholds[0].Weight);
        return [new Node(logFluence, share / burst.Flux)];
    }

    // The reported fluence is log-normal about the recorded one, which lies above the threshold.
    private static IEnumerable<Node> Uncertain(Burst burst, Node threshold)
    {
        double error = burst.RelativeFluxError;
        double lowest = Math.Max((threshold.X - Math.Log(burst.Flux)) / error, -ErrorSigmas - 1);
        double highest = Math.Sqrt(Math.Pow(Math.Max(lowest, 0), 2) + ErrorSigmas * ErrorSigmas);
        var rule = new GaussLegendreRule(lowest, highest, ErrorNodes);
        double Density(double deviate) => Math.Exp(-Math.Min(deviate * deviate / 2, 600)) * Constants.InvSqrt2Pi / burst.Flux;
        return rule.Abscissas.Zip(rule.Weights, (deviate, weight) =>
            new Node(Math.Log(burst.Flux) + error * deviate, threshold.Weight * weight * Density(deviate))
        );
    }
}
