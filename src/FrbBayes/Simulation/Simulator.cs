using FrbBayes.Model;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Simulation;

/// <summary>
/// Gives surveys new bursts under any θ. A survey of unknown time keeps its count, as the likelihood conditions on it.
/// </summary>
internal sealed class Simulator(RateModel model, IReadOnlyList<Survey> surveys, double fluxError)
{
    public const int MostBursts = 10_000_000;
    private readonly ExpectedCounts expected = ExpectedCounts.OfEach(model, surveys);

    public double ExpectedBursts(double[] theta) => expected.At(theta).Sum();

    public Survey[] Draw(double[] theta, RandomStream random)
    {
        double[] means = expected.At(theta);
        if (model.Parts.CountLaw.HasMultipliers)
        {
            var multipliers = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
            for (int i = 0; i < means.Length; i++)
            {
                if (!multipliers.TryGetValue(surveys[i].GroupName, out double multiplier))
                    multipliers[surveys[i].GroupName] = multiplier = model.Parts.CountLaw.DrawMultiplier(theta, default, random);
                means[i] *= multiplier;
            }
        }

        if (!(means.Sum() <= MostBursts))
        {
            throw new InputException(
                $"This truth gives about {means.Sum().Show(2)} bursts, and a simulation may hold "
                    + $"{MostBursts.Grouped()}. Lower a with --truth."
            );
        }

        return
        [
            .. surveys.Select(
                (survey, i) =>
                {
                    var bursts = new Burst[
                        !survey.IsTimed ? survey.BurstCount
                        : means[i] > 0 ? Poisson.Sample(random, means[i])
                        : 0
                    ];
                    BurstSource? source = null;
                    foreach (ref Burst burst in bursts.AsSpan())
                        burst = (source ??= new BurstSource(model.Parts, survey, theta)).Draw(fluxError, random);
                    return survey with { Bursts = bursts, UnlistedBursts = 0 };
                }
            ),
        ];
    }
}
