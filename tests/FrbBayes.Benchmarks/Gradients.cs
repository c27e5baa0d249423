using BenchmarkDotNet.Attributes;
using FrbBayes.Files;
using FrbBayes.Sky.Likelihoods;

namespace FrbBayes.Benchmarks;

/// <summary>
/// One value and gradient of the likelihood with each term, on the paper's twelve surveys and on many copies of them.
/// </summary>
public class Gradients
{
    private ILogDensity likelihood = null!;
    private double[] theta = [],
        gradient = [];

    [Params("default", "map and flux errors", "overdispersed", "beta_x = 0.1", "latitude", "spectral", "broken")]
    public string Term { get; set; } = "";

    [Params(12, 12_000)]
    public int Surveys { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        IReadOnlyList<Survey> paper = DataFiles.Read(DataFiles.Lawrence2017).Surveys;
        var random = new RandomStream(1);
        Beam? map = Term.StartsWith("map", StringComparison.Ordinal)
            ? Beam.Map([.. Enumerable.Range(0, 2048 * 2048).Select(_ => random.NextDouble())], 1e-4)
            : null;
        Dataset data = new Dataset(
            Enumerable
                .Range(0, Surveys)
                .Select(i =>
                    paper[i % paper.Count] with
                    {
                        Name = $"{i}",
                        Beam = map ?? paper[i % paper.Count].Beam,
                        FrequencyMhz = 700 * (1 + i % 3),
                        LatitudeDeg = new Interval(15 * (i % 4), 15 * (i % 4) + 15),
                        Columns = new Dictionary<string, string> { ["x"] = random.NextNormal().Exact() },
                    }
                )
        ).WithFluxError(map is null ? 0 : 0.2);
        var model = new RateModel(data, PriorFiles.Read(map is null ? Term : "default").Choice, pivot: 1);
        (likelihood, theta, gradient) = (
            model.LikelihoodOf(data.Surveys),
            model.Start(data.Surveys),
            new double[model.Parameters.Count]
        );
    }

    [Benchmark]
    public double Gradient() => likelihood.Evaluate(theta, gradient);
}
