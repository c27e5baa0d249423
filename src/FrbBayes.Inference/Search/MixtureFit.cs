using FrbBayes.Inference.Optimisation;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace FrbBayes.Inference.Search;

/// <summary>
/// Fits a mixture to a density by population Monte Carlo. Each round draws from the mixture, refits it to the weighted draws
/// (Cappé et al. 2008), and adds components where it falls shortest (Raftery and Bao 2010). A poor fit costs speed, never
/// correctness.
/// </summary>
internal sealed class MixtureFit
{
    /// <summary>The draws that a mixture needs grow exponentially with the dimension. Beyond this it is not fitted.</summary>
    public const int MostDimensions = 20;

    // With this share of its draws effective, a mixture is not worth improving.
    private const double GoodEfficiency = 0.6;

    // Components grow by half in each round, so these rounds reach the most, and leave them two to settle in.
    private const int MostAdded = 32;
    private const int MostRounds = 10;
    private const int SettlingRounds = 2;

    // A fit to the draws of chains adds 48 components, a few at a time, so that each lot goes where the last left gaps.
    private const int DrawRounds = 4;
    private const int AddedPerDrawRound = 12;

    // A component has about d²/2 numbers to learn, and each effective draw gives d. Earlier rounds' draws count too.
    private const int FewestDraws = 1000;
    private const int MostDraws = 20_000;
    private const int DrawsPerComponentAndDimension = 10;
    private const int RoundsPooled = 3;
    private const int Refits = 3;

    // Where the density is this many times the mixture's, a chain would wait about as many steps for a jump to be accepted.
    private const double UncoveredRatio = 4;
    private const double IgnoredRatio = 30;

    // A region with less of the mass than this moves no end of a 99% interval by a fifth of its tail.
    private const double NotableMass = 0.001;

    // Far out along each coordinate, a narrow prior's tail can hold mass in a sheet too thin for any particle.
    private static readonly double[] TailSigmas = [-250, -80, -25, -8, 8, 25, 80, 250];

    private readonly ILogDensity density;
    private readonly int threads;
    private readonly RandomStream random = new(seed: 0, index: 1);

    private MixtureFit(ILogDensity density, int threads)
    {
        this.density = density;
        this.threads = threads;
    }

    /// <summary>Returns a sample from the fitted mixture, which had no part in fitting it.</summary>
    /// <param name="landscape">What to fit, and where to begin.</param>
    /// <param name="draws">Any points that are known to be distributed as the density is.</param>
    /// <param name="threads">How many evaluate the density.</param>
    public static ImportanceSample Of(Landscape landscape, IEnumerable<double[]> draws, int threads)
    {
        var fit = new MixtureFit(landscape.Density, threads);
        ImportanceSample first = fit.Sample(OnModes(landscape.Modes), acceptance: 1);
        if (landscape.Density.Dimension > MostDimensions)
            return first;

        double[][] crests = [.. landscape.Ridges, .. TailPoints(landscape.Modes[0])];
        double[][] typical = [.. landscape.Swarm is { HasArrived: true } swarm ? swarm.Points : [], .. draws];
        return fit.Improve(first, [.. fit.PlacesAt(crests, isTypical: false), .. fit.PlacesAt(typical, isTypical: true)]);
    }

    /// <summary>
    /// Refits a mixture to the draws of chains (as do Giordani and Kohn 2010). Those follow a thin, bent ridge to its end,
    /// where draws from the mixture seldom hit it.
    /// </summary>
    public static ImportanceSample ToDraws(Landscape landscape, ImportanceSample guide, double[][] draws, int threads)
    {
        var fit = new MixtureFit(landscape.Density, threads);
        Place[] places = [.. fit.PlacesAt(draws, isTypical: true)];
        var equal = new WeightedPoints(draws, Array.ConvertAll(draws, _ => 1.0 / draws.Length), draws.Length / 2.0);
        Mixture mixture = guide.Mixture;
        for (int round = 0; round < DrawRounds; round++)
        {
            mixture = fit.Extended(mixture, places, guide.Weights.LogMean, AddedPerDrawRound, UncoveredRatio);
            for (int refit = 0; refit < Refits; refit++)
                mixture = ExpectationMaximisation.Step(mixture, equal, kept: landscape.Modes.Length);
        }

        return fit.Sample(mixture, guide.JumpAcceptance());
    }

    // A fifth of the weight is shared out evenly, so that light modes are seen.
    private static Mixture OnModes(Laplace[] modes)
    {
        double[] shares = new Weights(Array.ConvertAll(modes, mode => mode.LogMass)).Shares;
        double WeightOf(int k) => 0.8 * shares[k] + 0.2 / modes.Length;
        return new([.. modes.Select((mode, k) => new Component(WeightOf(k), mode.Mode, mode.Covariance))]);
    }

    // The other coordinates follow the one that moves, as they do near the mode.
    private static IEnumerable<double[]> TailPoints(Laplace mode)
    {
        double[,] covariance = mode.Covariance.Product();
        return from axis in Enumerable.Range(0, mode.Mode.Length)
               from sigmas in TailSigmas
               select mode.Mode.Select((x, i) => x + sigmas * covariance[i, axis] / Math.Sqrt(covariance[axis, axis])).ToArray();
    }

