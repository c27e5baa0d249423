using FrbBayes.Inference.Evidence;
using FrbBayes.Inference.Optimisation;
using FrbBayes.Inference.Priors;
using FrbBayes.Inference.Quadrature;
using FrbBayes.Inference.Samplers;
using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Fitting;

/// <summary>
/// A problem's posterior. Making one finds its modes. The draws, the marginals and the evidence are each computed when first
/// asked for, so that a caller pays only for what it reads.
/// </summary>
public sealed class Posterior
{
    /// <summary>Quadrature takes no more free parameters than this.</summary>
    public const int MostExactParameters = Lattice.MaxDimension;

    // About the calls that chains and bridge sampling would take instead.
    private const int MostCostlyNodes = 50_000;

    // One for each thousandth of the mass.
    private const int NodesShown = 1000;

    private readonly Landscape? landscape;
    private readonly Dictionary<int, MarginalPosterior> marginals = [];
    private readonly Lazy<ISampler> sampler;
    private readonly Lazy<Patchwork?> quadrature;
    private readonly Lazy<ImportanceSample> guide;
    private readonly Lazy<Chains> chains;
    private readonly Lazy<LogEvidence?> integral;

    /// <summary>Searches the posterior for its modes.</summary>
    public Posterior(Problem problem, FitSettings settings)
    {
        settings.Validate();
        Settings = settings;
        ISampler asked = SamplerFor(settings.Sampler, problem.Free.Count);
        Problem = problem = problem.Free.Any(problem.Wraps) ? CentredOnItsMass(problem) : problem;
        Density = problem.Times(problem.LogLikelihood);
        landscape = Density.Dimension == 0 ? null : Explore(problem, Density, settings.Search);

        // Left to choose, it turns to NUTS if the posterior is too irregular for quadrature.
        sampler = new(() => asked == Sampler.Exact && landscape is not null && Quadrature is null ? Sampler.Nuts : asked);
        guide = new(FitGuide);
        quadrature = new(Integrate);
        chains = new(Sample);
        integral = new(Weigh);
        foreach ((int coordinate, Parameter parameter) in problem.Free.Index())
            marginals[parameter.Index] = new MarginalPosterior(this, parameter, coordinate);
    }

    /// <summary>What it is the posterior of. A circular parameter's domain is the turn that is centred on its mass.</summary>
    public Problem Problem { get; }

    /// <summary>How it is computed.</summary>
    public FitSettings Settings { get; }

    /// <summary>The density that is sampled, over unconstrained coordinates.</summary>
    public PosteriorDensity Density { get; }

    /// <summary>The sampler's name.</summary>
    public string SamplerName => sampler.Value.Name;

    /// <summary>Whether quantiles and moments come from quadrature rather than from the draws.</summary>
    public bool IsExact => sampler.Value == Sampler.Exact;

    /// <summary>Whether the integral comes from quadrature, as it can under any sampler.</summary>
    public bool HasQuadrature => Quadrature is not null;

    /// <summary>The draws, in the coordinates of <see cref="Density"/>.</summary>
    public Chains Chains => chains.Value;

    /// <summary>ln ∫ likelihood × prior. Its differences mean something even under an improper prior.</summary>
    public LogEvidence? LogIntegral => integral.Value;

    /// <summary>ln of the marginal likelihood; null under an improper prior, or with too few draws.</summary>
    public LogEvidence? Evidence => Problem.IsProper ? LogIntegral : null;

    /// <summary>"quadrature" or "bridge"; null without an evidence.</summary>
    public string? EvidenceMethod =>
        Evidence is null ? null
        : Quadrature is null && Density.Dimension > 0 ? "bridge"
        : "quadrature";

    /// <summary>θ at each mode, heaviest first.</summary>
    public IReadOnlyList<double[]> Peaks =>
        landscape is null ? [] : [.. landscape.Modes.Select(mode => Density.Constrain(mode.Mode))];

    internal Landscape Landscape => landscape!;

    /// <summary>A mixture shaped like the posterior, with weighted draws from it.</summary>
    internal ImportanceSample Guide => guide.Value;

    /// <summary>Null where there is none.</summary>
    internal Patchwork? Quadrature => quadrature.Value;

    /// <summary>One free parameter's marginal.</summary>
    public MarginalPosterior this[Parameter parameter] =>
        marginals.GetValueOrDefault(parameter.Index)
        ?? throw new KeyNotFoundException($"'{parameter.Name}' is not a free parameter.");

    /// <summary>The same, by name.</summary>
    public MarginalPosterior this[string name] => this[Problem[name]];

    /// <summary>The sampler that a method stands for, with so many free parameters.</summary>
    public static ISampler SamplerFor(PosteriorMethod method, int freeParameters) =>
        method switch
        {
            _ when freeParameters == 0 => Sampler.Exact,
            PosteriorMethod.Exact when freeParameters > MostExactParameters => throw new InferenceException(
                $"Quadrature takes up to {MostExactParameters} free parameters, not {freeParameters}. Fix some, or use NUTS."
            ),
            PosteriorMethod.Hmc => Sampler.Hmc,
            PosteriorMethod.Metropolis => Sampler.Metropolis,
            PosteriorMethod.Nuts => Sampler.Nuts,
            _ => freeParameters <= MostExactParameters ? Sampler.Exact : Sampler.Nuts,
        };

    /// <summary>θ at each free parameter's median.</summary>
    public double[] Centre() =>
        [.. Problem.Parameters.Select(p => Problem.IsFree(p) ? p.Working(this[p].Median) : Problem.Start[p.Index])];

    /// <summary>θ at one draw, counting through the chains in turn.</summary>
    public double[] Theta(int draw) => Density.Constrain(Chains.Point(draw));

