using FrbBayes.Inference.Diagnostics;
using FrbBayes.Inference.Evidence;
using FrbBayes.Inference.Optimisation;
using FrbBayes.Inference.Priors;
using FrbBayes.Inference.Quadrature;
using FrbBayes.Inference.Samplers;
using FrbBayes.Model;
using MathNet.Numerics.Statistics;

namespace FrbBayes.Fitting;

/// <summary>
/// One model's posterior on one set of surveys. Draws, marginals and the evidence are each computed when first asked for,
/// so an analysis pays only for what it reads.
/// </summary>
internal sealed class Posterior
{
    private const int DefaultDraws = 5000,
        DrawsForSpread = 100_000;
    private readonly Lazy<Laplace> laplace;
    private readonly Lazy<Lattice?> lattice;
    private readonly Lazy<Chains> chains;
    private readonly Lazy<LogEvidence?> integral;
    private readonly Lazy<double[]> logDensities;
    private readonly Dictionary<
        Parameter,
        (Lazy<double[]> Draws, Lazy<SortedDraws> Sorted, Lazy<Marginal> Marginal)
    > byParameter = [];

    /// <param name="model">The terms and priors.</param>
    /// <param name="surveys">The data.</param>
    /// <param name="settings">The method, the run's length and its seed.</param>
    /// <param name="advance">Told of the sampler's progress.</param>
    public Posterior(RateModel model, IReadOnlyList<Survey> surveys, AnalysisSettings settings, Action<double>? advance = null)
    {
        (Model, Surveys, Likelihood) = (model, surveys, model.LikelihoodOf(surveys));
        Density = model.PosteriorOf(Likelihood);
        ISampler sampler = SamplerFor(settings.Sampler, model);
        (SamplerName, IsExact) = (sampler.Name, sampler == Sampler.Exact);
        int draws = DrawsFor(settings);
        SettingsRules.EnforceMemory(settings.Chains, draws, model.Free.Count);

        laplace = new(() => Laplace.Of(Density, Density.Unconstrain(model.Start(surveys))));
        lattice = new(Integrate);
        chains = new(() =>
            Sample(
                sampler,
                new SamplerSettings
                {
                    Chains = settings.Chains,
                    Draws = draws,
                    Warmup = settings.Warmup,
                    TargetAcceptance = settings.TargetAcceptance,
                    Threads = settings.Threads,
                    Seed = RandomStream.Derive(settings.Seed ?? 0, (long)Purpose.Sampler),
                    Start = laplace.Value.Mode,
                    Advance = advance,
                }
            )
        );
        logDensities = new(() =>
            Workers.Map(Chains.Total, settings.Threads, draw =>
                Density.Evaluate(Chains.Point(draw), stackalloc double[Density.Dimension])
            )
        );
        integral = new(() =>
            Density.Dimension == 0 ? new LogEvidence(Density.Evaluate([], []), 0)
            : Lattice is { } exact ? new LogEvidence(exact.LogIntegral, exact.Error)
            : BridgeSampling.Estimate(Density, Chains, Study.Random(settings.Seed ?? 0, Purpose.Bridge))
        );
        foreach ((int coordinate, Parameter parameter) in model.Free.Index())
        {
            Bijection map = Density.MapOf(coordinate);
            byParameter[parameter] = (
                new(() => map.Apply(Chains.Columns[coordinate], parameter.IsLogarithmic)),
                new(() => new SortedDraws(Draws(parameter))),
                new(() =>
                    new Marginal(Lattice.Integrate(Density, laplace.Value, coordinate), u => parameter.Natural(map.Apply(u)))
                )
            );
        }
    }

    public RateModel Model { get; }

    public IReadOnlyList<Survey> Surveys { get; }

    public ILogDensity Likelihood { get; }

    public PosteriorDensity Density { get; }

    public string SamplerName { get; }

    public bool IsExact { get; }

    public Chains Chains => chains.Value;

    /// <summary>The quadrature of the density; null where there is none.</summary>
    public Lattice? Lattice => lattice.Value;

    /// <summary>ln ∫ likelihood × prior. Its differences are meaningful even under an improper prior.</summary>
    public LogEvidence? LogIntegral => integral.Value;

    public LogEvidence? Evidence => Model.IsProper ? LogIntegral : null;

    public string? EvidenceMethod =>
        Evidence is null ? null
        : Lattice is null && Density.Dimension > 0 ? "bridge"
        : "quadrature";

    public static int DrawsFor(AnalysisSettings settings) =>
        settings.Draws ?? DefaultDraws * (settings.Sampler == PosteriorMethod.Metropolis ? 4 : 1);

