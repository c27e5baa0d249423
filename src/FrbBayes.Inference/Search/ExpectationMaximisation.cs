using System.Runtime.CompilerServices;

namespace FrbBayes.Inference.Search;

/// <summary>Refits a mixture of Student's t distributions to weighted points (Peel and McLachlan 2000).</summary>
internal static class ExpectationMaximisation
{
    // A component's claim to a point below this changes none of its moments.
    private const double LeastShare = 1e-3;

    // This much weight is shared out evenly. Light components lie on the fringes, where a chain would otherwise stick.
    private const double EvenWeight = 0.2;

    /// <param name="mixture">Where to begin.</param>
    /// <param name="sample">What to fit.</param>
    /// <param name="kept">So many of the first components stay even if no point is theirs. Any other is then dropped.</param>
    public static Mixture Step(Mixture mixture, WeightedPoints sample, int kept)
    {
        Moments[] moments = Array.ConvertAll(mixture.Components, component => new Moments(component.Centre));
        var probe = new Mixture.Probe(mixture);
        double largestPull = 2.0 * mixture.Power / mixture.Freedom;
        for (int i = 0; i < sample.Points.Length; i++)
        {
            probe.At(sample.Points[i]);
            for (int k = 0; k < moments.Length; k++)
            {
                if (probe.Share(k) > LeastShare)
                    moments[k].Add(sample.Points[i], sample.Shares[i] * probe.Share(k), largestPull * probe.Nearness(k));
            }
        }

        var refitted = new List<Component>();
        double floor = EvenWeight / moments.Length;
        foreach ((int k, Component old) in mixture.Components.Index())
        {
            Moments found = moments[k];
            double points = found.Weight * sample.EffectiveCount;
            if (points < 0.5)
            {
                if (k < kept)
                    refitted.Add(old with { Weight = floor });
                continue;
            }

            // The old shape counts as d + 2 points, as in an inverse-Wishart prior, so that a component with few keeps it.
            double trust = points / (points + old.Centre.Length + 2);
            Cholesky shape = Cholesky.Of(Square.Blend(old.Shape.Product(), found.Scatter(), trust)) ?? old.Shape;
            double[] centre = [.. old.Centre.Select((x, i) => x + trust * found.Shift(i))];
            refitted.Add(new Component(found.Weight + floor, centre, shape));
        }

        return new Mixture(refitted);
    }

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