    /// <summary>θ at up to <paramref name="most"/> draws, evenly spaced through the chains.</summary>
    public double[][] Thetas(int most) => [.. Chains.Thinned(most).Select(Theta)];

    /// <summary>
    /// What the sampler did, by the place of a draw, under ArviZ's names: lp, energy, acceptance_rate, n_steps, tree_depth,
    /// diverging (0 or 1) and step_size.
    /// </summary>
    public IReadOnlyDictionary<string, Func<int, double>> SamplerStatistics()
    {
        double LogDensityAt(int draw) => Density.LogDensityAt(Chains.Point(draw));
        double[] logDensities = Workers.Map(Chains.Total, Settings.Threads, LogDensityAt);
        Transition[] steps = Chains.Transitions;
        return new OrderedDictionary<string, Func<int, double>>
        {
            ["lp"] = draw => logDensities[draw],
            ["energy"] = draw => steps[draw].KineticEnergy - logDensities[draw],
            ["acceptance_rate"] = draw => steps[draw].Acceptance,
            ["n_steps"] = draw => steps[draw].Evaluations,
            ["tree_depth"] = draw => steps[draw].TreeDepth,
            ["diverging"] = draw => steps[draw].Outcome == Outcome.Divergent ? 1 : 0,
            ["step_size"] = draw => Chains.Tunings[draw / Chains.DrawsPerChain]?.StepSize ?? 1,
        };
    }

    /// <summary>Maximum likelihood, climbing from the posterior's modes as well as from the problem's own starts.</summary>
    public MaximumLikelihood Maximise() => new(Problem, Peaks, Settings.Threads);

    /// <summary>Summarises every free parameter, and checks the whole.</summary>
    public PosteriorReport Report() => new(this);

    private Landscape Explore(Problem problem, PosteriorDensity density, SearchOptions options)
    {
        double[] start = density.Unconstrain([.. problem.Start]);
        List<double[]> starts = [start, .. problem.Starts.Select(density.Unconstrain)];
        if (problem.IsCostly && !Settings.CrossChecks)
            options = SearchOptions.CostlyRefit;
        if (problem.StartsAreComplete)
            options = options.WithoutRandomClimbs();

        // A parameter's own starts come from the data, which a wide prior's quantiles can step over.
        foreach ((int coordinate, Parameter parameter) in options.FewestClimbs > 0 ? problem.Free.Index() : [])
        {
            foreach (double value in parameter.Starts.Skip(1))
            {
                double[] moved = [.. start];
                moved[coordinate] = density.MapOf(coordinate).Invert(value);
                starts.Add(moved);
            }
        }

        return Landscape.Explore(density, starts, options, SamplerSeed, Settings.Threads);
    }

    // A first search shows where on each circle the mass lies, so that the circle can be cut open elsewhere.
    private Problem CentredOnItsMass(Problem problem)
    {
        PosteriorDensity density = problem.Times(problem.LogLikelihood);
        Laplace[] modes = Explore(problem, density, Settings.Search with { Tempering = null }).Modes;
        double[] shares = new Weights(Array.ConvertAll(modes, mode => mode.LogMass)).Shares;
        return problem.CentredOn(Array.ConvertAll(modes, mode => density.Constrain(mode.Mode)), shares);
    }

    // One of many refits of a costly model takes no pilot runs and no second try.
    private bool IsHurried => Problem.IsCostly && !Settings.CrossChecks;

    // Saved calibrations depend on these two numbers.
    private long SamplerSeed => RandomStream.Derive(Settings.Seed, 0);

    private long BridgeSeed => RandomStream.Derive(Settings.Seed, 2);

    private Patchwork? Integrate()
    {
        bool canGiveWay = Settings.Sampler != PosteriorMethod.Exact && Problem.IsProper;
        int mostNodes = canGiveWay && Problem.IsCostly ? MostCostlyNodes : Lattice.MostNodes;
        try
        {
            return Density.Dimension is > 0 and <= MostExactParameters ? new Patchwork(Landscape, null, mostNodes) : null;
        }
        catch (InferenceException) when (canGiveWay)
        {
            // Bridge sampling takes over. Under an improper prior the failure stands: the draws would mean nothing.
            return null;
        }
    }

    // Where there is a quadrature, its nodes show the mixture all the mass. An improper posterior is refused by it here, rather
    // than after a sampler has wandered in it.
    private ImportanceSample FitGuide()
    {
        double[][] nodes = Quadrature?.Nodes().Resampled(NodesShown, new RandomStream(seed: 0)).Points ?? [];
        return IsHurried ? MixtureFit.Of(Landscape, nodes, Settings.Threads) : Guides.For(Landscape, nodes, Settings.Threads);
    }

    private Chains Sample()
    {
        var run = new SamplerSettings
        {
            Chains = Settings.Chains,
            Draws = Settings.DrawsPerChain,
            Warmup = Settings.Warmup,
            TargetAcceptance = Settings.TargetAcceptance,
            Threads = Settings.Threads,
            Seed = SamplerSeed,
            Advance = Settings.Advance,
            IsHurried = IsHurried,
        };
        if (Density.Dimension == 0)
            return new Chains(0, run.Chains, run.Draws);
        if (sampler.Value is not MarkovSampler markov)
            return LatticeSampler.Sample(Quadrature!, run);
        return markov.Sample(Landscape, Guide, run);
    }

    private LogEvidence? Weigh()
    {
        if (Density.Dimension == 0)
            return new LogEvidence(Density.Evaluate([], []), 0);
        if (Quadrature is { } exact)
            return new LogEvidence(exact.LogIntegral, exact.Error);
        Mixture? mixture = Chains.HaveJumps ? Guide.Mixture : null;
        return BridgeSampling.Estimate(Density, mixture, Chains, new RandomStream(BridgeSeed), Settings.Threads);
    }
}
