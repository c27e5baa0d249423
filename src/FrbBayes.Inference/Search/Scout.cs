namespace FrbBayes.Inference.Search;

/// <summary>
/// A second opinion on where the mass lies, which knows nothing of modes or gradients. Particles are drawn from the prior and
/// carried to the posterior through the densities prior^(1 − β) posterior^β, by sequential Monte Carlo (Del Moral, Doucet and
/// Jasra 2006) with differential-evolution moves (ter Braak 2006).
/// </summary>
internal sealed class Scout
{
    private const int Count = 256;
    private const int MostStages = 150;
    private const int SweepsPerStage = 4;

    private readonly ILogDensity density;
    private readonly Spread spread;
    private readonly RandomStream random;
    private readonly double[] unusedGradient;
    private readonly List<double[]> leaders = [];
    private Particle[] particles;
    private double beta;

    public Scout(ILogDensity density, Spread spread, RandomStream random)
    {
        this.density = density;
        this.spread = spread;
        this.random = random;
        unusedGradient = new double[density.Dimension];
        particles = [.. Enumerable.Range(0, Count).Select(_ => At(spread.Draw(random)))];
        if (particles.All(particle => double.IsInfinity(particle.LogPosterior)))
            return;
        for (int stage = 0; stage < MostStages && beta < 1; stage++)
        {
            Cool();
            for (int sweep = 0; sweep < SweepsPerStage; sweep++)
                Move();
            leaders.Add(particles[random.Next(Count)].Point);
        }
    }

    /// <summary>Whether the particles reached the posterior. If not, they say nothing of it.</summary>
    public bool HasArrived => beta >= 1;

    /// <summary>
    /// ln of an estimate of the density's integral. Being unbiased, the estimate is seldom many times too high.
    /// </summary>
    public double LogIntegral { get; private set; }

    public IReadOnlyList<Particle> Particles => particles;

    /// <summary>A particle from each of a few stages on the way, where basins are wider than at the end.</summary>
    public IEnumerable<double[]> Trail(int most) => leaders.Where((_, stage) => stage % (1 + leaders.Count / most) == 0);

    private Particle At(double[] point)
    {
        double logPosterior = density.Evaluate(point, unusedGradient);
        return new Particle(
            point,
            spread.LogDensity(point),
            double.IsFinite(logPosterior) ? logPosterior : double.NegativeInfinity
        );
    }

    // Raises β as far as keeps half of the living particles effective, and resamples.
    private void Cool()
    {
        double[] gains = Array.ConvertAll(particles, particle => particle.LogPosterior - particle.LogPrior);
        double wanted = gains.Count(double.IsFinite) / 2.0;
        Weights WeightsAfter(double step) => new(Array.ConvertAll(gains, gain => step * gain));

        double rise = 1 - beta;
        while (rise > 1e-290 && WeightsAfter(rise).EffectiveCount < wanted)
            rise /= 8;
        while (1.4 * rise < 1 - beta && WeightsAfter(1.4 * rise).EffectiveCount >= wanted)
            rise *= 1.4;

        Weights weights = WeightsAfter(rise);
        beta = rise == 1 - beta ? 1 : beta + rise;
        LogIntegral += weights.LogMean;
        particles = Array.ConvertAll(weights.Resample(Count, random), i => particles[i]);
    }

    // The difference of two other particles is a symmetric proposal with the population's own shape. Taken whole, it hops
    // between modes.
    private void Move()
    {
        for (int i = 0; i < Count; i++)
        {
            double[] first = particles[(i + 1 + random.Next(Count - 1)) % Count].Point;
            double[] second = particles[(i + 1 + random.Next(Count - 1)) % Count].Point;
            double stride = random.NextDouble() < 0.1 ? 1 : Math.Exp(-2.5 * random.NextDouble());
            double[] point = [.. particles[i].Point];
            for (int axis = 0; axis < point.Length; axis++)
                point[axis] += stride * (first[axis] - second[axis]);
            Particle proposed = At(point);
            if (Math.Log(random.NextDouble()) < Tempered(proposed) - Tempered(particles[i]))
                particles[i] = proposed;
        }
    }

    private double Tempered(Particle particle) => (1 - beta) * particle.LogPrior + beta * particle.LogPosterior;

    internal sealed record Particle(double[] Point, double LogPrior, double LogPosterior);
}
