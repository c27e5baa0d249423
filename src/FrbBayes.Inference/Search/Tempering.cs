namespace FrbBayes.Inference.Search;

/// <summary>How particles are carried from the prior to the posterior.</summary>
internal sealed record TemperingOptions
{
    /// <summary>Enough that a region with 2% of the mass expects five.</summary>
    public int Particles { get; init; } = 256;

    /// <summary>
    /// The share of particles that each stage keeps effective. A half is usual (Chopin and Papaspiliopoulos 2020).
    /// </summary>
    public double EffectiveShare { get; init; } = 0.5;

    /// <summary>
    /// Moves of every particle at each stage. About a quarter are accepted, so most copies part from their twins.
    /// </summary>
    public int Sweeps { get; init; } = 4;

    /// <summary>
    /// Each stage shrinks the volume about threefold, so this allows for a posterior that fills 10⁻⁵⁰ of its prior.
    /// </summary>
    public int MostStages { get; init; } = 100;
}

/// <summary>Equally weighted points that stand for a density.</summary>
/// <param name="Points">The particles.</param>
/// <param name="LogIntegral">ln of an unbiased estimate of the density's integral.</param>
/// <param name="HasArrived">Whether they reached the posterior. If not, they are only a lead.</param>
internal sealed record Swarm(double[][] Points, double LogIntegral, bool HasArrived);

/// <summary>
/// A second opinion on where the mass lies, which knows nothing of modes or gradients. Particles are drawn from the prior and
/// carried through the densities prior^(1 − β) posterior^β, by sequential Monte Carlo (Del Moral, Doucet and Jasra 2006) with
/// differential-evolution moves (ter Braak 2006).
/// </summary>
internal sealed class Tempering
{
    // One move in ten takes a whole difference, which hops between modes, as ter Braak advises. The others take a stride
    // between 1 and e^−2.5, which spans his best value of 2.38 / √(2d) for up to 400 dimensions.
    private const double HopChance = 0.1;
    private const double LogShortestStride = -2.5;

    private readonly ILogDensity density;
    private readonly Spread prior;
    private readonly RandomStream random;
    private readonly int threads;

    private Tempering(ILogDensity density, Spread prior, RandomStream random, int threads)
    {
        this.density = density;
        this.prior = prior;
        this.random = random;
        this.threads = threads;
    }

    public static Swarm Run(ILogDensity density, Spread prior, TemperingOptions options, RandomStream random, int threads)
    {
        var tempering = new Tempering(density, prior, random, threads);
        Particle[] particles = tempering.At([.. Enumerable.Range(0, options.Particles).Select(_ => prior.Draw(random))]);
        if (!particles.Any(particle => double.IsFinite(particle.LogRatio)))
            return new Swarm([], double.NegativeInfinity, HasArrived: false);

        double beta = 0;
        double logIntegral = 0;
        for (int stage = 0; stage < options.MostStages && beta < 1; stage++)
        {
            double rise = LargestRise(particles, 1 - beta, options.EffectiveShare);
            Weights weights = WeightsAfter(rise, particles);
            beta = rise == 1 - beta ? 1 : beta + rise;
            logIntegral += weights.LogMean;
            particles = Array.ConvertAll(Weights.Resample(weights.Shares, particles.Length, random), i => particles[i]);
            for (int sweep = 0; sweep < options.Sweeps; sweep++)
                tempering.Move(particles, beta);
        }

        return new Swarm(Array.ConvertAll(particles, particle => particle.Point), logIntegral, beta == 1);
    }

    private static Weights WeightsAfter(double rise, Particle[] particles) =>
        new(Array.ConvertAll(particles, particle => rise * particle.LogRatio));

    // By bisection in the logarithm, since the first rise can be as small as a double allows. Twelve halvings give it to 20%.
    private static double LargestRise(Particle[] particles, double most, double effectiveShare)
    {
        double wanted = effectiveShare * particles.Count(particle => double.IsFinite(particle.LogRatio));
        if (WeightsAfter(most, particles).EffectiveCount >= wanted)
            return most;
        var logRise = new Interval(Math.Log(1e-300), Math.Log(most));
        for (int halving = 0; halving < 12; halving++)
        {
            double middle = logRise.Low + logRise.Width / 2;
            bool isGentle = WeightsAfter(Math.Exp(middle), particles).EffectiveCount >= wanted;
            logRise = isGentle ? logRise with { Low = middle } : logRise with { High = middle };
        }

        return Math.Exp(logRise.Low);
    }

    private Particle[] At(double[][] points)
    {
        double[] logDensities = density.LogDensities(points, threads);
        var particles = new Particle[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            double logPrior = prior.LogDensity(points[i]);
            particles[i] = new Particle(points[i], logPrior, logDensities[i] - logPrior);
        }

        return particles;
    }

    // Each half of the particles moves by differences within the other half, so that a half can move all at once
    // (Foreman-Mackey et al. 2013). The halves are the even and the odd places.
    private void Move(Particle[] particles, double beta)
    {
        int half = particles.Length / 2;
        for (int side = 0; side < 2; side++)
        {
            var proposals = new double[half][];
            for (int i = 0; i < half; i++)
            {
                double[] first = particles[2 * random.Next(half) + 1 - side].Point;
                double[] second = particles[2 * random.Next(half) + 1 - side].Point;
                double stride = random.NextDouble() < HopChance ? 1 : Math.Exp(LogShortestStride * random.NextDouble());
                proposals[i] = [.. particles[2 * i + side].Point];
                for (int axis = 0; axis < first.Length; axis++)
                    proposals[i][axis] += stride * (first[axis] - second[axis]);
            }

            Particle[] proposed = At(proposals);
            for (int i = 0; i < half; i++)
            {
                if (Math.Log(random.NextDouble()) < proposed[i].Tempered(beta) - particles[2 * i + side].Tempered(beta))
                    particles[2 * i + side] = proposed[i];
            }
        }
    }

    /// <summary>A point, with ln of the prior there, and of the posterior over the prior.</summary>
    private sealed record Particle(double[] Point, double LogPrior, double LogRatio)
    {
        public double Tempered(double beta) => LogPrior + beta * LogRatio;
    }
}
