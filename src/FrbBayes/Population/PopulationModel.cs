using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Modelling.Terms;
using FrbBayes.Population.Findings;
using FrbBayes.Population.Forecasts;
using FrbBayes.Population.Integrals;
using FrbBayes.Population.Likelihoods;
using FrbBayes.Population.Physics;

namespace FrbBayes.Population;

/// <summary>The model of James et al. (2022), on one set of surveys.</summary>
internal sealed class PopulationModel : IModel
{
    // The grids' small errors add up over the bursts, while the posterior narrows. From this many on, they are twice as fine.
    private const int BurstsForFinerGrids = 1000;

    private readonly PopulationTerms terms;
    private readonly PopulationLikelihood likelihood;

    private PopulationModel(PopulationTerms terms, Dataset data, int? fineness = null)
    {
        this.terms = terms;
        Data = data;
        fineness ??= data.Size.Bursts < BurstsForFinerGrids ? 1 : 2;
        likelihood = new PopulationLikelihood(terms.CountLaw, data.Surveys, fineness.Value);
        SurveyGroups = SurveyGroup.Of(data.Surveys);
        Groups = [.. SurveyGroups.Select((group, index) => group.AsGroup(index))];
        Findings = new PopulationFindings(terms, data, likelihood);
    }

    /// <summary>With each survey's dm_mw settled.</summary>
    public Dataset Data { get; }

    Observations IModel.Data => Data;

    public ModelParameters Parameters => terms.Parameters;

    public IReadOnlyList<Group> Groups { get; }

    public CountLaw CountLaw => terms.CountLaw;

    public IFindings Findings { get; }

    // The chains' draws are nearly independent, so these give over 2,000 effective ones.
    public double ShareOfDefaultDraws => 0.25;

    public Problem Problem =>
        field ??= new Problem(Parameters, Parameters.Priors, likelihood.LogLikelihood)
        {
            Start = Start(),
            IsCostly = true,
            Vanishing = Parameters.IsFree(Parameters.Rate) && Data.TimedBursts == 0 ? Parameters.Rate : null,
        };

    private SurveyGroup[] SurveyGroups { get; }

    public static PopulationModel Of(Dataset data, ModelChoice choice, AnalysisSettings settings)
    {
        var problems = new Problems();
        if (settings.Pivot != 1)
            problems.Add($"{PopulationTerms.RateName} has no pivot: it counts bursts above 10³⁹ erg. Leave out --pivot.");
        if (!data.IsTimed && settings.RatesAt.Count > 0)
            problems.Add("--rate-at needs a survey with a known time. Give one a time, or leave the option out.");
        Dataset settled = PopulationRules.Settle(data, PopulationTerms.LeastHaloDm(choice), problems);
        return new PopulationModel(new PopulationTerms(choice, data.IsTimed, problems), settled);
    }

    public ILogDensity LikelihoodOf(Group group)
    {
        var own = new PopulationLikelihood(CountLaw, SurveyGroups[group.Index].Surveys, likelihood.Fineness);
        return new Problem(Parameters, Parameters.Priors, own.LogLikelihood) { Start = Problem.Start }.LogLikelihood;
    }

    public IModel Without(Group group) =>
        new PopulationModel(terms, Data.With([.. Data.Surveys.Where(survey => !survey.IsIn(group.Name))]), likelihood.Fineness);

    public IModel On(Observations simulated) => new PopulationModel(terms, (Dataset)simulated);

    /// <summary>Per sky per day, of fluences as they arrive at 1400 MHz.</summary>
    public double LogRateAbove(ReadOnlySpan<double> theta, double flux)
    {
        Universe universe = PopulationTerms.UniverseAt(theta);
        var cosmology = new Cosmology(universe);
        var energies = new EnergyLaw(universe);
        RedshiftGrid grid = RedshiftGrid.For(feedback: 1, fineness: 1);
        double LogAbove(Shell shell) =>
            energies.LogAbove(cosmology.LogErgPerJyMs(shell) + Math.Log(flux) - energies.LogCutOffErg);
        double perYearSr =
            grid.Shells.Zip(grid.Widths, (shell, dz) => dz * Math.Exp(cosmology.LogSources(shell) + LogAbove(shell))).Sum();
        return theta[PopulationTerms.LogRate] + Math.Log(perYearSr * 4 * Math.PI / Sighting.DaysPerYear);
    }

    public T[] Predict<T>(IReadOnlyList<Group> groups, Draws draws, Func<int, CountForecast, T> summarise)
    {
        double[][] expected = Expected([.. groups.Select(group => SurveyGroups[group.Index].Surveys)], draws);
        return Workers.Map(groups.Count, draws.Threads, g =>
            summarise(g, new CountLawForecast(CountLaw, draws.Thetas, expected[g]))
        );
    }

    public IPlan Plan(Observations planned)
    {
        var problems = new Problems();
        Dataset plan = PlannedSurveys.Check(planned, Data, Parameters.HasRate, problems);
        return new PopulationPlan(this, Settle(plan, problems).Surveys);
    }

    public ISimulator Simulator(AnalysisSettings settings) => new PopulationSimulator(terms, Data, settings.SimulatedFluxError);

    /// <summary>Other surveys, checked as the data were.</summary>
    public Dataset Settle(Dataset other, Problems problems)
    {
        Dataset settled = PopulationRules.Settle(other, Parameters.PriorOf(terms.Halo).Support.Low, problems);
        problems.ThrowIfAny();
        return settled;
    }

    /// <summary>The bursts that each set of surveys expects in its known time, at each draw.</summary>
    public double[][] Expected(IReadOnlyList<IReadOnlyList<Survey>> sets, Draws draws)
    {
        (int Set, Survey Survey)[] timed =
            [.. sets.SelectMany((set, i) => set.Where(own => own.IsTimed).Select(own => (i, own with { Bursts = [] })))];
        double[][] expected = [.. sets.Select(_ => new double[draws.Thetas.Length])];
        if (timed.Length == 0)
            return expected;

        var empty = new PopulationLikelihood(CountLaw, [.. timed.Select(pair => pair.Survey)]);
        Universe[] universes = RedshiftEstimates.UniversesAt(draws.Thetas);
        double[][] detected = Workers.Map(universes.Length, draws.Threads, draw => empty.Detected(universes[draw]));
        foreach ((int draw, double[] theta) in draws.Thetas.Index())
        {
            for (int i = 0; i < timed.Length; i++)
                expected[timed[i].Set][draw] += Math.Exp(theta[PopulationTerms.LogRate]) * detected[draw % universes.Length][i];
        }

        return expected;
    }

    // The halo leaves every burst some DM, and the rate gives about the bursts that were seen.
    private double[] Start()
    {
        double[] theta = Parameters.Start();
        double leastHalo = Parameters.PriorOf(terms.Halo).Support.Low;
        double roomyHalo = (leastHalo + likelihood.Bursts.Min(burst => burst.ExcessDm)) / 2 ?? double.PositiveInfinity;
        theta[terms.Halo.Index] = Math.Min(theta[terms.Halo.Index], roomyHalo);
        double exposure = likelihood.Detected(PopulationTerms.UniverseAt(theta)).Where((_, i) => Data.Surveys[i].IsTimed).Sum();
        if (Parameters.IsFree(Parameters.Rate) && Ranges.IsPositive(exposure))
            theta[PopulationTerms.LogRate] = Math.Log((Data.TimedBursts + 0.5) / exposure);
        return theta;
    }
}
