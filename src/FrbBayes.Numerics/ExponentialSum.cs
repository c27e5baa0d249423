using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrbBayes.Numerics;

/// <summary>ln Σ weight · e^(−b x): the form of every sum over thresholds or gains under a power law.</summary>
internal sealed class ExponentialSum
{
    // Shorter sums are done before the vector code could be compiled.
    private const int VectorLength = 64;
    private readonly double[] distances,
        weights;
    private readonly double lowest;
    private readonly int count;

    public ExponentialSum(IReadOnlyCollection<Node> nodes)
    {
        // Measured from the lowest x, no term can overflow for a positive b.
        double origin = lowest = nodes.Min(node => node.X);
        (count, distances, weights) = (
            nodes.Count,
            Lanes.Padded(nodes.Select(node => node.X - origin)),
            Lanes.Padded(nodes.Select(node => node.Weight))
        );
    }

    public Jet Log(double b)
    {
        (double total, double first, double second) = count < VectorLength ? Moments(b) : VectorMoments(b);
        double mean = first / total;
        return new Jet(Math.Log(total) - b * lowest, -mean - lowest, second / total - mean * mean);
    }

    private (double, double, double) Moments(double b)
    {
        double total = 0,
            first = 0,
            second = 0;
        for (int i = 0; i < count; i++)
        {
            double x = distances[i],
                term = weights[i] * Math.Exp(-b * x);
            (total, first, second) = (total + term, first + term * x, second + term * x * x);
        }

        return (total, first, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double, double, double) VectorMoments(double b)
    {
        Span<Vector<double>> xs = distances.AsSpan().Vectors(),
            ws = weights.AsSpan().Vectors();
        Vector<double> total = default,
            first = default,
            second = default;
        for (int i = 0; i < xs.Length; i++)
        {
            Vector<double> x = xs[i],
                term = ws[i] * Inlined.Exp(Vector.MaxNative(-b * x, new Vector<double>(-700)));
            (total, first, second) = (total + term, first + term * x, second + term * x * x);
        }

        return (Vector.Sum(total), Vector.Sum(first), Vector.Sum(second));
    }
}
