using System.Runtime.CompilerServices;
using FrbBayes.Inference.Optimisation;
using MathNet.Numerics;

namespace FrbBayes.Inference.Search;

/// <summary>
/// Fits a mixture to a density by adaptive importance sampling. Each round draws from the mixture, weights all the draws so far
/// (Cornuet et al. 2012), refits by expectation–maximisation (Cappé et al. 2008), and adds components where the mixture falls
/// shortest (Hoogerheide, Opschoor and van Dijk 2012). A poor fit costs speed, never correctness.
/// </summary>
internal sealed class MixtureFit
{
    private const int MostRounds = 12;
    private const int MostAdded = 30;
    private const int AddedPerRound = 4;
    private const int Refits = 3;
    private const double GoodEfficiency = 0.75;
    private const double LeastWeight = 0.002;

    // A point is uncovered if the density is this many times the mixture's there.
    private const double UncoveredRatio = 4;
    private const double IgnoredRatio = 200;

    private readonly ILogDensity density;
    private readonly RandomStream random;
    private readonly int size;
    private readonly int modeCount;
    private readonly List<Mixture> proposals = [];
    private readonly List<double[]> points = [];
    private readonly List<double> logDensities = [];

    // At each point, ln of the sum of every round's proposal density.
    private readonly List<double> logProposed = [];

    private MixtureFit(ILogDensity density, int modeCount, RandomStream random)
    {
        this.modeCount = modeCount;
        this.density = density;
        this.random = random;
        size = density.Dimension;
    }

    /// <summary>A component on each mode. Light modes get more than their share, so that they are seen.</summary>
    public static Mixture OnModes(IReadOnlyList<Laplace> modes) =>
        new([
            .. modes.Select(mode => new Component(Math.Exp(mode.LogMass - modes[0].LogMass) + 0.2, mode.Mode, mode.Covariance)),
        ]);

    /// <summary>Returns a fresh sample from the fitted mixture.</summary>
    /// <param name="density">What to fit.</param>
    /// <param name="first">Where to begin.</param>
    /// <param name="landmarks">Points where there may be mass that draws from the mixture would never reach.</param>
    /// <param name="random">Draws the samples.</param>
    /// <param name="threads">How many evaluate them.</param>
    public static ImportanceSample Improve(
        ILogDensity density,
        Mixture first,
        double[][] landmarks,
        RandomStream random,
        int threads
    )
    {
        var fit = new MixtureFit(density, first.Components.Length, random);
        int perRound = 500 + 250 * Math.Min(density.Dimension, 14);
        int mostComponents = first.Components.Length + MostAdded;
        WeightedPoint[] known = Measure(density, landmarks);
        Mixture mixture = first;
        for (int round = 0; round < MostRounds; round++)
        {
            var sample = new ImportanceSample(density, mixture, perRound, random, threads);
            if (sample.Weights.EffectiveCount == 0)
                break;
            Weights weights = fit.Pool(sample);
            WeightedPoint[] thinned = fit.Thin(weights, 2 * perRound);
            for (int refit = 0; refit < Refits; refit++)
                mixture = fit.Refit(mixture, thinned, Math.Min(weights.EffectiveCount, perRound));

            // The last rounds only let the components settle.
            int room = round < MostRounds - 2 ? Math.Min(AddedPerRound, mostComponents - mixture.Components.Length) : 0;
            Mixture extended = fit.Extend(
                mixture,
                [.. known, .. thinned],
                weights.LogMean + Math.Log(round + 1),
                room,
                UncoveredRatio
            );
            if (extended == mixture && sample.Weights.Efficiency > GoodEfficiency)
                break;
            mixture = extended;
        }

        return new ImportanceSample(density, mixture, 2 * perRound, random, threads);
    }

    /// <summary>
    /// Whether some landmark holds mass that the sample's mixture all but ignores, as a thin arm of the density does.
    /// </summary>
    public static bool MissesMass(ILogDensity density, ImportanceSample sample, double[][] landmarks)
    {
        var fit = new MixtureFit(density, modeCount: 1, new RandomStream(seed: 0));
        return fit.Extend(sample.Mixture, Measure(density, landmarks), sample.Weights.LogMean, room: 1, IgnoredRatio)
            != sample.Mixture;
    }

    private static WeightedPoint[] Measure(ILogDensity density, double[][] landmarks)
    {
        var unusedGradient = new double[density.Dimension];
        return Array.ConvertAll(landmarks, point => new WeightedPoint(point, density.Evaluate(point, unusedGradient), 0));
    }

    private static double LogAdd(double x, double y) => Math.Max(x, y) + Math.Log(1 + Math.Exp(-Math.Abs(x - y)));

    private Weights Pool(ImportanceSample sample)
    {
        var latest = new Mixture.Probe(sample.Mixture);
        for (int i = 0; i < points.Count; i++)
            logProposed[i] = LogAdd(logProposed[i], latest.At(points[i]).LogDensity);

        Mixture.Probe[] earlier = [.. proposals.Select(proposal => new Mixture.Probe(proposal))];
        foreach (double[] point in sample.Points)
        {
            double logSum = latest.At(point).LogDensity;
            foreach (Mixture.Probe probe in earlier)
                logSum = LogAdd(logSum, probe.At(point).LogDensity);
            logProposed.Add(logSum);
        }

        proposals.Add(sample.Mixture);
        points.AddRange(sample.Points);
        logDensities.AddRange(sample.LogDensities);
        return new Weights([.. logDensities.Zip(logProposed, (target, proposed) => target - proposed)]);
    }