    private IEnumerable<Place> PlacesAt(double[][] points, bool isTypical) =>
        points.Zip(density.LogDensities(points, threads), (point, log) => new Place(point, log, isTypical));

    private ImportanceSample Sample(Mixture mixture, double acceptance)
    {
        double count = DrawsPerComponentAndDimension * mixture.Components.Length * density.Dimension / acceptance;
        return new ImportanceSample(density, mixture, (int)Math.Clamp(count, FewestDraws, MostDraws), random, threads);
    }

    private ImportanceSample Improve(ImportanceSample sample, Place[] landmarks)
    {
        int modes = sample.Mixture.Components.Length;
        int mostComponents = modes + MostAdded;
        var pool = new Queue<ImportanceSample>();
        for (int round = 0; round < MostRounds && sample.Weights.EffectiveCount > 0; round++)
        {
            double logIntegral = sample.Weights.LogMean;
            bool isEfficient = sample.Weights.Efficiency > GoodEfficiency;
            if (isEfficient && Extended(sample.Mixture, landmarks, logIntegral, room: 1, IgnoredRatio) == sample.Mixture)
                break;

            pool.Enqueue(sample);
            if (pool.Count > RoundsPooled)
                pool.Dequeue();
            WeightedPoints weighted = WeightedPoints.Pooled(pool).Resampled(sample.Points.Length, random);
            Mixture mixture = sample.Mixture;
            for (int refit = 0; refit < Refits; refit++)
                mixture = ExpectationMaximisation.Step(mixture, weighted, kept: modes);

            int count = mixture.Components.Length;
            int room = round < MostRounds - SettlingRounds ? Math.Min(2 + count / 2, mostComponents - count) : 0;
            Place[] drawn = [.. sample.Points.Zip(sample.LogDensities, (point, log) => new Place(point, log, IsTypical: true))];
            Place[] places = [.. landmarks, .. drawn];
            sample = Sample(Extended(mixture, places, logIntegral, room, UncoveredRatio), sample.JumpAcceptance());
        }

        return sample;
    }

    // A new component takes the shape of the one that was nearest, stretched half way back to it.
    private Mixture Extended(Mixture mixture, Place[] places, double logIntegral, int room, double leastRatio)
    {
        var probe = new Mixture.Probe(mixture);
        double Shortfall(Place place) => place.LogDensity - logIntegral - probe.At(place.Point).LogDensity;
        bool IsUncovered(Place place) => Shortfall(place) > Math.Log(leastRatio);
        foreach (Place place in places.Where(IsUncovered).OrderByDescending(Shortfall).ToArray())
        {
            if (room <= 0)
                break;
            if (!IsUncovered(place))
                continue;

            Component nearest = mixture.Components[probe.Likeliest()];
            double[] offset = [.. place.Point.Zip(nearest.Centre, (x, centre) => x - centre)];
            double[,] own = nearest.Shape.Product();
            if (Cholesky.Of(Square.Of(offset.Length, (i, j) => own[i, j] + offset[i] * offset[j] / 4)) is not { } widest)
                continue;
            double mass = Math.Exp(new Laplace(place.Point, widest, place.LogDensity).LogMass - logIntegral);
            if (!place.IsTypical && mass < NotableMass)
                continue;

            // It starts with half an average share, so that the next round draws enough from it to judge it.
            var added = new Component(0.5 / (mixture.Components.Length + 1), place.Point, Narrowed(widest, place.Point));
            mixture = new Mixture([.. mixture.Components, added]);
            probe = new Mixture.Probe(mixture);
            room--;
        }

        return mixture;
    }

    // Across a ridge the density's own curvature sets the width. Along it the curvature can have either sign, and its size says
    // how soon the ridge bends away (as in the SoftAbs metric of Betancourt 2013).
    private Cholesky Narrowed(Cholesky widest, double[] point)
    {
        Matrix<double> factor = CreateMatrix.DenseOfArray(widest.Lower);
        int[] all = [.. Enumerable.Range(0, point.Length)];
        Matrix<double> curvature = CreateMatrix.DenseOfArray(Curvature.Information(density, point, all));
        if (!curvature.ForAll(double.IsFinite))
            return widest;
        Evd<double> axes = (factor.Transpose() * curvature * factor).Evd(Symmetricity.Symmetric);
        static double Width(double bend) => 1 / Math.Sqrt(Math.Max(Math.Abs(bend), 1));
        Matrix<double> widths = CreateMatrix.DenseOfDiagonalVector(axes.D.Diagonal().Map(Width, Zeros.Include));
        Matrix<double> root = factor * axes.EigenVectors * widths;
        return Cholesky.Of(root.TransposeAndMultiply(root).ToArray()) ?? widest;
    }

    /// <summary>
    /// A point where the mixture may fall short. One that is not typical of the density may stand for no mass at all.
    /// </summary>
    private sealed record Place(double[] Point, double LogDensity, bool IsTypical);
}
