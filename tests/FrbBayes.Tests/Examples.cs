using FrbBayes.Analyses.Common;
using FrbBayes.Files;
using FrbBayes.Inference.Fitting;
using FrbBayes.Sky;
using FrbBayes.Sky.Findings;
using FrbBayes.Sky.Likelihoods;

namespace FrbBayes.Tests;

internal static class Examples
{
    public static Dataset Paper { get; } = DataFiles.Read(DataFiles.Lawrence2017);

    public static AnalysisSettings MleOnly { get; } =
        new()
        {
            Sampler = PosteriorMethod.None,
            Seed = 1,
            BootstrapDraws = 0,
        };

    public static AnalysisSettings Exact { get; } = new() { Sampler = PosteriorMethod.Exact, Seed = 1 };

    public static RateModel ModelOf(Dataset data, params string[] priors) => new(data, PriorFiles.Read(priors).Choice, pivot: 1);

    public static Posterior PosteriorOf(Dataset data, AnalysisSettings settings, params string[] priors) =>
        Posteriors.Of(new SkyModel(ModelOf(data, priors), data), settings);

    public static IReadOnlyList<Survey> Surveys(this Observations data) => ((Dataset)data).Surveys;

    public static double FluxPValue(this RateModel model, IReadOnlyList<Survey> surveys, double[] theta, RandomStream random) =>
        ((FluxTest)new SkyTests(model, Paper.With(surveys), theta).OfFluxes(random)!.Record!).PValue;

    public static double At(this ILogDensity density, params double[] theta) => density.Evaluate(theta, new double[theta.Length]);

    public static FitResult Fit(Dataset data, params string[] priors) => Analysis.Fit(data, PriorFiles.Read(priors), MleOnly);

    /// <summary>Surveys with every kind of beam, threshold and burst, mixed at random.</summary>
    public static Dataset Assorted(RandomStream random, int surveys = 7)
    {
        Beam[] beams =
        [
            Beam.Gaussian(14),
            Beam.Gaussian(30, 20),
            Beam.Airy(20),
            Beam.Airy(20, 50),
            Beam.TopHat(0.1),
            Beam.Profile([(0, 1), (6, 0.6), (15, 0)]),
            Beam.Histogram([(0.9, 0.02), (0.3, 0.1)]),
        ];
        var scalloping = new Efficiency([(1, 2), (0.7, 1), (0.4, 1), (0, 0.5)]);
        return new Dataset(
            Enumerable
                .Range(0, surveys)
                .Select(i =>
                {
                    (double threshold, Beam beam, double south) = (
                        Math.Exp(random.Between(-2, 1)),
                        random.Pick(beams),
                        random.Between(-80, 40)
                    );
                    Burst Draw() =>
                        new(threshold * Math.Exp(random.Between(-0.1, 3)))
                        {
                            IsLowerLimit = random.Next(5) == 0,
                            RelativeFluxError = random.Pick(0, 0, 0.05, 0.4),
                            OffsetArcmin = beam is RadialBeam && random.Flip() ? random.Pick(0, random.Between(0, 9)) : null,
                            Gain = beam is not RadialBeam && random.Flip() ? 0.3 : null,
                            LatitudeDeg = random.Flip() ? south + 5 : null,
                        };
                    return new Survey($"S{i}", i > 0 && random.Next(4) == 0 ? null : random.Between(1e3, 3e4), threshold, beam)
                    {
                        Bursts = [.. Enumerable.Range(0, random.Next(9)).Select(_ => Draw())],
                        UnlistedBursts = random.Pick(0, 0, 2, 40),
                        Group = random.Pick(null, "north", "south"),
                        Efficiency = random.Pick(Efficiency.Constant, scalloping),
                        FrequencyMhz = random.Pick(600, 1400, 2000),
                        LatitudeDeg = new Interval(south, south + random.Pick(10, 45)),
                        Columns = new Dictionary<string, string> { ["x"] = random.Pick("0", "1", "-0.7") },
                    };
                })
        );
    }

    /// <summary>A random combination of the optional terms.</summary>
    public static string[] AnyTerms(RandomStream random) =>
        [.. ((string[])["broken", "spectral", "latitude", "beta_x = Normal(0, 1)", "overdispersed"]).Where(_ => random.Flip())];

    public static double[] AnyTheta(RateModel model, RandomStream random) =>
        [
            .. model.Parameters.Select(parameter =>
                parameter.Name switch
                {
                    "a" => random.Between(4, 8),
                    "b" or "b_bright" => random.Between(0.4, 3),
                    "scatter" => random.Pick(0.02, random.Between(0.1, 2)),
                    _ => random.Between(-2, 2),
                }
            ),
        ];
}
