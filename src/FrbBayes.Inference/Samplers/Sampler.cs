namespace FrbBayes.Inference.Samplers;

/// <summary>The built-in samplers.</summary>
public static class Sampler
{
    /// <summary>The No-U-Turn sampler, with a dense metric.</summary>
    public static ISampler Nuts { get; } =
        new MarkovSampler("nuts", (density, random) => new NutsKernel(density, random), usesGradients: true);

    /// <summary>Hamiltonian Monte Carlo with a jittered trajectory length.</summary>
    public static ISampler Hmc { get; } =
        new MarkovSampler("hmc", (density, random) => new HmcKernel(density, random), usesGradients: true);

    /// <summary>Random-walk Metropolis whose covariance and scale adapt during warm-up.</summary>
    public static ISampler Metropolis { get; } =
        new MarkovSampler("metropolis", (density, random) => new MetropolisKernel(density, random), usesGradients: false);

    /// <summary>Independent draws from a quadrature of the density, in up to three dimensions.</summary>
    public static ISampler Exact { get; } = new LatticeSampler();
}