    /// <summary>In the parameter's own units, chain after chain.</summary>
    public double[] Draws(Parameter parameter) => byParameter[parameter].Draws.Value;

    public SortedDraws Sorted(Parameter parameter) => byParameter[parameter].Sorted.Value;

    public double Quantile(Parameter parameter, double probability) =>
        IsExact ? byParameter[parameter].Marginal.Value.Quantile(probability) : Sorted(parameter).Quantile(probability);

    public double Median(Parameter parameter) => Quantile(parameter, 0.5);

    public Interval EqualTailed(Parameter parameter, double level) => Interval.EqualTailed(p => Quantile(parameter, p), level);

    /// <summary>The standard deviation of the working value: a yardstick that the heavy tail of a does not stretch.</summary>
    public double Spread(Parameter parameter)
    {
        if (IsExact)
            return byParameter[parameter].Marginal.Value.Moments(parameter.Working).StandardDeviation;
        double[] draws = Draws(parameter);
        int stride = 1 + draws.Length / DrawsForSpread;
        return Enumerable.Range(0, draws.Length / stride).Select(i => parameter.Working(draws[i * stride])).StandardDeviation();
    }

    /// <summary>θ at each parameter's median.</summary>
    public double[] Centre() =>
        [
            .. Density
                .Constrain(laplace.Value.Mode)
                .Select((x, i) => Model.Parameters[i] is var p && Model.IsFree(p) ? p.Working(Median(p)) : x),
        ];

    /// <summary>The log density at every draw, as the sampler saw it.</summary>
    public double[] LogDensities => logDensities.Value;

    public double[] Theta(int draw) => Density.Constrain(Chains.Point(draw));

    public double[][] Thetas(int most) => [.. Thinned(most).Select(Theta)];

    /// <summary>The places of up to <paramref name="most"/> draws, evenly spaced through the chains.</summary>
    public IEnumerable<int> Thinned(int most)
    {
        int count = Math.Min(most, Chains.Total);
        return Enumerable.Range(0, count).Select(i => (int)((long)i * Chains.Total / count));
    }

    public ParameterSummary Summarise(Parameter parameter, double level)
    {
        static double? Known(double value) => double.IsFinite(value) ? value : null;
        var convergence = new Convergence(Draws(parameter), Sorted(parameter), Chains.Count);
        Marginal? exact = IsExact ? byParameter[parameter].Marginal.Value : null;
        (double mean, double sd) = exact?.Moments(x => x) ?? (convergence.Mean, convergence.StandardDeviation);
        return new ParameterSummary
        {
            Mean = mean,
            Sd = sd,
            Median = Median(parameter),
            Interval = EqualTailed(parameter, level),
            Hdi = exact?.HighestDensity(level) ?? Sorted(parameter).HighestDensity(level),
            EssBulk = Known(convergence.EssBulk),
            EssTail = Known(convergence.EssTail),
            RHat = Known(convergence.RHat),
            McseMean = Known(convergence.McseMean),
        };
    }

    public static ISampler SamplerFor(PosteriorMethod method, RateModel model) =>
        method switch
        {
            _ when model.Free.Count == 0 => Sampler.Exact,
            PosteriorMethod.Exact when model.Free.Count > Lattice.MaxDimension => throw new InputException(
                $"--sampler exact takes up to {Lattice.MaxDimension} free parameters, and this model has "
                    + $"{Prose.List(model.Free.Select(p => p.Name), 9)}. Fix some, or use --sampler nuts."
            ),
            PosteriorMethod.Hmc => Sampler.Hmc,
            PosteriorMethod.Metropolis => Sampler.Metropolis,
            PosteriorMethod.Nuts => Sampler.Nuts,
            _ => model.Free.Count <= Lattice.MaxDimension ? Sampler.Exact : Sampler.Nuts,
        };

    private Chains Sample(ISampler sampler, SamplerSettings settings) =>
        Density.Dimension == 0 ? new Chains(0, settings.Chains, settings.Draws)
        : IsExact ? LatticeSampler.Sample(Density, Lattice!, settings)
        : sampler.Sample(Density, settings);

    private Lattice? Integrate()
    {
        try
        {
            return Density.Dimension is > 0 and <= Lattice.MaxDimension ? Lattice.Integrate(Density, laplace.Value) : null;
        }
        catch (InferenceException) when (!IsExact && Model.IsProper)
        {
            // Bridge sampling takes over. Under an improper prior the failure stands: the draws would mean nothing.
            return null;
        }
    }
}
