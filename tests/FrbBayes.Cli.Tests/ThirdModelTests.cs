using FrbBayes.Analyses.Check;
using FrbBayes.Analyses.Common;
using FrbBayes.Analyses.Fit;
using FrbBayes.Files;
using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Modelling;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Modelling.Terms;
using FrbBayes.Reporting;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Cli.Tests;

/// <summary>A model that the product has never heard of is picked, fitted, checked and shown through the seam alone.</summary>
public class ThirdModelTests
{
    private static readonly Dataset Paper = DataFiles.Read(DataFiles.Lawrence2017);
    private static readonly IModelKind[] Kinds = [.. Analysis.Models, new FlatKind()];
    private static readonly ModelChoice Default = PriorFiles.Read().Choice with { Name = "default" };

    private static readonly ModelChoice Flat = Default
        .With("boost", Prior.Fixed(3))
        .With("per_group", Prior.LogUniform(1e-3, 1e3)) with
    {
        Name = "flat",
    };

    [Fact]
    public void The_priors_pick_it_on_the_same_data_and_two_models_are_not_compared()
    {
        Assert.Same(Kinds[0], Kinds.Pick(Paper, [Default]));
        Assert.Same(Kinds[^1], Kinds.Pick(Paper, [Flat]));
        Assert.Contains("cannot be compared", Assert.Throws<InputException>(() => Kinds.Pick(Paper, [Default, Flat])).Message);
    }

    [Fact]
    public void Its_rate_tests_and_derived_results_reach_the_pages()
    {
        FitResult fit = FitAnalysis.Run(NewStudy(), Flat);
        Page page = Page.Of(fit);
        Assert.Same(Kinds[^1], fit.ModelKind);
        Assert.Equal(15.0 / 12 / 3, fit.Mle.Parameters["per_group"].Estimate!.Value, 1e-6);
        Assert.Matches(@"^The rate is 0\.4\d.* bursts in each group", page.Answer[0]);
        Assert.Equal("A result of its own.", page.Answer[1]);
        Assert.Contains(page.Tables, table => table.Caption == "Its own table");
        Assert.EndsWith(
            "The DMs fail (p = 0.00010). The priors fix boost: try leaving it free. Or try --prior other.",
            fit.Warnings.Single(warning => warning.Code == "misfit").Message
        );

        Page check = Page.Of(CheckAnalysis.Run(NewStudy(), Flat));
        Assert.Contains("The DMs fail (p = 0.00010).", check.Answer);
        Assert.Equal("Its own table", check.Tables[^1].Caption);
    }

    [Fact]
    public void Without_a_report_of_its_own_it_is_not_given_that_of_another_model_of_the_same_data()
    {
        FitResult fit = FitAnalysis.Run(NewStudy(), Flat);
        Assert.Contains("the flat model", Assert.Throws<NotSupportedException>(() => Report.Render(fit)).Message);
    }

    private static Study NewStudy() =>
        new(Paper, Kinds.Pick(Paper, [Flat]), new AnalysisSettings { Seed = 1, Sampler = PosteriorMethod.Exact });

    private sealed class FlatKind : IModelKind
    {
        public string Name => "the flat model";

        public IReadOnlyList<string> ParameterNames => ["boost", RateName];

        public string RateName => "per_group";

        public bool Serves(Observations data, ModelChoice choice) => data is Dataset && choice.Priors.ContainsKey(RateName);

        public IReadOnlyList<string> AlternativesFor(Observations data) => [];

        public IModel Make(Observations data, ModelChoice choice, AnalysisSettings settings)
        {
            var list = new ParameterList(choice);
            list.Add(new Parameter("boost", "a factor on the rate"));
            Parameter rate = list.Add(
                new Parameter(RateName, "bursts in each group") { Domain = Interval.Positive, IsLogarithmic = true }
            );
            IReadOnlyList<Survey> surveys = ((Dataset)data).Surveys;
            Group[] groups = [.. surveys.Select((survey, i) => new Group(i, survey.Name, true, survey.BurstCount))];
            return new FlatModel(data, new ModelParameters(list, rate, hasRate: true, new()), groups);
        }
    }

    /// <summary>Every group expects boost × per_group bursts. The rate is not the first parameter.</summary>
    private sealed record FlatModel(Observations Data, ModelParameters Parameters, IReadOnlyList<Group> Groups)
        : IModel,
            IFindings,
            ILogDensity
    {
        private static readonly DerivedResult Own = new("value")
        {
            Sentences = ["A result of its own."],
            Table = new("Its own table", ["name", "value"], [["x", "1"]]),
        };

        public CountLaw CountLaw { get; } = new PoissonCounts();

        public Problem Problem => new(Parameters, Parameters.Priors, this);

        public IFindings Findings => this;

        public int Dimension => 2;

        public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
        {
            double expected = point[0] * Math.Exp(point[1]);
            int bursts = Groups.Sum(group => group.Bursts);
            gradient[1] = bursts - Groups.Count * expected;
            gradient[0] = gradient[1] / point[0];
            return bursts * Math.Log(expected) - Groups.Count * expected;
        }

        public ILogDensity LikelihoodOf(Group group) => this with { Groups = [group] };

        public IModel Without(Group group) => this with { Groups = [.. Groups.Except([group])] };

        public T[] Predict<T>(IReadOnlyList<Group> groups, Draws draws, Func<int, CountForecast, T> summarise)
        {
            double[] expected = [.. draws.Thetas.Select(theta => theta[0] * Math.Exp(theta[1]))];
            return [.. groups.Select((_, g) => summarise(g, new CountLawForecast(CountLaw, draws.Thetas, expected)))];
        }

        public IEnumerable<Warning> OfData() => [];

        public IEnumerable<Unconstrained> Unconstrained(double[]? estimate) => [];

        public IReadOnlyList<ModelTest> Tests(double[] theta, Numerics.RandomStream random) =>
            [new("The DMs pass", "The DMs fail", [new(1e-4)]) { Cures = [new("--prior other")] }];

        public IReadOnlyList<DerivedResult> DeriveForFit(Fitted fit, MleSummary mle) => [Own];

        public IReadOnlyList<DerivedResult> DeriveForCheck(Fitted fit) => [Own];

        public IModel On(Observations simulated) => throw new NotSupportedException();

        public double LogRateAbove(ReadOnlySpan<double> theta, double flux) => throw new NotSupportedException();

        public IPlan Plan(Observations planned) => throw new NotSupportedException();

        public ISimulator Simulator(AnalysisSettings settings) => throw new NotSupportedException();
    }
}
