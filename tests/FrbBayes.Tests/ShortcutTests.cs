using FrbBayes.Modelling.FluxLaws;
using FrbBayes.Sky.FluxLaws;
using FrbBayes.Sky.Likelihoods;
using FrbBayes.Sky.Terms;
using static FrbBayes.Tests.Examples;

namespace FrbBayes.Tests;

/// <summary>Each shortcut in the likelihood against the direct sum that it stands for.</summary>
public class ShortcutTests
{
    // The broken law's direct sums have an error of their own, from six nodes a panel, which shows where a shortcut moves the
    // panels. It is largest for a sharp break far down a whole Gaussian beam.
    private const double NodeError = 1e-6,
        WorstNodeError = 1e-4;

    [Fact]
    public void Sums_on_a_grid_are_within_their_bound_of_the_direct_sums() => Seeded.ForAll(30, random =>
        {
            Dataset data = Assorted(random, surveys: 30);
            ModelParts model = ModelOf(data, "broken", random.Pick("default", "spectral")).Parts;
            var cells = new Cells(model.All, [.. SurveyGroup.Of(data.Surveys).Select(group => group.Surveys)]);
            var bound = new FluxSums(cells, Detection.In(data.Surveys), model.Spectrum);
            FluxSum[] sums = [.. bound.Cells.Select(cell => cell.Sum), .. bound.Bursts.Select(burst => burst.Sum)];
            var shared = new SharedSums(sums);
            var logs = new ShapeRows(new double[ShapeRows.Count * shared.Columns]);
            for (int trial = 0; trial < 40; trial++)
            {
                double faint = AnyIndex(random),
                    alpha = random.Pick(random.Between(-3, 3), random.Between(-100, 100));
                var shape = new BrokenShape(faint, AnyIndex(random) - faint, random.Between(-4, 8) * random.Pick(1, 1, 1, 10));
                shared.Evaluate(shape, alpha, logs);
                for (int i = 0; i < sums.Length; i++)
                {
                    // These have the next test: the two ways cut the integral into different panels.
                    if (GridSum.Of(sums[i], i).Summand == Summand.Integral)
                        continue;
                    LogValue direct = shape.Sum(sums[i], alpha);
                    double[] exact = [direct.Value, direct.ByIndex, direct.ByBright, direct.ByBreak];
                    for (int row = 0; row < ShapeRows.Count; row++)
                        Assert.Equal(exact[row], logs[row][shared.ColumnOf[i]], FluxGrid.Tolerance * (1 + Math.Abs(exact[row])));
                }
            }
        });

    [Fact]
    public void A_whole_gaussian_beam_on_a_grid_is_within_its_bound_of_a_fine_integral() => Seeded.ForAll(300, random =>
        {
            FluxMeasure beam = FluxMeasure.Of(([new Node(0, 1)], GaussianBeam.Whole));
            FluxSum[] sums = [.. Enumerable.Range(0, 4).Select(_ => new FluxSum(beam, random.Between(-3, 3), 0, false))];
            var shared = new SharedSums(sums);
            var logs = new ShapeRows(new double[ShapeRows.Count * shared.Columns]);
            double faint = Math.Max(AnyIndex(random), 0.1);
            var shape = new BrokenShape(faint, Math.Max(AnyIndex(random), 0.1) - faint, random.Between(-8, 10));
            shared.Evaluate(shape, 0, logs);
            double[][] exact = Array.ConvertAll(sums, sum => FineIntegral(shape, sum.Shift));
            double largest = exact.Max(integral => integral[0]);
            var errors = new double[sums.Length];
            for (int i = 0; i < sums.Length; i++)
            {
                int column = shared.ColumnOf[i];
                for (int row = 0; row < ShapeRows.Count; row++)
                    Assert.Equal(exact[i][row], logs[row][column], WorstNodeError * (1 + Math.Abs(exact[i][row])));
                errors[i] = Math.Exp(logs.Values[column] - largest) - Math.Exp(exact[i][0] - largest);
            }

            // All share one direct sum beyond the grid, so what differs between their errors is the grid's own.
            if (shape.Steepness <= FluxGrid.Steepest)
                Assert.Equal(errors.Min(), errors.Max(), FluxGrid.Tolerance);
        });

