using FrbBayes.Inference.Diagnostics;
using FrbBayes.Inference.Priors;
using FrbBayes.Inference.Quadrature;
using FrbBayes.Inference.Samplers;
using FrbBayes.Model;
using Engine = FrbBayes.Inference.Fitting;

namespace FrbBayes.Fitting;

/// <summary>The engine's posterior for one model on one set of surveys.</summary>
internal sealed class Posterior
{
    public Posterior(RateModel model, IReadOnlyList<Survey> surveys, AnalysisSettings settings, Action<double>? advance = null, bool crossChecks = true)
    {
        if (settings.Sampler == PosteriorMethod.Exact && model.Free.Count > Engine.Posterior.MostExactParameters)
        {
            throw new InputException(
                $"--sampler exact takes up to {Engine.Posterior.MostExactParameters} free parameters, and this model has "
                    + $"{Prose.List(model.Free.Select(p => p.Name), 9)}. Fix some, or use --sampler nuts."
            );
        }

        Model = model;
        Surveys = surveys;
        FitSettings run = settings.ForEngine() with { Advance = advance, CrossChecks = crossChecks };
        SettingsRules.EnforceMemory(settings.Chains, run.DrawsPerChain, model.Free.Count);
        Core = new Engine.Posterior(model.ProblemOf(surveys), run);
    }

    public Engine.Posterior Core { get; }

    public RateModel Model { get; }

    public IReadOnlyList<Survey> Surveys { get; }

    public PosteriorDensity Density => Core.Density;

    public bool IsExact => Core.IsExact;

    public Chains Chains => Core.Chains;

    public Patchwork? Lattice => Core.Quadrature;

    public double[] LogDensities =>
        field ??= Workers.Map(Chains.Total, Core.Settings.Threads, draw => Density.Evaluate(Chains.Point(draw), stackalloc double[Density.Dimension]));

    public double[] Draws(Parameter parameter) => Core[parameter].Draws.ToArray();

    public SortedDraws Sorted(Parameter parameter) => new(Core[parameter].Draws.Span);

    public double Quantile(Parameter parameter, double probability) => Core[parameter].Quantile(probability);

    public double Median(Parameter parameter) => Core[parameter].Median;

    public double Spread(Parameter parameter) => Core[parameter].Spread();

    public double[] Centre() => Core.Centre();

    public double[][] Thetas(int most) => Core.Thetas(most);

    public MaximumLikelihood Maximise() => new(Core.Problem, Core.Peaks, Core.Settings.Threads);
}
