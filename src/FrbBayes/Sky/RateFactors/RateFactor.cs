using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.RateFactors;

/// <summary>Multiplies a survey's rate, at every flux alike.</summary>
internal abstract class RateFactor : Term
{
    /// <summary>Prepares the factor of each cell, and its product over the bursts of <paramref name="surveys"/>.</summary>
    public abstract IRatePart Bind(Cells cells, IReadOnlyList<Survey> surveys);

    /// <summary>Gives a simulated burst whatever this factor would observe of it.</summary>
    public virtual Burst Observe(Burst burst, Survey survey, ReadOnlySpan<double> theta, RandomStream random) => burst;
}