    [Fact]
    public void Pooled_groups_are_within_their_bound_of_the_groups_one_by_one() => Seeded.ForAll(30, random =>
        {
            Survey[] surveys = Pointings(random);
            RateModel model = ModelOf(new Dataset(surveys), [.. AnyTerms(random), "overdispersed"]);
            (SurveyGroup[] apart, PooledGroups? pooled) = PooledGroups.Split(model.Parts, SurveyGroup.Of(surveys));
            Assert.Empty(apart);
            Likelihood[] each =
            [
                .. surveys.Select(survey =>
                    new Likelihood(model.Parts, [], [[survey]], model.Parts.CountLaw.Bind([survey.BurstCount]))
                ),
            ];
            bool panelsDiffer = model.Parts.FluxLaw is BrokenPowerLaw && surveys[0].Beam.Pattern == GaussianBeam.Whole;
            for (int trial = 0; trial < 40; trial++)
            {
                double[] theta = Anywhere(model, random),
                    gradient = new double[theta.Length];
                double value = pooled!.Add(theta, gradient);
                AssertSum(each, theta, [.. gradient, value], panelsDiffer ? NodeError : PooledGroups.Tolerance);
            }
        });

    [Theory]
    [InlineData("default", 0.02)]
    [InlineData("default", 0.3)]
    [InlineData("default", 1)]
    [InlineData("broken", 0.02)]
    [InlineData("broken", 0.3)]
    public void Many_bursts_with_one_flux_error_are_within_a_bound_of_the_bursts_one_by_one(string prior, double error)
    {
        var random = new RandomStream(1);
        Burst Draw() => new(Math.Exp(random.Between(0, 1.5) + error * random.NextNormal())) { RelativeFluxError = error };
        var survey = new Survey("S", null, 1, Beam.Gaussian(30, 20))
        {
            Efficiency = new Efficiency([(1, 0.001), (0.7, 1), (0.4, 1)]),
            Bursts = [.. Enumerable.Range(0, 600).Select(_ => Draw())],
        };
        RateModel model = ModelOf(new Dataset([survey]), prior);
        ILogDensity whole = model.LikelihoodOf([survey]);
        ILogDensity[] each = [.. survey.Bursts.Select(burst => model.LikelihoodOf([survey with { Bursts = [burst] }]))];
        for (int trial = 0; trial < 40; trial++)
        {
            double[] theta = Anywhere(model, random),
                gradient = new double[theta.Length];
            double value = whole.Evaluate(theta, gradient);
            AssertSum(each, theta, [.. gradient, value], prior == "broken" ? NodeError : 1e-10);
        }
    }

    [Fact]
    public void A_table_asks_for_few_direct_sums()
    {
        int calls = 0;
        var table = new IndexTable(b =>
        {
            calls++;
            return new Jet(Math.Log(b) - 3 * b, 1 / b - 3, 0);
        });
        for (double b = 0.125; b < 4; b *= 1.01)
            Assert.Equal(Math.Log(b) - 3 * b, table.Evaluate(b, out _), 1e-9);
        Assert.Equal(5 * 20, calls);
    }

    [Fact]
    public void Shortcuts_give_the_same_bits_in_any_order_and_on_any_thread_and_allocate_nothing() => Seeded.ForAll(6, random =>
        {
            var data = new Dataset([.. Pointings(random), .. Assorted(random).Surveys]);
            RateModel model = ModelOf(data, [.. AnyTerms(random), "overdispersed"]);
            double[][] thetas = [.. Enumerable.Range(0, 60).Select(_ => Anywhere(model, random))];
            ILogDensity inOrder = model.LikelihoodOf(data.Surveys),
                backwards = model.LikelihoodOf(data.Surveys);
            Assert.Equal(
                thetas.Select(theta => inOrder.At(theta)),
                Workers.Map(thetas.Length, 3, i => backwards.At(thetas[^(i + 1)])).AsEnumerable().Reverse()
            );

            var gradient = new double[thetas[0].Length];
            long before = GC.GetAllocatedBytesForCurrentThread();
            inOrder.Evaluate(thetas[^1], gradient);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        });

