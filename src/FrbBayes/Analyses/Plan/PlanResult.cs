using System.Text.Json.Serialization;
using FrbBayes.Analyses.Common;
using FrbBayes.Modelling;

namespace FrbBayes;

/// <summary>The result of <c>Analysis.Plan</c>.</summary>
public sealed class PlanResult : AnalysisResult
{
    internal PlanResult(Study study, IReadOnlyDictionary<string, string> priors, IPlan plan)
        : base("plan", study)
    {
        Priors = priors;
        Plan = plan;
    }

    /// <summary>Each parameter's prior, as a prior file would state it.</summary>
    public IReadOnlyDictionary<string, string> Priors { get; }

    /// <summary>The number of bursts that <see cref="Forecast.TimeNeededHr"/> is for.</summary>
    public int Detections => Study.Settings.Detections;

    /// <summary>The probability that it is for.</summary>
    public double Probability => Study.Settings.DetectionProbability;

    /// <summary>The planned surveys or sessions, in the order given.</summary>
    public IReadOnlyList<PlannedSurvey> Surveys { get; internal init; } = [];

    /// <summary>A repeating source's activity cycle; null for a model without one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ActivityCycle? Cycle => Derived.Find<ActivityCycle>();

    /// <summary>Its next windows, from the earliest planned start or else from the end of the data.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ActiveWindow>? Windows => Derived.Find<ActiveWindow[]>();

    internal IPlan Plan { get; }

    internal IReadOnlyList<DerivedResult> Derived { get; init; } = [];
}

/// <summary>What one planned survey would detect.</summary>
public sealed class PlannedSurvey
{
    internal PlannedSurvey() { }

    /// <summary>Its name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Its time, not multiplied by its beams. Every time in its forecasts is counted the same way.</summary>
    public double TimeHr { get; internal init; }

    /// <summary>The forecast from the posterior.</summary>
    public Forecast? Posterior { get; internal init; }

    /// <summary>The forecast from the paper's bootstrap; null without a complete maximum-likelihood fit.</summary>
    public Forecast? Bootstrap { get; internal init; }
}

/// <summary>A forecast that carries both the uncertainty of the parameters and the luck of the draw.</summary>
public sealed class Forecast
{
    internal Forecast() { }

    /// <summary>The mean number of bursts.</summary>
    public double ExpectedBursts { get; internal init; }

    /// <summary>The median over the parameters of that mean, which a heavy tail does not inflate.</summary>
    public double MedianExpectedBursts { get; internal init; }

    /// <summary>The equal-tailed predictive interval of the count.</summary>
    public Interval BurstsInterval { get; internal init; }

    /// <summary>The chance of at least one burst.</summary>
    public double PDetection { get; internal init; }

    /// <summary>The wait for the first burst.</summary>
    public WaitingTime FirstDetectionHr { get; internal init; } = new();

    /// <summary>The time that gives the wanted number of bursts with the wanted probability.</summary>
    public double TimeNeededHr { get; internal init; }

    /// <summary>
    /// The chance of a burst if the same time is split among several sessions; null where that makes no difference.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<SplitForecast>? Splits { get; internal init; }

    /// <summary>Where the session falls in a source's cycle; null for a model without one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SessionActivity? Activity => Derived.Find<SessionActivity>();

    /// <summary>The redshifts of the bursts that it would see; null unless the model is the population's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public MedianAndInterval? Redshift => Derived.Find<BurstsSeen>()?.Redshift;

    /// <summary>Their total DMs, likewise.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public MedianAndInterval? Dm => Derived.Find<BurstsSeen>()?.Dm;

    /// <summary>The draws that it averages over.</summary>
    internal double[][] Thetas { get; init; } = [];

    internal IReadOnlyList<DerivedResult> Derived { get; set; } = [];
}

/// <summary>A planned time, spent in equal sessions that are far enough apart to be independent.</summary>
public sealed class SplitForecast
{
    internal SplitForecast() { }

    /// <summary>How many.</summary>
    public int Sessions { get; internal init; }

    /// <summary>The chance of at least one burst among them.</summary>
    public double PDetection { get; internal init; }
}

/// <summary>The distribution of a waiting time, in hours. A time too long to compute is infinite.</summary>
public sealed class WaitingTime
{
    internal WaitingTime() { }

    /// <summary>Null where the mean does not exist, as it never does under the bootstrap.</summary>
    public double? Mean { get; internal init; }

    /// <summary>The median.</summary>
    public double Median { get; internal init; }

    /// <summary>The 95% upper bound.</summary>
    public double Q95 { get; internal init; }
}