    // No one point may carry more than 2% of the fit.
    private WeightedPoint[] Thin(Weights weights, int count) =>
        [
            .. weights
                .Resample(count, random)
                .CountBy(i => i)
                .Select(pick => new WeightedPoint(
                    points[pick.Key],
                    logDensities[pick.Key],
                    Math.Min((double)pick.Value / count, 0.02)
                )),
        ];

    private Mixture Refit(Mixture mixture, WeightedPoint[] sample, double effectiveCount)
    {
        Moments[] moments = Array.ConvertAll(mixture.Components, component => new Moments(component.Centre));
        var probe = new Mixture.Probe(mixture);
        double largestPull = 2.0 * mixture.Power / mixture.Freedom;
        foreach (WeightedPoint own in sample)
        {
            probe.At(own.Point);
            for (int k = 0; k < moments.Length; k++)
            {
                if (probe.Share(k) > 1e-3)
                    moments[k].Add(own.Point, own.Weight * probe.Share(k), largestPull * probe.Nearness(k));
            }
        }

        var refitted = new List<Component>();
        foreach ((Component old, Moments found) in mixture.Components.Zip(moments))
        {
            // A light mode keeps its component, or a chain that came there could never jump out.
            if (!(found.Weight > 1e-4))
            {
                if (refitted.Count < modeCount)
                    refitted.Add(old with { Weight = LeastWeight });
                continue;
            }

            // The old shape counts as a few points, so that a component with little to go on keeps it.
            double trust = found.Weight * effectiveCount / (found.Weight * effectiveCount + size + 2);
            Cholesky shape = Cholesky.Of(Square.Blend(old.Shape.Product(), found.Scatter(), trust)) ?? old.Shape;
            double[] centre = [.. old.Centre.Select((x, i) => x + trust * found.Shift(i))];
            refitted.Add(new Component(found.Weight + LeastWeight, centre, shape));
        }

        return new Mixture(refitted);
    }

    private Mixture Extend(Mixture mixture, WeightedPoint[] candidates, double logIntegral, int room, double leastRatio)
    {
        var probe = new Mixture.Probe(mixture);
        double Shortfall(WeightedPoint own) => own.LogDensity - logIntegral - probe.At(own.Point).LogDensity;
        bool IsUncovered(WeightedPoint own) => Shortfall(own) > Math.Log(leastRatio);
        WeightedPoint[] worstFirst = [.. candidates.Where(IsUncovered).OrderByDescending(Shortfall)];
        double[,] overall = Overall(mixture).Inverse();
        foreach (WeightedPoint place in worstFirst.Where(IsUncovered).Take(4 * room))
        {
            if (ShapeAt(place.Point, overall) is not { } shape)
                continue;
            double mass = Math.Exp(place.LogDensity - logIntegral + shape.LogDeterminant + size * Constants.LogSqrt2Pi);
            if (mass < 1e-4)
                continue;
            mixture = new Mixture([.. mixture.Components, new Component(Math.Clamp(mass, 0.02, 0.2), place.Point, shape)]);
            probe = new Mixture.Probe(mixture);
            if (--room == 0)
                break;
        }

        return mixture;
    }

    // The local curvature sets a new component's width across a ridge. Along it, the whole mixture's precision does.
    private Cholesky? ShapeAt(double[] point, double[,] overall)
    {
        double[,] curvature = Curvature.Information(density, point, [.. Enumerable.Range(0, size)]);
        for (double stiffness = 2; stiffness < 1e8; stiffness *= 3)
        {
            // Half the stiffness must be enough, or the result would be nearly singular.
            if (Cholesky.Of(Square.Of(size, (i, j) => curvature[i, j] + stiffness / 2 * overall[i, j])) is null)
                continue;
            Cholesky? precision = Cholesky.Of(Square.Of(size, (i, j) => curvature[i, j] + stiffness * overall[i, j]));
            return precision is null ? null : Cholesky.Of(precision.Inverse());
        }

        return null;
    }

    private Cholesky Overall(Mixture mixture)
    {
        double[] mean = [.. Enumerable.Range(0, size).Select(i => mixture.Components.Sum(own => own.Weight * own.Centre[i]))];
        var covariance = new double[size, size];
        foreach (Component own in mixture.Components)
        {
            double[,] within = own.Shape.Product();
            covariance = Square.Of(size, (i, j) =>
                covariance[i, j] + own.Weight * (within[i, j] + (own.Centre[i] - mean[i]) * (own.Centre[j] - mean[j]))
            );
        }

        return Cholesky.Of(covariance) ?? mixture.Components[0].Shape;
    }

    private sealed record WeightedPoint(double[] Point, double LogDensity, double Weight);

    /// <summary>Sums about a component's old centre. A Student's t lets far points pull less.</summary>
    private sealed class Moments(double[] origin)
    {
        private readonly double[] first = new double[origin.Length];
        private readonly double[,] second = new double[origin.Length, origin.Length];
        private double totalPull;

        public double Weight { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(double[] point, double weight, double pull)
        {
            Weight += weight;
            totalPull += weight * pull;
            for (int i = 0; i < point.Length; i++)
            {
                double pulled = weight * pull * (point[i] - origin[i]);
                first[i] += pulled;
                for (int j = 0; j <= i; j++)
                    second[i, j] += pulled * (point[j] - origin[j]);
            }
        }

        public double Shift(int axis) => first[axis] / totalPull;

        public double[,] Scatter() =>
            Square.Of(origin.Length, (i, j) => (second[Math.Max(i, j), Math.Min(i, j)] - first[i] * Shift(j)) / Weight);
    }
}
