using FrbBayes.Inference.Fitting;

namespace FrbBayes;

/// <summary>
/// A term of your own, which a set of priors can switch on. Its one function must be smooth, and several threads call it at once.
/// </summary>
public interface ITerm
{
    /// <summary>
    /// The parameters that it adds, each of which needs a prior. Its function is given their values in this order.
    /// </summary>
    IReadOnlyList<Parameter> Parameters { get; }
}

/// <summary>How the groups' rates scatter. A group's count is Poisson, given a multiplier of its rate.</summary>
public interface ICountLaw : ITerm
{
    /// <summary>
    /// ln of the multiplier, as a rising function of a standard normal variable <paramref name="z"/>. Give the multiplier a mean
    /// of 1, so that the rate stays the mean rate.
    /// </summary>
    double LogMultiplier(double z, ReadOnlySpan<double> values);
}
