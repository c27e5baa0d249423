using FrbBayes.Analyses.Common;

namespace FrbBayes;

/// <summary>The result of <c>Analysis.Calibrate</c>.</summary>
public sealed class CoverageResult : AnalysisResult
{
    internal CoverageResult(Study study, IReadOnlyDictionary<string, double> truth, IReadOnlyList<CalibratedModel> models)
        : base("calibrate", study)
    {
        Truth = truth;
        Models = models;
    }

    /// <summary>The values that every replicate was simulated from.</summary>
    public IReadOnlyDictionary<string, double> Truth { get; }

    /// <summary>The number of simulated data sets.</summary>
    public int Replicates { get; internal init; }

    /// <summary>How many of them the first alternative fitted.</summary>
    public int Fitted => Models[0].Fitted;

    /// <summary>How many had no burst, and so no fit.</summary>
    public int NoDetections { get; internal init; }

    /// <summary>The mean number of bursts in a replicate.</summary>
    public double MeanBursts { get; internal init; }

    /// <summary>The first alternative's coverage, by parameter.</summary>
    public IReadOnlyDictionary<string, ByInterval<double?>> Coverage => Models[0].Coverage;

    /// <summary>Each alternative, fitted to the same replicates.</summary>
    public IReadOnlyList<CalibratedModel> Models { get; }
}

/// <summary>One alternative in a calibration.</summary>
public sealed class CalibratedModel
{
    internal CalibratedModel(
        string name,
        IReadOnlyDictionary<string, string> priors,
        IReadOnlyDictionary<string, ParameterCalibration> parameters
    )
    {
        Name = name;
        Priors = priors;
        Parameters = parameters;
    }

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>Each parameter's prior, as a prior file would state it.</summary>
    public IReadOnlyDictionary<string, string> Priors { get; }

    /// <summary>The replicates that it fitted.</summary>
    public int Fitted { get; internal init; }

    /// <summary>The share of intervals that held the truth, by parameter.</summary>
    public IReadOnlyDictionary<string, ByInterval<double?>> Coverage =>
        new OrderedDictionary<string, ByInterval<double?>>(
            Parameters.Select(pair => KeyValuePair.Create(pair.Key, pair.Value.Intervals.Select(interval => interval?.Coverage)))
        );

    /// <summary>The details, for each free parameter that has a true value.</summary>
    public IReadOnlyDictionary<string, ParameterCalibration> Parameters { get; }
}

/// <summary>A value for each kind of interval.</summary>
public sealed class ByInterval<T>
{
    internal ByInterval() { }

    /// <summary>For the Hessian's interval.</summary>
    public T? Wald { get; internal init; }

    /// <summary>For the profile likelihood's.</summary>
    public T? Profile { get; internal init; }

    /// <summary>For the paper's bootstrap.</summary>
    public T? Bootstrap { get; internal init; }

    /// <summary>For the posterior's equal-tailed interval.</summary>
    public T? Posterior { get; internal init; }

    internal IEnumerable<(string Kind, T? Value)> All =>
        [("Wald", Wald), ("profile", Profile), ("bootstrap", Bootstrap), ("posterior", Posterior)];

    internal ByInterval<TOther> Select<TOther>(Func<T?, TOther> map) =>
        new()
        {
            Wald = map(Wald),
            Profile = map(Profile),
            Bootstrap = map(Bootstrap),
            Posterior = map(Posterior),
        };
}

/// <summary>How one parameter's estimates and intervals fared.</summary>
public sealed class ParameterCalibration
{
    internal ParameterCalibration() { }

    /// <summary>Its true value.</summary>
    public double Truth { get; internal init; }

    /// <summary>The bias of the maximum-likelihood estimate.</summary>
    public Bias? MleBias { get; internal init; }

    /// <summary>The bias of the posterior median.</summary>
    public Bias? PosteriorBias { get; internal init; }

    /// <summary>Each kind of interval; null for a kind that no replicate gave.</summary>
    public ByInterval<IntervalCalibration> Intervals { get; internal init; } = new();
}

/// <summary>An estimate less the truth, over the replicates.</summary>
public sealed class Bias
{
    internal Bias() { }

    /// <summary>The mean.</summary>
    public double Mean { get; internal init; }

    /// <summary>The median.</summary>
    public double Median { get; internal init; }
}

/// <summary>How one kind of interval fared, among the replicates that gave one.</summary>
public sealed class IntervalCalibration
{
    internal IntervalCalibration() { }

    /// <summary>The share that held the truth.</summary>
    public double Coverage { get; internal init; }

    /// <summary>Its binomial standard error.</summary>
    public double CoverageError { get; internal init; }

    /// <summary>The share that lay wholly below the truth.</summary>
    public double TooLow { get; internal init; }

    /// <summary>The share that lay wholly above it.</summary>
    public double TooHigh { get; internal init; }

    /// <summary>The median width, in the parameter's own units.</summary>
    public double MedianWidth { get; internal init; }

    /// <summary>Fitted replicates without such an interval, as when the estimate is on a bound.</summary>
    public int Missing { get; internal init; }
}
