using FrbBayes.Inference.Optimisation;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Sky.FluxLaws;
using FrbBayes.Sky.Likelihoods;
using MathNet.Numerics;
using static FrbBayes.Tests.Examples;

namespace FrbBayes.Tests;

public class LikelihoodTests
{
    [Fact]
    public void Gradients_match_differences_for_any_combination_of_terms() => Seeded.ForAll(200, random =>
        {
            Dataset data = Assorted(random);
            RateModel model = ModelOf(data, AnyTerms(random));
            Close.Gradient(model.LikelihoodOf(data.Surveys), AnyTheta(model, random));
        });

    [Fact]
    public void The_core_equals_the_composed_likelihood_and_its_hessian_equals_differences() => Seeded.ForAll(50, random =>
        {
            Dataset data = Assorted(random);
            RateModel model = ModelOf(data);
            (ILogDensity core, ILogDensity composed, double[] theta) = (
                model.LikelihoodOf(data.Surveys),
                new Likelihood(model.Parts, data.Surveys),
                AnyTheta(model, random)
            );
            Assert.IsType<CoreLikelihood>(core);
            Close.Relative(composed.At(theta), core.At(theta), 1e-9);
            double[,] analytic = Curvature.Information(core, theta, [0, 1]),
                differenced = Curvature.Information(composed, theta, [0, 1], precise: true);
            Assert.All(analytic.Cast<double>().Zip(differenced.Cast<double>()), pair =>
                Assert.Equal(pair.Second, pair.First, 1e-5 * (1 + Math.Abs(pair.First)))
            );
        });

    // The broken law sums over nodes where the power law has closed forms, so each checks the other.
    [Fact]
    public void A_term_at_its_neutral_value_changes_nothing() => Seeded.ForAll(100, random =>
        {
            Dataset data = Assorted(random);
            RateModel model = ModelOf(data, AnyTerms(random));
            double[] any = AnyTheta(model, random),
                neutral =

                [
                    .. model.Parameters.Select(p =>
                        p.Index < 2
                            ? any[p.Index]
                            : model.Parameters.ValueWhenAbsent(p, new Dictionary<string, double> { ["b"] = any[1] })
                                ?? any[p.Index]
                    ),
                ];
            Close.Relative(
                ModelOf(data).LikelihoodOf(data.Surveys).At(any[..2]),
                model.LikelihoodOf(data.Surveys).At(neutral),
                1e-7
            );
        });

    [Fact]
    public void A_count_too_large_to_hold_makes_no_false_peak()
    {
        Dataset data = FrbBayes.Files.DataFiles.Read(Path.Combine(Repository.Root, "data", "examples", "sky"));
        ILogDensity likelihood = ModelOf(data, "spectral", "overdispersed").ProblemOf(data.Surveys).LogLikelihood;
        double best = Fit(data, "spectral", "overdispersed").Mle.LogLikelihood;
        Assert.All([-2000.0, -400, 400, 2000], index => Assert.True(likelihood.At(20, 5, index, 5) < best));
    }

    [Fact]
    public void The_groups_likelihoods_add_up_to_the_whole() => Seeded.ForAll(50, random =>
        {
            Dataset data = Assorted(random, surveys: random.Pick(7, 150));
            RateModel model = ModelOf(data, AnyTerms(random));
            double[] theta = AnyTheta(model, random);
            Close.Relative(
                SurveyGroup.Of(data.Surveys).Sum(group => model.LikelihoodOf(group.Surveys).At(theta)),
                model.LikelihoodOf(data.Surveys).At(theta),
                1e-7
            );
        });

