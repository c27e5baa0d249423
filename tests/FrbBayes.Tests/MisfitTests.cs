using System.Globalization;
using FrbBayes.Analyses.Common;
using FrbBayes.Files;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.Statistics;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;
using static FrbBayes.Tests.Examples;

namespace FrbBayes.Tests;

/// <summary>The warning misfit comes for a wrong model, and for a true one no more than once in a thousand.</summary>
public class MisfitTests(ITestOutputHelper output)
{
    // The figures in the docs take a multiple of the replicates.
    private static readonly int Multiple = int.Parse(
        Environment.GetEnvironmentVariable("FRBBAYES_MISFIT_MULTIPLE") ?? "1",
        CultureInfo.InvariantCulture
    );

    private static readonly Dictionary<string, Design> Designs = new()
    {
        ["the paper's surveys"] = new(Paper, "a = 587; b = 0.91", "default", 2000),
        ["the paper's surveys, 300 bursts"] = new(Paper, "a = 12000; b = 0.91", "default", 1000),
        ["a and b fixed"] = new(Paper, "a = 2000; b = 1.5", "a = 2000; b = 1.5", 2000),
        ["300 pointings"] = new(Pointings(300), "a = 300; b = 1.4", "default", 500),
        ["40 surveys"] = new(Pointings(40), "a = 20000; b = 1.4", "default", 500),
        ["overdispersion"] = new(Paper, "a = 3000; b = 1.2; scatter = 0.9", "overdispersed", 500),
        ["flux errors and saturation"] = new(Paper, "a = 2000; b = 1.2", "default", 500) { FluxError = 0.3, Ceiling = 3 },
        ["broken law"] = new(Paper, "a = 3000; b = 0.6; b_bright = 2; s_break = 2", "broken", 100),
        ["beams, spectrum, latitude, covariate"] = new(
            Assorted(new RandomStream(1), 12),
            "a = 500; b = 1.3; spectral_index = -1; latitude_gradient = 1; beta_x = 0.5",
            "spectral,latitude,beta_x = Normal(0, 1)",
            100
        ),
        ["a steady source, 10 bursts"] = new(Sessions(40, false), "rate = 4", "default", 2000),
        ["a steady source with fluences"] = new(Sessions(40, true), "rate = 40; b = 1.5", "default", 2000),
        ["a clustered source, 20 bursts"] = new(Sessions(80, false), "rate = 4; shape = 0.34", "clustered", 500),
        ["a clustered source with fluences"] = new(Sessions(40, true), "rate = 40; b = 1.5; shape = 0.6", "clustered", 500),
        ["a source with scatter"] = new(Sessions(40, true), "rate = 40; b = 1.5; scatter = 0.8", "overdispersed", 500),
    };

    public static TheoryData<string> DesignNames => [.. Designs.Keys];

    // A few thousand replicates say little of one in a thousand, so the same bound is held at higher levels too.
    [Theory]
    [MemberData(nameof(DesignNames))]
    public void A_true_model_is_rejected_no_more_often_than_the_level(string name)
    {
        Misfit[] fits = Designs[name].Refit(Designs[name].Replicates * Multiple);
        int flagged = fits.Count(fit => fit.Failed.Count > 0);
        int Below(double level) => fits.Count(fit => fit.Tests.Any(test => test.PValue * fit.Tests.Count < level));
        output.WriteLine($"{name}: {flagged} of {fits.Length} flagged; {Below(0.01)} at 1%, and {Below(0.1)} at 10%");

        Assert.InRange(fits.Length, 0.95 * Designs[name].Replicates * Multiple, double.MaxValue);
        Assert.Equal(Below(Misfit.FalseAlarmRate), flagged);
        Assert.All((double[])[Misfit.FalseAlarmRate, 0.01, 0.1], level =>
            Assert.InRange(1 - Binomial.CDF(level, fits.Length, Below(level) - 1), 1e-3, 1)
        );
    }

