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

    public IReadOnlyList<Group> Groups => field ??= [.. SurveyGroups.Select(Describe)];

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
        if (planned is not Dataset { Surveys: var surveys } plan || plan.Unit != data.Unit)
            throw new InputException($"A plan for these data must be of surveys, with thresholds in {data.UnitLabel}.");

        var problems = new Problems();
        if (!Parameters.HasRate)
            problems.Add("A plan needs the rate, and no survey in the data has a known time. Add one that has.");
        foreach (Survey survey in surveys.Where(survey => !survey.IsTimed))
            problems.Add($"The planned survey {survey.Name.Quoted()} has an unknown time. Give it one.");
        problems.AddRange(rates.Lacks(surveys).Select(lack => $"In the planned surveys: {lack}"));
        problems.ThrowIfAny();
        return new PlannedSurveys(this, surveys);
    }

    public ISimulator Simulator(AnalysisSettings settings) => new Simulator(rates, data, settings.SimulatedFluxError);

    private static Group Describe(SurveyGroup group, int index) =>
        new(index, group.Name, group.IsTimed, group.IsTimed ? group.TimedBursts : group.Surveys.Sum(survey => survey.BurstCount));

    private sealed class PlannedSurveys(SkyModel model, IReadOnlyList<Survey> surveys) : IPlan
    {
        public IReadOnlyList<PlannedRow> Rows { get; } =
        [.. surveys.Select(survey => new PlannedRow(survey.Name, survey.TimeHours!.Value))];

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
