using System.Runtime.CompilerServices;
using FrbBayes.Inference.Optimisation;
using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Samplers;

/// <summary>Runs a kernel as parallel chains, each on its own random stream from a dispersed start.</summary>
internal sealed class MarkovSampler(string name, KernelFactory newKernel) : ISampler
{
    private const int StepsPerReport = 256;
    private const double CautiousAcceptance = 0.99;
    private const double TolerableDivergenceRate = 2e-5;

    public string Name => name;

    public Chains Sample(ILogDensity density, SamplerSettings settings) =>
        Sample(Landscape.Of(density, settings.Start, settings.Seed, settings.Threads), settings);

    public Chains Sample(Landscape landscape, SamplerSettings settings)
    {
        Chains chains = RunChains(landscape, settings);

        // Shorter steps are the usual cure for divergences, so they are tried before the user is troubled.
        return settings.TargetAcceptance is null && chains.Divergences > TolerableDivergenceRate * chains.Total
            ? RunChains(landscape, settings with { TargetAcceptance = CautiousAcceptance })
            : chains;
    }

    private Chains RunChains(Landscape landscape, SamplerSettings settings)
    {
        var chains = new Chains(landscape.Density.Dimension, settings.Chains, settings.Draws);
        bool jumps = landscape.NeedsJumps;
        Workers.For(settings.Chains, settings.Threads, index =>
        {
            // Chains start on different modes, so that R-hat shows it if they fail to cross.
            var random = new RandomStream(settings.Seed, index);
            Laplace mode = landscape.Modes[index % landscape.Modes.Length];
            (IChain chain, Tuning tuning) = jumps
                ? WarmJumping(landscape, mode, settings, random)
                : WarmPlain(landscape.Density, mode, settings, random);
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

    private (IChain, Tuning) WarmPlain(ILogDensity density, Laplace mode, SamplerSettings settings, RandomStream random)
    {
        IKernel kernel = newKernel(density, random);
        kernel.Restart(DispersedStart(density, mode, random), mode.Covariance);
        int steps = settings.Warmup ?? kernel.DefaultWarmup;
        Cholesky metric = Warmup.Run(kernel, mode.Covariance, steps, settings.TargetAcceptance ?? kernel.DefaultAcceptance);
        return (kernel, new Tuning(steps, kernel.StepSize, metric.Product(), 0, 0, 0));
    }

    private (IChain, Tuning) WarmJumping(Landscape landscape, Laplace mode, SamplerSettings settings, RandomStream random)
    {
        Mixture mixture = landscape.Guide.Mixture;
        double[] start = DispersedStart(landscape.Density, mode, random);
        var chain = new JumpingChain(landscape.Density, mixture, newKernel, start, random);
        int steps = settings.Warmup ?? chain.Kernel.DefaultWarmup;
        chain.Warm(steps, settings.TargetAcceptance ?? chain.Kernel.DefaultAcceptance);
        return (chain, new Tuning(steps, chain.StepSize, mixture.Components[0].Shape.Product(), 0, 0, 0));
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
        double peak = density.Evaluate(laplace.Mode, gradient);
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
