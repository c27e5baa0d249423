using FrbBayes.Modelling;

namespace FrbBayes.Sky.Terms;

/// <summary>A part of the model that a prior can switch on: a flux law, a spectrum or a rate factor.</summary>
internal abstract class Term
{
    /// <summary>
    /// What the term reads of a survey, beyond its time, threshold and beam. Surveys alike in this are summed as one.
    /// </summary>
    public virtual IEnumerable<double> Traits(Survey survey) => [];

    /// <summary>Whether it may read anything of a survey, so that no two can be summed as one.</summary>
    public virtual bool ReadsEverything => false;

    /// <summary>What the term needs that the surveys do not have, as a message with the cure.</summary>
    public virtual string? Lacks(IReadOnlyList<Survey> surveys) => null;

    /// <summary>The parameters that these surveys cannot constrain, each with the reason.</summary>
    public virtual IEnumerable<Unconstrained> Unconstrained(IReadOnlyList<Survey> surveys, double[]? estimate) => [];

    /// <summary>Why the term's own sums should not be trusted at <paramref name="theta"/>.</summary>
    public virtual IEnumerable<Warning> Doubts(IReadOnlyList<Survey> surveys, double[] theta) => [];

    protected static string? MissingColumn(string term, string need, IEnumerable<Survey> lacking) =>
        Prose.List(lacking.Select(survey => survey.Name.Quoted())) is { Length: > 0 } names
            ? $"The term {term} needs {need}, which is missing for {names}. Fill it in, or leave the term out."
            : null;

    /// <summary>Whether the surveys of known time are all alike to this term, so that it cannot be told from the rate.</summary>
    protected bool IsConstant(IReadOnlyList<Survey> surveys)
    {
        Survey[] timed = [.. surveys.Where(survey => survey.IsTimed)];
        return timed.All(survey => Traits(survey).SequenceEqual(Traits(timed[0])));
    }
}

/// <summary>A flux law or a rate factor, bound to data.</summary>
internal interface IRatePart
{
    /// <summary>
    /// Puts the part into the cells' log rates (a flux law sets them, a factor adds to them) and fills its own parameters'
    /// rows of slopes. Returns the logarithm of its product over the bursts, whose slopes it adds to the gradient.
    /// </summary>
    double Apply(ReadOnlySpan<double> theta, CellRates rates, Span<double> gradient);

    /// <summary>The same for the log rates and the product alone. It may leave anything in the rows of slopes.</summary>
    double ApplyWithoutSlopes(ReadOnlySpan<double> theta, CellRates rates) =>
        Apply(theta, rates, stackalloc double[theta.Length]);

    /// <summary>As <see cref="ILogDensity.GradientCost"/>.</summary>
    int GradientCost => 1;
}
