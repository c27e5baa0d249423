using BenchmarkDotNet.Attributes;
using FrbBayes.Files;
using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Optimisation;
using FrbBayes.Inference.Priors;
using FrbBayes.Inference.Samplers;
using FrbBayes.Sky.Likelihoods;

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
        var model = new RateModel(data, PriorFiles.Read(Prior).Choice, pivot: 1);
        PosteriorDensity density = new Posterior(model.ProblemOf(data.Surveys), new FitSettings()).Density;
        var random = new RandomStream(1);
        var everyAxis = new ClimbOptions([.. Enumerable.Range(0, density.Dimension)]);
        Laplace laplace = Laplace.At(density, Newton.Maximise(density, new double[density.Dimension], everyAxis))!;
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
