using FrbBayes.Inference.Diagnostics;
using FrbBayes.Inference.Samplers;

namespace FrbBayes.Testing;

/// <summary>A function of the draws whose true mean is known, to within <paramref name="Rounding"/>.</summary>
internal sealed record Expectation(string Name, Func<double[], double> Function, double Mean, double Rounding = 0);

/// <summary>The one statistical test that every sampler must pass: known means, in multiples of the Monte Carlo error.</summary>
internal static class SamplerHarness
{
    // A correct sampler strays this far once in 150,000 means.
    private const double MostErrors = 4.5;

    public static TheoryData<string> MarkovSamplers => ["nuts", "hmc", "metropolis"];

    public static ISampler Named(string name) =>
        Array.Find([Sampler.Nuts, Sampler.Hmc, Sampler.Metropolis, Sampler.Exact], sampler => sampler.Name == name)!;

    public static string[] Faults(
        ISampler sampler,
        ILogDensity density,
        IEnumerable<Expectation> expectations,
        double[]? start = null
    )
    {
        Chains chains = sampler.Sample(
            density,
            new SamplerSettings
            {
                Seed = 1,
                Draws = sampler.Name == "metropolis" ? 100_000 : 15_000,
                Start = start,
            }
        );
        double[][] points = [.. Enumerable.Range(0, chains.Total).Select(chains.Point)];
        return
        [
            .. from expected in expectations
            let found = Convergence.Of(Array.ConvertAll(points, point => expected.Function(point)), chains.Count)
            let errors = (Math.Abs(found.Mean - expected.Mean) - expected.Rounding) / found.McseMean
            where !(errors < MostErrors && found.EssBulk > 1000)
            select $"{expected.Name}: {found.Mean} is {errors} errors from {expected.Mean}, with {found.EssBulk} effective draws",
        ];
    }
}