    [Fact]
    public void Gradients_of_pooled_groups_match_differences() => Seeded.ForAll(12, random =>
        {
            var data = new Dataset(Pointings(random));
            RateModel model = ModelOf(data, [.. AnyTerms(random), "overdispersed"]);
            Close.Gradient(model.LikelihoodOf(data.Surveys), AnyTheta(model, random));
        });

    // The ends of the search, of the default prior and of each shortcut's range, and all between.
    private static double AnyIndex(RandomStream random) =>
        random.Flip() ? random.Pick(1e-3, 0.1, 2.5, 5, FluxGrid.Steepest, 30) : random.Between(0.1, random.Pick(3, 6, 30));

    private static double[] Anywhere(RateModel model, RandomStream random) =>
        [
            .. model.Parameters.Select(parameter =>
                parameter.Name switch
                {
                    "a" => random.Pick(random.Between(-7, 21), random.Between(-100, 100)),
                    "b" or "b_bright" => random.Next(20) == 0 ? 45 : AnyIndex(random),
                    "s_break" => random.Between(-6, 8),
                    "scatter" => random.Pick(0, 1e-6, random.Between(0, 3), random.Between(0, 3), 100),
                    _ => random.Between(-2, 2),
                }
            ),
        ];

    // Groups that every term treats alike. Sometimes they are all equal, so that their errors cannot cancel.
    private static Survey[] Pointings(RandomStream random)
    {
        Survey kind = Assorted(random, surveys: 1).Surveys[0] with { Group = null, Bursts = [] };
        double spread = random.Pick(0, 1.5, 3);
        return
        [
            .. Enumerable
                .Range(0, PooledGroups.FewestGroups)
                .Select(i =>
                    kind with
                    {
                        Name = $"P{i}",
                        TimeHours = 100 * Math.Exp(2 * random.Between(-spread, spread)),
                        Threshold = kind.Threshold * Math.Exp(random.Between(-spread, spread)),
                        UnlistedBursts = random.Pick(0, 0, 0, 1, 2, 40),
                    }
                ),
        ];
    }

    // Found holds the slopes, and then the value.
    private static void AssertSum(IEnumerable<ILogDensity> terms, double[] theta, double[] found, double tolerance)
    {
        double[] sums = new double[found.Length],
            sizes = new double[found.Length],
            term = new double[found.Length];
        foreach (ILogDensity density in terms)
        {
            term[^1] = density.Evaluate(theta, term.AsSpan(..^1));
            for (int k = 0; k < term.Length; k++)
            {
                sums[k] += term[k];
                sizes[k] += 1 + Math.Abs(term[^1]) + Math.Abs(term[k]);
            }
        }

        for (int k = 0; k < found.Length; k++)
            Assert.Equal(sums[k], found[k], tolerance * sizes[k]);
    }

    // ln ∫ f dx and its slopes, by the trapezoid rule in u, with x = start + ln(1 + e^u) / 4.
    private static double[] FineIntegral(BrokenShape shape, double start)
    {
        var totals = new double[ShapeRows.Count];
        double reference = shape.At(start).Value;
        for (double u = -30; u < 1400; u += 0.5)
        {
            LogValue log = shape.At(start + (u > 40 ? u : Math.Log(1 + Math.Exp(u))) / 4);
            double term = Math.Exp(log.Value - reference) / (1 + Math.Exp(-u)) / 8;
            totals[0] += term;
            totals[1] += term * log.ByIndex;
            totals[2] += term * log.ByBright;
            totals[3] += term * log.ByBreak;
        }

        return [reference + Math.Log(totals[0]), .. totals[1..].Select(total => total / totals[0])];
    }
}
