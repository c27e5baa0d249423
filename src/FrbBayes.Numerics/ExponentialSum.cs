using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrbBayes.Numerics;

/// <summary>ln Σ weight · e^(−b x): the form of every sum over thresholds or gains under a power law.</summary>
internal sealed class ExponentialSum
{
    // Shorter sums are done before the vector code could be compiled.
    private const int VectorLength = 64;
    private readonly double[] distances;
    private readonly double[] weights;
    private readonly double lowest;
    private readonly int count;

    public ExponentialSum(IReadOnlyCollection<Node> nodes)
    {
        // Measured from the lowest x, no term can overflow for a positive b.
        double origin = lowest = nodes.Min(node => node.X);
        count = nodes.Count;
        distances = Lanes.Padded(nodes.Select(node => node.X - origin));
        weights = Lanes.Padded(nodes.Select(node => node.Weight));
    }

    public Jet Log(double b)
    {
        (double total, double first, double second) = count < VectorLength ? Moments(b) : VectorMoments(b);
        double mean = first / total;
        return new Jet(Math.Log(total) - b * lowest, -mean - lowest, second / total - mean * mean);
    }

    private (double, double, double) Moments(double b)
    {
        double total = 0;
        double first = 0;
        double second = 0;
        for (int i = 0; i < count; i++)
        {
            double x = distances[i];
            double term = weights[i] * Math.Exp(-b * x);
            total = total + term;
            first = first + term * x;
            second = second + term * x * x;
        }

        return (total, first, second);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double, double, double) VectorMoments(double b)
    {
        Span<Vector<double>> xs = distances.AsSpan().Vectors();
        Span<Vector<double>> ws = weights.AsSpan().Vectors();
        Vector<double> total = default;
        Vector<double> first = default;
        Vector<double> second = default;
        for (int i = 0; i < xs.Length; i++)
        {
            Vector<double> x = xs[i];
            Vector<double> term = ws[i] * Inlined.Exp(Vector.MaxNative(-b * x, new Vector<double>(-700)));
            total = total + term;
            first = first + term * x;
            second = second + term * x * x;
        }

        return (Vector.Sum(total), Vector.Sum(first), Vector.Sum(second));
    }
}
