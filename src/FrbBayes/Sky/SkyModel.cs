using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Modelling.Terms;
using FrbBayes.Sky.Findings;
using FrbBayes.Sky.Likelihoods;
using FrbBayes.Sky.Simulation;

namespace FrbBayes.Sky;

/// <summary>The model of Lawrence et al. (2017), with any further terms, on one set of surveys.</summary>
internal sealed class SkyModel(RateModel rates, Dataset data) : IModel
{
    public RateModel Rates => rates;

    public Dataset Data => data;

    Observations IModel.Data => data;

    public ModelParameters Parameters => rates.Parameters;

    public CountLaw CountLaw => rates.Parts.CountLaw;

    public IFindings Findings { get; } = new SkyFindings(rates, data);

    public Problem Problem => field ??= rates.ProblemOf(data.Surveys);

    public IReadOnlyList<Group> Groups => field ??= [.. SurveyGroups.Select((group, index) => group.AsGroup(index))];

    private SurveyGroup[] SurveyGroups => field ??= SurveyGroup.Of(data.Surveys);

    public static SkyModel Of(Dataset data, ModelChoice choice, AnalysisSettings settings)
    {
        var model = new SkyModel(new RateModel(data, choice, settings.Pivot), data);
        if (!model.Parameters.HasRate && settings.RatesAt.Count > 0)
            throw new InputException("--rate-at needs a survey with a known time. Give one a time, or leave the option out.");
        return model;
    }

    public ILogDensity LikelihoodOf(Group group) => rates.LikelihoodOf(SurveyGroups[group.Index].Surveys);

    public IModel Without(Group group) => On(data.With([.. data.Surveys.Where(survey => !survey.IsIn(group.Name))]));

    public IModel On(Observations simulated) => new SkyModel(rates, (Dataset)simulated);

    public double LogRateAbove(ReadOnlySpan<double> theta, double flux) => rates.LogRateAbove(theta, flux);

    public T[] Predict<T>(IReadOnlyList<Group> groups, Draws draws, Func<int, CountForecast, T> summarise)
    {
        IReadOnlyList<Survey>[] sets = [.. groups.Select(group => SurveyGroups[group.Index].Surveys)];
        T Summarise(int place, double[] expected) => summarise(place, new CountLawForecast(CountLaw, draws.Thetas, expected));
        return ExpectedCounts.Summarise(rates, sets, draws.Thetas, draws.Threads, Summarise);
    }

    public IPlan Plan(Observations planned)
    {
        var problems = new Problems();
        IReadOnlyList<Survey> surveys = PlannedSurveys.Check(planned, data, Parameters.HasRate, problems).Surveys;
        problems.AddRange(rates.Lacks(surveys).Select(lack => $"In the planned surveys: {lack}"));
        problems.ThrowIfAny();
        return new SkyPlan(this, surveys);
    }

    public ISimulator Simulator(AnalysisSettings settings) => new Simulator(rates, data, settings.SimulatedFluxError);

    private sealed class SkyPlan(SkyModel model, IReadOnlyList<Survey> surveys) : IPlan
    {
        public IReadOnlyList<PlannedRow> Rows { get; } = PlannedSurveys.RowsOf(surveys);

        public T[] Predict<T>(Draws draws, Func<int, CountForecast, T> summarise)
        {
            T Summarise(int row, double[] expected) =>
                summarise(
                    row,
                    new CountLawForecast(model.CountLaw, draws.Thetas, expected, model.HistoryOf(surveys[row].Group, draws))
                );
            return ExpectedCounts.Summarise(model.Rates, [.. surveys.Chunk(1)], draws.Thetas, draws.Threads, Summarise);
        }
    }
}
