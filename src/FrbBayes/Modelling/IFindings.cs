using FrbBayes.Inference.Fitting;

namespace FrbBayes.Modelling;

/// <summary>The warnings, intervals, tests and derived results that are one model's own.</summary>
internal interface IFindings
{
    /// <summary>What a user should know of the data before any number.</summary>
    IEnumerable<Warning> OfData();

    /// <summary>Whether the model's own sums can be trusted at an estimate.</summary>
    IEnumerable<Warning> OfEstimate(double[] theta) => [];

    /// <summary>The parameters that the design of the observations, or the estimate, shows to be unconstrained.</summary>
    IEnumerable<Unconstrained> Unconstrained(double[]? estimate);

    /// <summary>Null if the model has no bootstrap, or if this fit cannot support one.</summary>
    IBootstrap? Bootstrap(MaximumLikelihood fit, int draws, RandomStream random) => null;

    /// <summary>Tests the data against the model at <paramref name="theta"/>. Every fit runs them: keep them cheap.</summary>
    IReadOnlyList<ModelTest> Tests(double[] theta, RandomStream random);

    /// <summary>What a fit reports beyond its parameters.</summary>
    IReadOnlyList<DerivedResult> DeriveForFit(Fitted fit, MleSummary mle) => [];

    /// <summary>What a check reports beyond its groups and its tests.</summary>
    IReadOnlyList<DerivedResult> DeriveForCheck(Fitted fit) => [];
}

/// <summary>A parameter that the data cannot constrain, and why.</summary>
internal sealed record Unconstrained(Parameter Parameter, string Reason)
{
    public const string Code = "unconstrained";

    public Warning Warning =>
        new(
            Code,
            $"The data cannot constrain {Parameter.Name}: {Reason}. Its posterior is set by its prior. Fix it, or leave its "
                + "term out."
        );
}

/// <summary>Draws of the parameters around a maximum-likelihood fit.</summary>
internal interface IBootstrap
{
    const int DefaultDraws = 20_000;

    /// <summary>Why its intervals should not be quoted; null if they may be.</summary>
    Warning? Warning { get; }

    Interval? IntervalOf(Parameter parameter, double level);

    /// <summary>Up to <paramref name="most"/> draws of θ, each moved inside the range where the model is defined.</summary>
    double[][] Thetas(int most);
}