    [Theory]
    [InlineData("40 surveys", "a = 20000; b = 1.4; scatter = 0.7", "default", "counts scatter")]
    [InlineData("40 surveys", "a = 60000; b = 0.4; b_bright = 2.5; s_break = 2", "default", "flux distribution")]
    [InlineData("40 surveys", "a = 20000; b = 0.9", "euclidean", "flux distribution")]
    [InlineData("300 pointings", "a = 900; b = 1.4", "a = 300; b = 1.4", "counts scatter")]
    [InlineData("a source with scatter", "rate = 40; b = 1.5; shape = 0.4", "default", "waits")]
    [InlineData("a source with scatter", "rate = 40; b = 1.5; shape = 0.4", "overdispersed", "waits")]
    [InlineData("a source with scatter", "rate = 200; b = 1.5; scatter = 0.8", "clustered", "counts scatter")]
    public void A_wrong_model_is_rejected_for_its_own_fault(string name, string truth, string priors, string fault)
    {
        Misfit[] fits = (Designs[name] with { Truth = truth, Priors = priors }).Refit(40);
        Assert.InRange(fits.Count(fit => fit.Faults.Contains(fault, StringComparison.Ordinal)), 36, 40);
    }

    // Every fit runs the tests, so they must survive whatever estimate a few odd bursts lead to.
    [Fact]
    public void Any_small_data_set_gets_p_values() =>
        Seeded.ForAll(150, random =>
        {
            Observations data = random.Flip() ? Assorted(random, random.Pick(1, 2, 5)) : Odd(random);
            string[] priors = data is Dataset ? AnyTerms(random) : [random.Pick("default", "clustered", "overdispersed")];
            FitResult fit = Analysis.Fit(data, PriorFiles.Read(priors), MleOnly);
            IEnumerable<Outcome> outcomes = new Misfit(fit.Study, fit.Model, fit.Maximum.Theta).Tests.SelectMany(t => t.Outcomes);
            Assert.All(outcomes, outcome => Assert.InRange(outcome.PValue, 0, 1));
        });

    [Fact]
    public void A_cut_off_that_Kolmogorov_and_Smirnov_pass_is_found_and_described()
    {
        // The even quantiles of a power law of index 1, with the brightest 8% piled up just below 12.5 Jy.
        Burst[] bursts = [.. Enumerable.Range(0, 300).Select(i => new Burst(Math.Min(300 / (i + 0.5), 12.5 - 0.01 * i)))];
        var data = new Dataset([new Survey("Cut", 1e4, 1, Beam.Gaussian(14)) { Bursts = bursts }]);
        Assert.InRange(Analysis.Check(data, PriorFiles.Read("b = 1"), Exact).FluxTest!.PValue, 0.01, 1);
        Warning warning = Fit(data, "b = 1").Warnings[0];
        Assert.Equal("misfit", warning.Code);
        Assert.Matches(@"it expects 2\d bursts above 12\.\d Jy, and the data have (none|3)\.", warning.Message);
    }

    [Fact]
    public void The_test_for_a_bend_holds_its_level_whatever_the_index_and_finds_a_bend()
    {
        var random = new RandomStream(3);
        double PValue(Func<double, double> shareAt) =>
            Bend.Test([.. Enumerable.Range(0, 200).Select(_ => shareAt(random.NextDouble()))])!.PValue;
        double Rejected(Func<double, double> shareAt) => Enumerable.Range(0, 2000).Average(_ => PValue(shareAt) < 0.05 ? 1 : 0);
        Assert.InRange(Rejected(share => share), 0.02, 0.065);
        Assert.InRange(Rejected(share => share * share), 0.02, 0.065);
        Assert.InRange(Rejected(share => share > 0.2 ? share : 0.2 * Math.Sqrt(share / 0.2)), 0.8, 1);
    }

    [Fact]
    public void The_test_of_scatter_is_the_ratio_of_two_distributions_at_its_best()
    {
        GroupCount[] groups = [new("A", 0, 3.2), new("B", 19, 7), new("C", 1, 0.01), new("D", 410, 500)];
        double LogRatio(double v) =>
            groups.Sum(group =>
                NegativeBinomial.PMFLn(1 / v, 1 / (1 + group.Expected * v), group.Observed)
                - Poisson.PMFLn(group.Expected, group.Observed)
            );
        double best = Enumerable.Range(1, 5000).Max(i => LogRatio(i / 1000.0));
        double found = Math.Pow(Normal.InvCDF(0, 1, CountStatistics.Scatter(groups).PValue), 2) / 2;
        Assert.InRange(found, 0.96 * best, best + 1e-6);
    }

    [Fact]
    public void A_count_law_of_ones_own_is_not_held_to_a_tail_that_it_does_not_give()
    {
        var scattered = (Dataset)(Designs["40 surveys"] with { Truth = "a = 20000; b = 1.4; scatter = 0.7" }).Simulate(0);
        PriorSet own = PriorFiles.Read().WithTerm(new LogNormalCounts());
        Assert.Contains(Fit(scattered).Warnings, warning => warning.Code == "misfit");
        Assert.DoesNotContain(Analysis.Fit(scattered, own, MleOnly).Warnings, warning => warning.Code == "misfit");
    }

