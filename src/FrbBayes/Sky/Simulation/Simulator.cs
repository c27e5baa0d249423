using FrbBayes.Modelling;
using FrbBayes.Sky.Likelihoods;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Sky.Simulation;

/// <summary>
/// Gives surveys new bursts under any θ. A survey of unknown time keeps its count, as the likelihood conditions on it.
/// </summary>
internal sealed class Simulator(RateModel model, Dataset data, double fluxError) : ISimulator
{
    private readonly IReadOnlyList<Survey> surveys = data.Surveys;
    private readonly ExpectedCounts expected = ExpectedCounts.OfEach(model, data.Surveys);

    public double ExpectedBursts(double[] theta) => expected.At(theta).Sum();

    public Observations Draw(double[] theta, RandomStream random)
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

        if (!(means.Sum() <= ISimulator.MostBursts))
        {
            throw new InputException(
                $"This truth gives about {means.Sum().Show(2)} bursts, and a simulation may hold "
                    + $"{ISimulator.MostBursts.Grouped()}. Lower a with --truth."
            );
        }

        return new Dataset(
            [.. surveys.Select((survey, i) => WithNewBursts(survey, means[i], theta, random))],
            new Provenance(data.Unit)
        );
    }

    private Survey WithNewBursts(Survey survey, double mean, double[] theta, RandomStream random)
    {
        int count =
            !survey.IsTimed ? survey.BurstCount
            : mean > 0 ? Poisson.Sample(random, mean)
            : 0;
        var bursts = new Burst[count];
        BurstSource? source = count > 0 ? new BurstSource(model.Parts, survey, theta) : null;
        for (int i = 0; i < count; i++)
            bursts[i] = source!.Draw(fluxError, random);
        return survey with { Bursts = bursts, UnlistedBursts = 0 };
    }
}
