using BenchmarkDotNet.Attributes;
using FrbBayes.Files;
using FrbBayes.Inference.Optimisation;
using FrbBayes.Inference.Samplers;

namespace FrbBayes.Benchmarks;

/// <summary>One step of each sampler on the paper's posterior, after warm-up.</summary>
public class Steps
{
    private IKernel kernel = null!;

    [Params("nuts", "hmc", "metropolis")]
    public string Sampler { get; set; } = "";

    [Params("default", "overdispersed")]
    public string Prior { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        Dataset data = DataFiles.Read(DataFiles.Lawrence2017);
        var model = new RateModel(data, PriorFiles.Read(Prior), pivot: 1);
        (ILogDensity density, RandomStream random) = (model.PosteriorOf(model.LikelihoodOf(data.Surveys)), new(1));
        var laplace = Laplace.Of(density);
        kernel = Sampler switch
        {
            "nuts" => new NutsKernel(density, random),
            "hmc" => new HmcKernel(density, random),
            _ => new MetropolisKernel(density, random),
        };
        kernel.Restart(laplace.Mode, laplace.Covariance);
        Warmup.Run(kernel, laplace.Covariance, kernel.DefaultWarmup, kernel.DefaultAcceptance);
    }

    [Benchmark]
    public float Step() => kernel.Step().Acceptance;
}
