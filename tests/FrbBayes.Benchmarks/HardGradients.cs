using BenchmarkDotNet.Attributes;
using FrbBayes.Files;
using FrbBayes.Inference.Fitting;
using FrbBayes.Sky.Likelihoods;
using FrbBayes.Sky.Simulation;

namespace FrbBayes.Benchmarks;

/// <summary>
/// One value and gradient where a fit is slowest, at points spread over the whole prior. The data are simulated: about ninety
/// bursts in four measured beams, like ASKAP's and Parkes's, or 10,000 pointings that each have their own time and threshold.
/// </summary>
public class HardGradients
{
    private const int Points = 1000;
    private ILogDensity likelihood = null!;
    private double[][] thetas = [];
    private double[] gradient = [];

    [Params("beams", "beams and flux errors", "pointings")]
    public string Data { get; set; } = "";

    [Params("overdispersed", "broken", "broken overdispersed")]
    public string Terms { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        var random = new RandomStream(1);
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        Survey Measured(string name, double threshold, double depth, SurveyKind kind) =>
            new(
                name,
                1000 * Math.Pow(threshold, 1.2),
                threshold,
                Beam.Histogram(Enumerable.Range(0, 400).Select(_ => (Math.Exp(-Between(0, depth)), Between(0, 0.1))))
            )
            {
                Kind = kind,
            };
        Survey Pointing(int i) =>
            new($"{i}", Math.Exp(Between(2, 5)), Math.Exp(Between(-3, 0)), Beam.Gaussian(Between(10, 40)));
        Survey[] surveys =
            Data == "pointings"
                ? [.. Enumerable.Range(0, 10_000).Select(Pointing)]
                :
                [
                    Measured("Shallow", 22, 7, SurveyKind.Dish),
                    Measured("High band", 4.4, 9, SurveyKind.Interferometer),
                    Measured("Low band", 4.4, 9, SurveyKind.Interferometer),
                    Measured("Deep", 0.5, 7, SurveyKind.Dish),
                ];

        var simulator = new Simulator(
            new RateModel(new Dataset(surveys), PriorFiles.Read("default").Choice, pivot: 1),
            new Dataset(surveys),
            fluxError: Data == "beams and flux errors" ? 0.2 : 0
        );
        double bursts = Data == "pointings" ? 2600 : 90;
        var data = (Dataset)simulator.Draw([Math.Log(bursts / simulator.ExpectedBursts([0, 1.2])), 1.2], random);
        var model = new RateModel(data, PriorFiles.Read(Terms.Split(' ')).Choice, pivot: 1);
        double Anywhere(Parameter parameter) =>
            parameter.Name switch
            {
                "a" => Between(-7, 21),
                "s_break" => Between(-4.6, 6.9),
                "scatter" => Between(0, 2),
                _ => Between(0.1, 5),
            };
        likelihood = model.LikelihoodOf(data.Surveys);
        thetas = [.. Enumerable.Range(0, Points).Select(_ => model.Parameters.Select(Anywhere).ToArray())];
        gradient = new double[model.Parameters.Count];
    }

    [Benchmark(OperationsPerInvoke = Points)]
    public double Gradient()
    {
        double sum = 0;
        foreach (double[] theta in thetas)
            sum += likelihood.Evaluate(theta, gradient);
        return sum;
    }
}
