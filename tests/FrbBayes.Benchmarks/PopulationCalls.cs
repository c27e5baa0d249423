using BenchmarkDotNet.Attributes;
using FrbBayes.Files;
using FrbBayes.Modelling;

namespace FrbBayes.Benchmarks;

/// <summary>One call of the population's likelihood, on the bundled surveys with more and more bursts.</summary>
public class PopulationCalls
{
    private ILogDensity likelihood = null!;
    private double[] theta = [];
    private int hostMean;

    [Params(1, 10, 100)]
    public int Copies { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        Survey Multiplied(Survey survey) =>
            survey with { Bursts = [.. Enumerable.Repeat(survey.Bursts, Copies).SelectMany(bursts => bursts)] };
        var data = new Dataset(DataFiles.Read(DataFiles.SyntheticPopulation).Surveys.Select(Multiplied), FluxUnit.JyMs);
        PriorSet priors = PriorFiles.Read("population");
        IModel model = Analysis.StudyOf(data, priors, null).ModelOf(priors.Choice);
        likelihood = model.Problem.LogLikelihood;
        theta = [.. model.Problem.Start];
        hostMean = model.Problem["host_mean"].Index;
    }

    // The hosts change at every call, so that no table can be kept from the last.
    [Benchmark]
    public double Call()
    {
        theta[hostMean] = theta[hostMean] == 2.1 ? 2.2 : 2.1;
        return likelihood.LogDensityAt(theta);
    }
}
