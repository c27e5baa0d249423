using FrbBayes.Inference.Fitting;

namespace FrbBayes.Modelling.Terms;

/// <summary>The index b of a rate that falls with brightness as a power law.</summary>
internal static class FluxIndex
{
    public const string Name = "b";
    public const double Euclidean = 1.5;

    public static Parameter Declare(string name, string meaning) =>
        new(name, meaning)
        {
            Domain = Interval.Positive,
            SearchLimits = new(1e-3, 30),
            Starts = [1.2],
        };
}
