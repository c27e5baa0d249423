using System.Runtime.CompilerServices;
using FrbBayes.Inference.Matrices;
using FrbBayes.Inference.Optimisation;

namespace FrbBayes.Inference.Samplers;

/// <summary>Runs a kernel as parallel chains, each on its own random stream from a dispersed start.</summary>
internal sealed class MarkovSampler(string name, Func<ILogDensity, RandomStream, IKernel> newKernel) : ISampler
{
    private const int StepsPerReport = 256;
    private const double CautiousAcceptance = 0.99,
        TolerableDivergenceRate = 2e-5;

    public string Name => name;

    public Chains Sample(ILogDensity density, SamplerSettings settings)
    {
        Laplace laplace = Laplace.Of(density, settings.Start);
        Chains chains = Sample(density, laplace, settings);

        // Shorter steps are the usual cure for divergences, so they are tried before the user is troubled.
        return settings.TargetAcceptance is null && chains.Divergences > TolerableDivergenceRate * chains.Total
            ? Sample(density, laplace, settings with { TargetAcceptance = CautiousAcceptance })
            : chains;
    }

    private Chains Sample(ILogDensity density, Laplace laplace, SamplerSettings settings)
    {
        var chains = new Chains(density.Dimension, settings.Chains, settings.Draws);
        Workers.For(settings.Chains, settings.Threads, chain =>
        {
            var random = new RandomStream(settings.Seed, chain);
            IKernel kernel = newKernel(density, random);
            kernel.Restart(DispersedStart(density, laplace, random), laplace.Covariance);
            int warmup = settings.Warmup ?? kernel.DefaultWarmup;
            double sharePerStep = 1.0 / settings.Chains / ((double)warmup + settings.Draws);
            Cholesky covariance = Warmup.Run(
                kernel,
                laplace.Covariance,
                warmup,
                settings.TargetAcceptance ?? kernel.DefaultAcceptance
            );
            settings.Advance?.Invoke(warmup * sharePerStep);

            var outcomes = new int[(int)Outcome.DepthLimit + 1];
            for (int done = 0; done < settings.Draws; done += StepsPerReport)
            {
                int steps = Math.Min(StepsPerReport, settings.Draws - done);
                Run(kernel, chains, chain * settings.Draws + done, steps, outcomes);
                settings.Advance?.Invoke(steps * sharePerStep);
            }

            chains.Tunings[chain] = new Tuning(
                warmup,
                kernel.StepSize,
                covariance.Product(),
                outcomes[(int)Outcome.Divergent],
                outcomes[(int)Outcome.NanDensity],
                outcomes[(int)Outcome.DepthLimit]
            );
        });
        return chains;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run(IKernel kernel, Chains chains, int firstDraw, int steps, int[] outcomes)
    {
        for (int draw = firstDraw; draw < firstDraw + steps; draw++)
        {
            Transition transition = kernel.Step();
            chains.Store(draw, kernel.Position, transition);
            if (transition.Outcome != Outcome.Regular)
                outcomes[(int)transition.Outcome]++;
        }
    }

    // Twice the Laplace width, so that R-hat can tell chains that have not met.
    private static double[] DispersedStart(ILogDensity density, Laplace laplace, RandomStream random)
    {
        double[] point = new double[density.Dimension],
            gradient = new double[density.Dimension];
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
