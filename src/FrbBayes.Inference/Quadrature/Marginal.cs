namespace FrbBayes.Inference.Quadrature;

/// <summary>The marginal distribution of a lattice's leading coordinate, seen through an increasing map.</summary>
internal sealed class Marginal
{
    private const int Refinement = 16,
        Stencil = 6;
    private readonly Func<double, double> valueAt;
    private readonly double[] density,
        cumulative;
    private readonly (double Value, double Weight)[] nodes;

    public Marginal(Lattice lattice, Func<double, double> map)
    {
        int first = 0,
            last = 0;
        for (int node = 0; node < lattice.Count; node++)
            (first, last) = (Math.Min(first, lattice.Index(node, 0)), Math.Max(last, lattice.Index(node, 0)));
        var sums = new double[last - first + 1];
        for (int node = 0; node < lattice.Count; node++)
            sums[lattice.Index(node, 0) - first] += Math.Exp(lattice.LogValue(node) - lattice.LogPeak);

        (LatticeFrame frame, double step) = (lattice.Frame, lattice.Step(0));
        valueAt = fine => map(frame.Leading(step * (first + fine / Refinement)));
        density = Refine(Array.ConvertAll(sums, sum => Math.Log(Math.Max(sum, 1e-30))));
        cumulative = new double[density.Length];
        for (int i = 1; i < density.Length; i++)
            cumulative[i] = cumulative[i - 1] + (density[i - 1] + density[i]) / 2;

        double total = sums.Sum();
        nodes = [.. sums.Select((sum, i) => (valueAt(i * Refinement), sum / total)).Where(node => node.Item2 > 0)];
    }

    /// <summary>The mean and standard deviation of a function of the value.</summary>
    public (double Mean, double StandardDeviation) Moments(Func<double, double> function)
    {
        (double Value, double Weight)[] mapped =
        [
            .. nodes.Select(node => (function(node.Value), node.Weight)).Where(node => double.IsFinite(node.Item1)),
        ];
        double mean = mapped.Sum(node => node.Weight * node.Value);
        return (mean, Math.Sqrt(mapped.Sum(node => node.Weight * Math.Pow(node.Value - mean, 2))));
    }

    public double Quantile(double probability)
    {
        double target = probability * cumulative[^1];
        int found = Array.BinarySearch(cumulative, target),
            i = Math.Clamp(found < 0 ? ~found - 1 : found, 0, density.Length - 2);

        // The density is linear across the cell, so its integral is a quadratic.
        double rest = target - cumulative[i],
            slope = density[i + 1] - density[i];
        double share = 2 * rest / (density[i] + Math.Sqrt(Math.Max(density[i] * density[i] + 2 * slope * rest, 0)));
        return valueAt(i + Math.Clamp(share, 0, 1));
    }

    /// <summary>The shortest interval that holds <paramref name="level"/> of the mass.</summary>
    public Interval HighestDensity(double level)
    {
        const int Trials = 100;
        Interval From(double trial) =>
            new Interval(0, level).Map(p => Quantile(p + (1 - level) * Math.Clamp(trial / Trials, 0, 1)));
        int best = Enumerable.Range(0, Trials + 1).MinBy(trial => From(trial).Width);
        return best is 0 or Trials
            ? From(best)
            : From(
                Enumerable.Range(-Trials, 2 * Trials + 1).Select(i => best + (double)i / Trials).MinBy(trial => From(trial).Width)
            );
    }

    // Lagrange interpolation of the log density, which is close to a polynomial wherever there is mass.
    private static double[] Refine(double[] logs)
    {
        int width = Math.Min(Stencil, logs.Length);
        var fine = new double[(logs.Length - 1) * Refinement + 1];
        Span<double> differences = stackalloc double[width];
        for (int cell = 0; cell < logs.Length - 1; cell++)
        {
            int start = Math.Clamp(cell - width / 2 + 1, 0, logs.Length - width);
            logs.AsSpan(start, width).CopyTo(differences);
            for (int order = 1; order < width; order++)
            {
                for (int i = width - 1; i >= order; i--)
                    differences[i] = (differences[i] - differences[i - 1]) / order;
            }

            // Beside a cliff the polynomial can ring; it may not rise far above the cell's own ends.
            double ceiling = Math.Max(logs[cell], logs[cell + 1]) + 0.5;
            for (int part = 0; part <= Refinement; part++)
            {
                double x = cell - start + (double)part / Refinement,
                    value = 0;
                for (int i = width - 1; i >= 0; i--)
                    value = value * (x - i) + differences[i];
                fine[cell * Refinement + part] = Math.Exp(Math.Min(value, ceiling));
            }
        }

        return fine;
    }
}