    [Fact]
    public void A_table_is_within_its_bound_of_the_direct_sum() => Seeded.ForAll(20, random =>
        {
            // Thresholds far apart make the sum turn sharply, so that some panels must be halved.
            Node[] rows =
            [
                .. Enumerable
                    .Range(0, random.Pick(2, 500))
                    .Select(_ => new Node(random.Between(-12, 12), Math.Exp(random.Between(-20, 20)))),
            ];
            var table = new IndexTable(new ExponentialSum(rows).Log);
            for (int i = 0; i < 500; i++)
            {
                double b = Math.Exp(random.Between(-5, 2.5)),
                    total = rows.Sum(row => row.Weight * Math.Exp(-b * row.X));
                double slope = -rows.Sum(row => row.X * row.Weight * Math.Exp(-b * row.X)) / total,
                    bound = 2 * IndexTable.Tolerance * (1 + Math.Abs(Math.Log(total)) + Math.Abs(slope));
                Assert.Equal(Math.Log(total), table.Evaluate(b, out double tabulatedSlope), bound);
                Assert.Equal(slope, tabulatedSlope, bound);
            }
        });

    [Fact]
    public void A_function_that_cannot_be_tabulated_is_left_to_the_direct_sum() =>
        Assert.Equal(
            0.001,
            new IndexTable(b => new Jet(Math.Abs(b - 1.001), Math.Sign(b - 1.001), 0)).Evaluate(1.002, out _),
            1e-14
        );

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    [InlineData(1e-4)]
    [InlineData(0.04)]
    [InlineData(0.9)]
    [InlineData(30)]
    public void The_negative_binomial_equals_its_definition_for_any_scatter_and_count(double scatter)
    {
        static double Log1p(double x) => x < 1e-4 ? x * (1 - x * (0.5 - x / 3)) : Math.Log(1 + x);
        CountLaw law = ModelOf(Paper, "overdispersed").Parts.CountLaw;
        foreach (int n in (int[])[0, 1, 25, 26, 300, 100_000])
        {
            double v = scatter * scatter,
                mu = 1.1 * n + 0.4;
            double expected = v == 0 ? -mu : Enumerable.Range(0, n).Sum(j => Log1p(j * v)) - (n + 1 / v) * Log1p(mu * v);
            double[] means = Lanes.Padded([mu]),
                gradient = new double[3];
            Assert.Equal(
                expected,
                law.Bind([n]).Apply([0, 0, scatter], means, new double[means.Length], gradient),
                1e-10 * (1 + n)
            );
            if (scatter == 1e-9)
                Close.Relative(scatter * ((n - mu) * (n - mu) - n), gradient[2], 1e-6);
        }
    }

    [Theory]
    [InlineData(3, 5.5)]
    [InlineData(60, 70)]
    [InlineData(61, 70)]
    [InlineData(900, 700)]
    public void Count_distributions_match_their_probabilities(int count, double mean)
    {
        double Total(Func<int, double> logProbability) =>
            Enumerable.Range(0, count + 1).Sum(k => Math.Exp(logProbability(k) - SpecialFunctions.FactorialLn(k)));
        Close.Relative(Total(k => k * Math.Log(mean) - mean), new GammaMultiplier(1, 0).Cdf(count, mean), 1e-9);
        Close.Relative(
            Total(k =>
                SpecialFunctions.GammaLn(k + 4)
                - SpecialFunctions.GammaLn(4)
                + k * Math.Log(mean / 4)
                - (k + 4) * Math.Log(1 + mean / 4)
            ),
            ModelOf(Paper, "overdispersed").Parts.CountLaw.AtDraw([0, 0, 0.5], default, 0).Cdf(count, mean),
            1e-9
        );
    }

    [Fact]
    public void Gradients_allocate_nothing() => Seeded.ForAll(20, random =>
        {
            Dataset data = Assorted(random, surveys: random.Pick(7, 150));
            RateModel model = ModelOf(data, AnyTerms(random));
            (ILogDensity likelihood, double[] theta, double[] gradient) = (
                model.LikelihoodOf(data.Surveys),
                AnyTheta(model, random),
                new double[model.Parameters.Count]
            );
            likelihood.Evaluate(theta, gradient);
            long before = GC.GetAllocatedBytesForCurrentThread();
            likelihood.Evaluate(theta, gradient);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        });
}
