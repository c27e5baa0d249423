using FrbBayes.Model;

namespace FrbBayes.CountLaws;

/// <summary>
/// What a group has shown so far: its bursts, and the number expected before any multiplier. Zero for a new group.
/// </summary>
internal readonly record struct GroupHistory(int Observed, double Expected);

/// <summary>How a group's count scatters about the number expected: Poisson, given a rate multiplier of mean 1.</summary>
internal abstract class CountLaw : Term
{
    public abstract int ParameterCount { get; }

    /// <summary>Whether groups differ in their multipliers. If not, surveys can be merged across groups.</summary>
    public bool HasMultipliers => ParameterCount > 0;

    /// <summary>Prepares the likelihood of each group's count.</summary>
    public abstract ICountPart Bind(IReadOnlyList<int> counts);

    /// <summary>Whether it has a <see cref="BindPools"/>.</summary>
    public virtual bool CanPool => false;

    /// <summary>The same for groups with these counts, gathered into pools. The part is given an expected count a pool.</summary>
    public virtual ICountPart BindPools(IReadOnlyList<GroupPool> pools, IReadOnlyList<int> counts) =>
        throw new NotSupportedException();

    /// <summary>The chance of at most <paramref name="count"/> further bursts.</summary>
    public abstract double Cdf(ReadOnlySpan<double> theta, double count, double expected, GroupHistory history);

    public abstract double DrawMultiplier(ReadOnlySpan<double> theta, GroupHistory history, RandomStream random);

    /// <summary>The mean of the multiplier, and of its reciprocal, which may be infinite.</summary>
    public abstract (double Mean, double MeanReciprocal) MultiplierMeans(ReadOnlySpan<double> theta, GroupHistory history);
}

internal interface ICountPart
{
    /// <summary>
    /// Returns the log-likelihood of the counts without their factors μⁿ / n!, writes its slope in each expected count μ, and
    /// adds those in the law's own parameters to the gradient. The spans are padded to whole vectors with μ = 0.
    /// </summary>
    double Apply(ReadOnlySpan<double> theta, ReadOnlySpan<double> expected, Span<double> slopes, Span<double> gradient);
}
