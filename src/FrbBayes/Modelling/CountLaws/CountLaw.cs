using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Modelling.CountLaws;

/// <summary>
/// What a group has shown so far: its bursts, and the number expected before any multiplier. Zero for a new group.
/// </summary>
internal readonly record struct GroupHistory(int Observed, double Expected);

/// <summary>The mean of a group's multiplier, and of its reciprocal, which may be infinite.</summary>
internal readonly record struct MultiplierMeans(double Mean, double MeanReciprocal);

/// <summary>One draw of a group's multiplier given its data, and the mean of such draws.</summary>
internal readonly record struct DrawnMultiplier(double Value, double Mean);

/// <summary>How a group's count scatters about the number expected: Poisson, given a rate multiplier of mean 1.</summary>
internal abstract class CountLaw
{
    /// <summary>ln of the most bursts that it can be told to expect, with their square still finite.</summary>
    public const double LargestLogCount = 300;

    public abstract IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>Whether groups differ in their multipliers. If not, rows can be merged across groups.</summary>
    public bool HasMultipliers => this is not PoissonCounts;

    /// <summary>Whether <see cref="AtDraw"/> is the multiplier's whole distribution, and not one value from it.</summary>
    public bool IsGamma => this is PoissonCounts or NegativeBinomialCounts;

    /// <summary>Whether it has a <see cref="BindPools"/>.</summary>
    public virtual bool CanPool => false;

    /// <summary>
    /// The law that the priors switch on. Its parameters come last, since they do not enter the expected counts.
    /// </summary>
    public static CountLaw Of(ParameterList list) =>
        (list.Choice.SwitchedOn<ICountLaw>(), list.Choice.Priors.ContainsKey(NegativeBinomialCounts.Name)) switch
        {
            ([], false) => new PoissonCounts(),
            ([], true) => new NegativeBinomialCounts(list),
            ([var own], false) => new UserCountLaw(own, list),
            _ => throw new InputException(
                $"A model has one count law. Keep either {NegativeBinomialCounts.Name} or one of your own."
            ),
        };

    /// <summary>Prepares the likelihood of each group's count.</summary>
    public abstract ICountPart Bind(IReadOnlyList<int> counts);

    /// <summary>The same for groups with these counts, gathered into pools. The part is given an expected count a pool.</summary>
    public virtual ICountPart BindPools(IReadOnlyList<GroupPool> pools, IReadOnlyList<int> counts) =>
        throw new NotSupportedException();

    public abstract double DrawMultiplier(ReadOnlySpan<double> theta, GroupHistory history, RandomStream random);

    public abstract MultiplierMeans Means(ReadOnlySpan<double> theta, GroupHistory history);

    /// <summary>The first of those alone.</summary>
    public virtual double Mean(ReadOnlySpan<double> theta, GroupHistory history) => Means(theta, history).Mean;

    /// <summary>The chance that a new group, which expects so many bursts, sees none.</summary>
    public virtual double ChanceOfNone(ReadOnlySpan<double> theta, double expected) => AtDraw(theta, default, 0).Cdf(0, expected);

    /// <summary>What stands for the multiplier at one of the many draws that a forecast averages over.</summary>
    public abstract GammaMultiplier AtDraw(ReadOnlySpan<double> theta, GroupHistory history, int draw);

    /// <summary>Why the law's own integrals should not be trusted at <paramref name="theta"/>.</summary>
    public virtual IEnumerable<Warning> Doubts(double[] theta) => [];
}

internal interface ICountPart
{
    /// <summary>
    /// Returns the log-likelihood of the counts without their factors μⁿ / n!, writes its slope in each expected count μ, and
    /// adds those in the law's own parameters to the gradient. The spans are padded to whole vectors with μ = 0.
    /// </summary>
    double Apply(ReadOnlySpan<double> theta, ReadOnlySpan<double> expected, Span<double> slopes, Span<double> gradient);

    /// <summary>The log-likelihood alone. It may overwrite <paramref name="scratch"/>, which is as long as the slopes.</summary>
    double ApplyWithoutSlopes(ReadOnlySpan<double> theta, ReadOnlySpan<double> expected, Span<double> scratch) =>
        Apply(theta, expected, scratch, stackalloc double[theta.Length]);

    /// <summary>As <see cref="ILogDensity.GradientCost"/>.</summary>
    int GradientCost => 1;
}
