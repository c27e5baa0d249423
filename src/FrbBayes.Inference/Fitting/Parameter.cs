namespace FrbBayes.Inference.Fitting;

/// <summary>
/// A parameter of a model. A likelihood takes a vector θ of working values: the logarithm for a logarithmic parameter, and
/// the value itself otherwise.
/// </summary>
/// <param name="Name">What priors and results call it.</param>
/// <param name="Meaning">A few words for a reader, with its unit.</param>
public sealed record Parameter(string Name, string Meaning)
{
    /// <summary>Its place in θ, which is filled in when it joins a model.</summary>
    public int Index { get; init; }

    /// <summary>Its unit, for an axis.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The values that mean anything. Priors are truncated to it.</summary>
    public Interval Domain { get; init; } = Interval.Everything;

    /// <summary>Whether it can equal the lower end of its domain.</summary>
    public bool IncludesLowerBound { get; init; }

    /// <summary>Whether searches and Wald intervals work in its logarithm.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>
    /// Whether the two ends of its <see cref="Domain"/> are one place, as for a phase. The likelihood must then repeat beyond
    /// them. Under a uniform prior on the whole domain its intervals are short, and may leave the domain.
    /// </summary>
    public bool IsCircular { get; init; }

    /// <summary>
    /// Working values past which maximum likelihood takes it to be running away. By default its prior's bounds.
    /// </summary>
    public Interval SearchLimits { get; init; } = Interval.Everything;

    /// <summary>Working values to start searches from, the likeliest first. By default they are spread over its prior.</summary>
    public IReadOnlyList<double> Starts { get; init; } = [];

    /// <summary>A value worth a likelihood-ratio test, such as the one that switches its term off.</summary>
    public double? NullValue { get; init; }

    /// <summary>Set if it multiplies a covariate, so that the fit need not depend on that covariate's origin or unit.</summary>
    public Slope? Slope { get; init; }

    /// <summary>A working value in the parameter's own units.</summary>
    public double Natural(double working) => IsLogarithmic ? Math.Exp(working) : working;

    /// <summary>The inverse of <see cref="Natural"/>.</summary>
    public double Working(double natural) => IsLogarithmic ? Math.Log(natural) : natural;
}

/// <summary>Says that a parameter β enters the likelihood as intercept + β x.</summary>
/// <param name="Intercept">The name of the parameter whose working value is the intercept.</param>
/// <param name="Covariate">The range of x in the data.</param>
public sealed record Slope(string Intercept, Interval Covariate)
{
    /// <summary>The middle of the covariate's range, or zero if that lies within the range or the range is a point.</summary>
    public double Centre => Covariate.Contains(0) || Covariate.Width == 0 ? 0 : Covariate.Low + Covariate.Width / 2;
}
