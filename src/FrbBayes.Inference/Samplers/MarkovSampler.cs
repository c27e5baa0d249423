using System.Runtime.CompilerServices;
using FrbBayes.Inference.Diagnostics;
using FrbBayes.Inference.Optimisation;
using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Samplers;

/// <summary>Runs a kernel as parallel chains, each on its own random stream from a dispersed start.</summary>
internal sealed class MarkovSampler(string name, KernelFactory newKernel, bool usesGradients) : ISampler
{
    private const int StepsPerReport = 256;

    // Stan's advice against divergences. It is taken at a fifth of the rate that would count as not converged.
    private const double CautiousAcceptance = 0.99;
    private const double TolerableDivergenceRate = 2e-5;

    // Shorter steps take three or four times as long, and cannot help trajectories that are near their limit already.
    private const int LongTrajectory = 1 << (Chains.MaxTreeDepth - 3);

    // Under a mixture without holes about half of the draws are effective.
    private const double LeastEffectiveShare = 0.1;
    private const int MostDrawsRefitted = 10_000;

    public string Name => name;

    public Chains Sample(ILogDensity density, SamplerSettings settings)
    {
        Landscape landscape = Landscape.Of(density, settings.Start, settings.Seed, settings.Threads);
        return Sample(landscape, Guides.For(landscape, [], settings.Threads), settings);
    }

    public Chains Sample(Landscape landscape, ImportanceSample guide, SamplerSettings settings)
    {
        int gradientCost = usesGradients ? landscape.Density.GradientCost : 1;
        JumpSchedule? schedule = JumpSchedule.For(guide, landscape.Modes.Length, gradientCost, settings.IsHurried);
        if (landscape.IsForest)
            schedule = schedule! with { Depth = JumpSchedule.DepthInForest };
        Chains chains = RunChains(landscape, guide.Mixture, schedule, settings);
        if (settings.IsHurried)
            return chains;

        // Chains that lean on the mixture stick in any hole that it has, and so show where to mend it.
        while (schedule is { Moves: < 1 } && HaveStuck(chains))
        {
            double[][] draws = [.. chains.Thinned(MostDrawsRefitted).Select(chains.Point)];
            guide = MixtureFit.ToDraws(landscape, guide, draws, settings.Threads);
            schedule = schedule.Harder();
            chains = RunChains(landscape, guide.Mixture, schedule, settings);
        }

        // The usual cure for divergences is tried before the user is troubled.
        bool wantsCaution =
            settings.TargetAcceptance is null
            && chains.Divergences > TolerableDivergenceRate * chains.Total
            && chains.Transitions.Average(step => step.Evaluations) < LongTrajectory;
        return wantsCaution
            ? RunChains(landscape, guide.Mixture, schedule, settings with { TargetAcceptance = CautiousAcceptance })
            : chains;
    }

    private static bool HaveStuck(Chains chains) =>
        chains.Columns
            .Select(column => Convergence.Of(column, chains.Count))
            .Any(found => Math.Min(found.EssBulk, found.EssTail) < LeastEffectiveShare * chains.Total);

    private Chains RunChains(Landscape landscape, Mixture mixture, JumpSchedule? schedule, SamplerSettings settings)
    {
        ILogDensity density = landscape.Density;
        var chains = new Chains(density.Dimension, settings.Chains, settings.Draws) { HaveJumps = schedule is not null };
        Workers.For(settings.Chains, settings.Threads, index =>
        {
            // Chains start on different modes, so that R-hat shows it if they fail to cross.
            var random = new RandomStream(settings.Seed, index);
            Laplace mode = landscape.Modes[index % landscape.Modes.Length];
            double[] start = DispersedStart(density, mode, random);
            (IChain chain, Tuning tuning) = schedule is null
                ? WarmPlain(newKernel(density, random), start, mode.Covariance, settings)
                : WarmJumping(new JumpingChain(density, mixture, schedule, newKernel, start, random), mode.Covariance, settings);
            double sharePerStep = 1.0 / settings.Chains / ((double)tuning.Warmup + settings.Draws);
            settings.Advance?.Invoke(tuning.Warmup * sharePerStep);

            var outcomes = new int[(int)Outcome.DepthLimit + 1];
            for (int done = 0; done < settings.Draws; done += StepsPerReport)
            {
                int steps = Math.Min(StepsPerReport, settings.Draws - done);
                Run(chain, chains, index * settings.Draws + done, steps, outcomes);
                settings.Advance?.Invoke(steps * sharePerStep);
            }

            chains.Tunings[index] = tuning with
            {
                Divergences = outcomes[(int)Outcome.Divergent],
                NanSteps = outcomes[(int)Outcome.NanDensity],
                DepthLimits = outcomes[(int)Outcome.DepthLimit],
            };
        });
        return chains;
    }

    private static (IChain, Tuning) WarmPlain(IKernel kernel, double[] start, Cholesky covariance, SamplerSettings settings)
    {
        kernel.Restart(start, covariance);
        int steps = settings.Warmup ?? kernel.DefaultWarmup;
        Cholesky metric = Warmup.Run(kernel, covariance, steps, settings.TargetAcceptance ?? kernel.DefaultAcceptance);
        return (kernel, new Tuning(steps, kernel.StepSize, metric.Product(), 0, 0, 0));
    }

    private static (IChain, Tuning) WarmJumping(JumpingChain chain, Cholesky covariance, SamplerSettings settings)
    {
        int steps = settings.Warmup ?? chain.Kernel.DefaultWarmup;
        chain.Warm(steps, settings.TargetAcceptance ?? chain.Kernel.DefaultAcceptance);
        return (chain, new Tuning(steps, chain.Kernel.StepSize, covariance.Product(), 0, 0, 0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run(IChain chain, Chains chains, int firstDraw, int steps, int[] outcomes)
    {
        for (int draw = firstDraw; draw < firstDraw + steps; draw++)
        {
            Transition transition = chain.Step();
            chains.Store(draw, chain.Position, transition);
            if (transition.Outcome != Outcome.Regular)
                outcomes[(int)transition.Outcome]++;
        }
    }

    // Twice the Laplace width, so that R-hat can tell chains that have not met.
    private static double[] DispersedStart(ILogDensity density, Laplace laplace, RandomStream random)
    {
        double[] point = new double[density.Dimension];
        double[] gradient = new double[density.Dimension];
        double peak = density.LogDensityAt(laplace.Mode);
        double floor = double.IsFinite(peak) ? peak - 50.0 * point.Length : double.MinValue;
        for (double scale = 2; scale > 1e-12; scale *= 0.9)
        {
            laplace.Covariance.Draw(laplace.Mode, scale, random, point);
            double value = density.Evaluate(point, gradient);
            if (value >= floor && double.IsFinite(value) && gradient.All(double.IsFinite))
                return point;
        }

        throw new InferenceException(
            "The density is zero or NaN wherever a chain tried to start. Give a start where it is finite."
        );
    }
}
