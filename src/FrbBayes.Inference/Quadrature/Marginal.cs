using MathNet.Numerics.RootFinding;

namespace FrbBayes.Inference.Quadrature;

/// <summary>The marginal distribution of a patchwork's leading coordinate, seen through an increasing map.</summary>
internal sealed class Marginal(Patchwork patchwork, Func<double, double> map)
{
    private readonly LatticeMarginal[] parts = Array.ConvertAll(patchwork.Lattices, lattice => new LatticeMarginal(lattice));
    private readonly double[] shares = patchwork.Shares;

    /// <summary>The mean and standard deviation of a function of the value.</summary>
    public (double Mean, double StandardDeviation) Moments(Func<double, double> function)
    {
        Node[] nodes =
        [
            .. parts
                .SelectMany((part, k) => part.Nodes.Select(node => new Node(function(map(node.X)), shares[k] * node.Weight)))
                .Where(node => double.IsFinite(node.X)),
        ];
        double mean = nodes.Sum(node => node.Weight * node.X);
        return (mean, Math.Sqrt(nodes.Sum(node => node.Weight * Math.Pow(node.X - mean, 2))));
    }

    public double Quantile(double probability)
    {
        // The whole's quantile lies between those of the parts.
        double low = parts.Min(part => part.Quantile(probability));
        double high = parts.Max(part => part.Quantile(probability));
        if (low == high)
            return map(low);
        double Excess(double way) => Cdf(double.Lerp(low, high, way)) - probability;
        if (!Bisection.TryFindRoot(Excess, 0, 1, 1e-11, 60, out double root) && Excess(0) * Excess(1) >= 0)
            root = Excess(0) >= 0 ? 0 : 1;
        return map(double.Lerp(low, high, root));
    }

    /// <summary>The shortest interval that holds <paramref name="level"/> of the mass.</summary>
    public Interval HighestDensity(double level)
    {
        const int Trials = 100;
        Interval From(double trial) =>
            new Interval(0, level).Map(p => Quantile(p + (1 - level) * Math.Clamp(trial / Trials, 0, 1)));
        int best = Enumerable.Range(0, Trials + 1).MinBy(trial => From(trial).Width);
        if (best is 0 or Trials)
            return From(best);
        IEnumerable<double> nearBest = Enumerable.Range(-Trials, 2 * Trials + 1).Select(i => best + (double)i / Trials);
        return From(nearBest.MinBy(trial => From(trial).Width));
    }

    private double Cdf(double coordinate)
    {
        double sum = 0;
        for (int k = 0; k < parts.Length; k++)
            sum += shares[k] * parts[k].Cdf(coordinate);
        return sum;
    }
}