    private static Observations Odd(RandomStream random)
    {
        double Flux() => random.Pick(0.9, 1, 1.0001, 2, 1e9);
        int Count() => random.Pick(0, 0, 1, 2, 5, 30);
        Burst Burst() => new(Flux()) { IsLowerLimit = random.Next(4) == 0, RelativeFluxError = random.Pick(0, 0.3) };
        SourceBurst At(double mjd) => new(mjd) { Flux = Flux(), IsLowerLimit = random.Next(4) == 0 };
        Survey Survey(int i) =>
            new($"S{i}", random.Pick(1e-3, 1e4), 1, random.Pick(Beam.Gaussian(14), Beam.TopHat(1)))
            {
                Bursts = [.. Enumerable.Range(0, Count()).Select(_ => Burst())],
                FrequencyMhz = random.Pick(400, 1400),
                LatitudeDeg = new Interval(20 * i, 20 * i + 10),
                Columns = new Dictionary<string, string> { ["x"] = $"{i}" },
            };
        Session Session(int i) =>
            new($"S{i}", 60_000 + i, random.Pick(100, 30_000))
            {
                Threshold = 1,
                Bursts = [.. Enumerable.Range(0, Count()).Select(k => At(60_000 + i + 3e-5 * k))],
            };
        IEnumerable<int> rows = Enumerable.Range(0, random.Pick(1, 3));
        return random.Flip() ? new Dataset(rows.Select(Survey)) : new RepeatingSource(rows.Select(Session));
    }

    private static Dataset Pointings(int count) =>
        new(
            Enumerable.Range(0, count).Select(i => new Survey($"P{i}", 300 + 211 * (i % 7), 0.2 * (1 + i % 5), Beam.Gaussian(30)))
        );

    private static RepeatingSource Sessions(int count, bool hasThresholds) =>
        new(
            Enumerable
                .Range(0, count)
                .Select(i => new Session($"S{i}", 60_000 + 2 * i, 600 + 797 * (i % 13))
                {
                    Threshold = hasThresholds ? 0.5 * (1 + i % 3) : null,
                })
        );

    private sealed class LogNormalCounts : ICountLaw
    {
        public IReadOnlyList<Parameter> Parameters => [];

        public double LogMultiplier(double z, ReadOnlySpan<double> values) => 0.7 * z - 0.7 * 0.7 / 2;
    }

    /// <summary>Observations, the values that their bursts are drawn under, and the priors that they are fitted with.</summary>
    private sealed record Design(Observations Data, string Truth, string Priors, int Replicates)
    {
        public double FluxError { get; init; }

        /// <summary>A flux above it is recorded as a lower limit.</summary>
        public double Ceiling { get; init; } = double.PositiveInfinity;

        public Observations Simulate(int replicate) => Simulate(TrueModel(), replicate);

        /// <summary>The tests of each replicate whose search converged.</summary>
        public Misfit[] Refit(int replicates)
        {
            IModel truth = TrueModel();
            IModel design = ModelOf(Priors);
            Misfit? One(int replicate)
            {
                IModel model = design.On(Simulate(truth, replicate));
                var maximum = new MaximumLikelihood(model.Problem);
                Study study = Analysis.StudyOf(model.Data, PriorSet.Empty, MleOnly with { Seed = replicate });
                return maximum.Converged ? new Misfit(study, model, maximum.Theta) : null;
            }

            return [.. Enumerable.Range(0, replicates).Select(One).OfType<Misfit>()];
        }

        private IModel TrueModel() => ModelOf(Truth);

        private IModel ModelOf(string priors)
        {
            PriorSet set = PriorFiles.Read(PriorFiles.Split(priors));
            return Analysis.StudyOf(Data, set, MleOnly).ModelOf(set.Choice);
        }

        private Observations Simulate(IModel truth, int replicate)
        {
            ISimulator simulator = truth.Simulator(new AnalysisSettings { SimulatedFluxError = FluxError });
            Observations data = simulator.Draw(truth.Parameters.Start(), new RandomStream(20, replicate));
            Burst Recorded(Burst burst) => burst.Flux > Ceiling ? new Burst(Ceiling) { IsLowerLimit = true } : burst;
            return data is Dataset sky
                ? sky.With([.. sky.Surveys.Select(survey => survey with { Bursts = [.. survey.Bursts.Select(Recorded)] })])
                : data;
        }
    }
}
