using FrbBayes.Modelling.CountLaws;
using FrbBayes.Modelling.FluxLaws;
using FrbBayes.Sky.FluxLaws;
using FrbBayes.Sky.Terms;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static FrbBayes.Tests.Examples;
using static FrbBayes.Tests.UserTerms;

namespace FrbBayes.Tests;

/// <summary>The tables of users' laws keep their stated bounds against direct sums and closed forms.</summary>
public class UserShortcutTests
{
    [Fact]
    public void A_table_of_a_flux_law_gives_the_direct_sums_however_rough_the_law() => Seeded.ForAll(40, random =>
        {
            FluxSum[] sums = SumsOf(Assorted(random));
            double b = Math.Exp(random.Between(-2.3, 2.3));
            double scale = Math.Exp(random.Between(-4, 7));
            UserShape[] shapes =
            [
                new(new Bend(), b, [random.Between(0.1, 10), scale]),
                new(new CutOff(), b, [scale]),
                new(new Step(), b, []),
            ];
            var table = new FluxPanels(sums);
            var logs = new double[sums.Length];
            foreach (UserShape shape in shapes)
            {
                table.Evaluate(shape, alpha: 0, logs);
                Assert.All(sums, (sum, i) => Assert.Equal(UserSums.Directly(shape, sum, 0), logs[i], FluxPanels.Tolerance));
            }
        });

    [Fact]
    public void The_table_serves_a_smooth_law_and_leaves_a_step_to_the_direct_sums()
    {
        FluxSum[] sums = SumsOf(Paper);
        var table = new FluxPanels(sums);
        Assert.Equal(0, table.Evaluate(new(new Bend(), 0.8, [2.5, 3]), alpha: 0, new double[sums.Length]));
        Assert.NotEqual(0, table.Evaluate(new(new Step(), 0.8, []), alpha: 0, new double[sums.Length]));
    }

    [Fact]
    public void The_integral_over_a_gamma_multiplier_is_the_negative_binomial() => Seeded.ForAll(200, random =>
        {
            double scatter = random.Between(0.1, 2);
            double expected = Math.Exp(random.Between(-5, 9));
            double k = 1 / (scatter * scatter);
            int seen = (int)(expected * Gamma.Sample(random, k, k) + 3 * random.NextDouble());
            double exact =
                SpecialFunctions.GammaLn(k + seen) - SpecialFunctions.GammaLn(k) + k * Math.Log(k)
                - (k + seen) * Math.Log(k + expected);

            var grid = new MultiplierGrid(new GammaRates(), [scatter]);
            var history = new GroupHistory(seen, expected);
            Assert.Equal(exact, grid.LogIntegral(history, out double mean), MultiplierGrid.Tolerance);
            Assert.Equal(1, mean * (k + expected) / (k + seen), 1e-5);

            // Given its history the multiplier is Gamma(k + n, k + μ).
            double share = random.NextDouble();
            Assert.Equal(share, Gamma.CDF(k + seen, k + expected, grid.Quantile(history, share)), 0.01);
        });

    [Fact]
    public void The_integral_over_a_log_normal_multiplier_is_right_far_from_the_expected_count() => Seeded.ForAll(60, random =>
        {
            double width = random.Between(0.3, 4);
            var history = new GroupHistory((int)Math.Exp(random.Between(-2, 6)), Math.Exp(random.Between(-6, 8)));
            var law = new LogNormalRates();
            const double Step = 0.002;
            double LogIntegrand(double z) =>
                Normal.PDFLn(0, 1, z) + history.Observed * law.LogMultiplier(z, [width])
                - history.Expected * Math.Exp(law.LogMultiplier(z, [width]));
            double[] logs = Array.ConvertAll(Generate.LinearRange(-40, Step, 40), LogIntegrand);
            double top = logs.Max();
            double brute = top + Math.Log(Step * logs.Sum(log => Math.Exp(log - top)));
            Assert.Equal(brute, new MultiplierGrid(law, [width]).LogIntegral(history, out _), MultiplierGrid.Tolerance);
        });

    private static FluxSum[] SumsOf(Dataset data)
    {
        var cells = new Cells([], [.. data.Surveys.Chunk(1)]);
        var sums = new FluxSums(cells, Detection.In(data.Surveys), new Spectrum());
        return [.. sums.Cells.Select(cell => cell.Sum), .. sums.Bursts.Select(burst => burst.Sum)];
    }
}
