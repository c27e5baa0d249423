using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Analyses.Calibrate;

/// <summary>
/// Simulation-based calibration (Talts et al. 2018): if the truth is drawn from the prior, its rank among a correct
/// sampler's draws is uniform. Replicates without bursts have a posterior like any other, and are kept.
/// </summary>
internal sealed class RankExperiment : Experiment
{
    public const int RankedDraws = 99;

    // A verdict that cried wolf one time in twenty would be ignored.
    private const double FalseAlarmRate = 0.01;
    private const double MostExpectedBursts = 1e6;
    private readonly IModel model;
    private readonly ISimulator simulator;

    public RankExperiment(Study study, ModelChoice choice)
        : base(study)
    {
        study.RequirePosterior("--sbc");
        model = study.ModelOf(choice);
        study.Warn(UnusedOptions.OfSampler(study.Settings, model));
        study.Warn(UnusedOptions.OfBootstrap(study.Settings, "--sbc"));
        simulator = model.Simulator(study.Settings);
        Validate();
    }

    public override IReadOnlyList<IModel> Models => [model];

    public override RankResult Report(IReadOnlyList<Replicate> replicates)
    {
        IReadOnlyDictionary<string, ReplicateFit>[] fits = FitsOf(replicates, 0);
        if (fits.Length == 0)
        {
            throw new InferenceException(
                "No replicate's posterior could be computed. Narrow the priors, or choose another sampler."
            );
        }

        if (fits.Length < replicates.Count)
        {
            Study.Warn(
                "failed-replicates",
                $"{Prose.Count(replicates.Count - fits.Length, "posterior")} could not be computed, which can bias the "
                    + "ranks. Choose another sampler."
            );
        }

        var reference = new RankUniformity(fits.Length, RankedDraws + 1, Study.Random(Purpose.Ranks));
        double alarm = FalseAlarmRate / model.Parameters.Free.Count;
        IReadOnlyDictionary<string, RankSummary> ranks = model.Parameters.Free.ByName(parameter =>
        {
            int[] own = [.. fits.Select(fit => fit[parameter.Name].Rank!.Value)];
            double p = reference.PValue(own);
            return new RankSummary
            {
                Counts = [.. Enumerable.Range(0, RankedDraws + 1).Select(rank => own.AsSpan().Count(rank))],
                EcdfDifference = reference.Deviations(own),
                PValue = p,
                Uniform = p >= alarm,
            };
        });
        return new RankResult(Study, model.Parameters.DescribePriors(), ranks)
        {
            Sampler = Posterior.SamplerFor(Study.Settings.Sampler, model.Parameters.Free.Count).Name,
            Replicates = replicates.Count,
            Fitted = fits.Length,
            NoDetections = replicates.Count(replicate => replicate.Bursts == 0),
            Band = reference.Band(1 - alarm),
        };
    }

    protected override Replicate Compute(int index, AnalysisSettings settings)
    {
        RandomStream random = Study.Random(settings.Seed!.Value, Purpose.Simulation);
        double[] truth = DrawTruth(random);
        Observations simulated = simulator.Draw(truth, random);
        IReadOnlyDictionary<string, ReplicateFit> Rank()
        {
            // Thinning leaves draws that are nearly independent, as uniform ranks require.
            double[][] draws = Posteriors.Refit(model.On(simulated), settings).Thetas(RankedDraws);

            // A circle is cut where the prior's is, as the truth was drawn.
            static double Placed(Parameter p, double value) => value + p.TurnsToward(value, p.Domain.Low + p.Domain.Width / 2);
            return model.Parameters.Free.ByName(p => new ReplicateFit
            {
                Rank = draws.Count(draw => Placed(p, draw[p.Index]) < truth[p.Index]),
            });
        }

        return new Replicate(index, simulated.Size.Bursts, [Attempt(Rank)]);
    }

    private double[] DrawTruth(RandomStream random) =>
        [.. model.Parameters.Select(p => p.Working(model.Parameters.PriorOf(p).Quantile(random.NextDouble())))];

    private void Validate()
    {
        if (Study.Settings.Truth.Count > 0)
        {
            throw new InputException(
                "--sbc draws each truth from the prior. Leave out --truth, or fix the parameter with --prior."
            );
        }

        if (!model.Parameters.IsProper || model.Parameters.Free.Count == 0)
        {
            throw new InputException(
                "--sbc draws each truth from the prior, so it needs a free parameter, and finite bounds on every flat prior."
            );
        }

        if ((long?)Study.Settings.Draws * Study.Settings.Chains < RankedDraws)
            throw new InputException($"--sbc ranks the truth among {RankedDraws} draws. Raise --draws.");

        RandomStream random = Study.Random(Purpose.Simulation);
        double most = Enumerable.Range(0, 1000).Max(_ => simulator.ExpectedBursts(DrawTruth(random)));
        if (!(most <= MostExpectedBursts))
        {
            throw new InputException(
                $"This prior is too wide for --sbc: a replicate drawn from it can hold {most.Show(2)} bursts. Narrow it to "
                    + $"what you believe{NarrowerPriors()}."
            );
        }
    }

    // Within two standard errors of the fit, a replicate holds about as many bursts as the data do.
    private string NarrowerPriors()
    {
        var maximum = new MaximumLikelihood(model.Problem);
        List<string> options = [];
        foreach (Parameter parameter in model.Parameters.Free)
        {
            if (!maximum.IsComplete || maximum.StandardError(parameter) is not { } error)
                continue;
            double estimate = maximum.Theta[parameter.Index];
            Interval near = new Interval(estimate - 2 * error, estimate + 2 * error).Map(parameter.Natural);
            string kind = parameter.IsLogarithmic ? "LogUniform" : "Uniform";
            options.Add($"--prior \"{parameter.Name} = {kind}{near.Map(parameter.Domain.Clamp).Show(2)}\"");
        }

        return options.Count > 0
            ? $", such as {string.Join(' ', options)}"
            : $", starting with {model.Parameters.Rate.Name} and then any index";
    }
}
