namespace FrbBayes.Population.Forecasts;

/// <summary>A distribution that is even within each of its cells.</summary>
internal sealed class Histogram
{
    private readonly double[] below;

    /// <param name="edges">Rising, and one more than the masses.</param>
    /// <param name="masses">In any unit.</param>
    public Histogram(double[] edges, IReadOnlyList<double> masses)
    {
        Edges = edges;
        below = new double[edges.Length];
        for (int cell = 0; cell < masses.Count; cell++)
            below[cell + 1] = below[cell] + masses[cell];
    }

    public double[] Edges { get; }

    /// <summary>Whether it has no mass, and so no quantiles.</summary>
    public bool IsEmpty => !(below[^1] > 0);

    /// <summary>The probability below a value.</summary>
    public double Cdf(double value) => Between(Edges, below, value) / below[^1];

    public double Quantile(double probability) => Between(below, Edges, probability * below[^1]);

    public MedianAndInterval Summary(double level) => new(Quantile(0.5), Interval.EqualTailed(Quantile, level));

    private static double Between(double[] from, double[] to, double value)
    {
        int found = Array.BinarySearch(from, value);
        if (found >= 0 || ~found == 0 || ~found == from.Length)
            return to[found >= 0 ? found : Math.Max(~found - 1, 0)];
        int above = ~found;
        return double.Lerp(to[above - 1], to[above], (value - from[above - 1]) / (from[above] - from[above - 1]));
    }
}

/// <summary>The mean of several distributions, on the cells of the first.</summary>
internal sealed class Average
{
    private double[] edges = [];
    private double[] masses = [];

    /// <summary>Null if none of them had any mass.</summary>
    public Histogram? Result => masses.Length > 0 ? new Histogram(edges, masses) : null;

    public void Add(Histogram one)
    {
        if (one.IsEmpty)
            return;
        if (masses.Length == 0)
            (edges, masses) = (one.Edges, new double[one.Edges.Length - 1]);

        // The end cells take whatever lies beyond them.
        double below = 0;
        for (int cell = 0; cell < masses.Length; cell++)
        {
            double upTo = cell == masses.Length - 1 ? 1 : one.Cdf(edges[cell + 1]);
            masses[cell] += upTo - below;
            below = upTo;
        }
    }
}
