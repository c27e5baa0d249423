namespace FrbBayes.Inference.Quadrature;

/// <summary>The marginal distribution of one lattice's leading coordinate.</summary>
internal sealed class LatticeMarginal
{
    private const int Refinement = 16;
    private const int Stencil = 6;

    private readonly LatticeFrame frame;
    private readonly double step;
    private readonly int first;

    // On a grid that is finer than the lattice by the refinement.
    private readonly double[] density;
    private readonly double[] cumulative;

    public LatticeMarginal(Lattice lattice)
    {
        frame = lattice.Frame;
        step = lattice.Step(0);
        int last = 0;
        for (int node = 0; node < lattice.Count; node++)
        {
            first = Math.Min(first, lattice.Index(node, 0));
            last = Math.Max(last, lattice.Index(node, 0));
        }

        var sums = new double[last - first + 1];
        for (int node = 0; node < lattice.Count; node++)
            sums[lattice.Index(node, 0) - first] += Math.Exp(lattice.LogValue(node) - lattice.LogPeak);

        density = Refine(Array.ConvertAll(sums, sum => Math.Log(Math.Max(sum, 1e-30))));
        cumulative = new double[density.Length];
        for (int i = 1; i < density.Length; i++)
            cumulative[i] = cumulative[i - 1] + (density[i - 1] + density[i]) / 2;

        double total = sums.Sum();
        Nodes = [.. sums.Select((sum, i) => new Node(CoordinateAt(i * Refinement), sum / total)).Where(node => node.Weight > 0)];
    }

    /// <summary>The lattice's own values of the coordinate, with their probabilities.</summary>
    public Node[] Nodes { get; }

    public double Cdf(double coordinate)
    {
        double fine = Math.Clamp((frame.PlaceOf(coordinate) / step - first) * Refinement, 0, density.Length - 1);
        int i = Math.Min((int)fine, density.Length - 2);
        double share = fine - i;
        return (cumulative[i] + share * (density[i] + share * (density[i + 1] - density[i]) / 2)) / cumulative[^1];
    }

    public double Quantile(double probability)
    {
        double target = probability * cumulative[^1];
        int found = Array.BinarySearch(cumulative, target);
        int i = Math.Clamp(found < 0 ? ~found - 1 : found, 0, density.Length - 2);

        // The density is linear across the cell, so its integral is a quadratic.
        double rest = target - cumulative[i];
        double slope = density[i + 1] - density[i];
        double share = 2 * rest / (density[i] + Math.Sqrt(Math.Max(density[i] * density[i] + 2 * slope * rest, 0)));
        return CoordinateAt(i + Math.Clamp(share, 0, 1));
    }

    private double CoordinateAt(double fine) => frame.Leading(step * (first + fine / Refinement));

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
                double x = cell - start + (double)part / Refinement;
                double value = 0;
                for (int i = width - 1; i >= 0; i--)
                    value = value * (x - i) + differences[i];
                fine[cell * Refinement + part] = Math.Exp(Math.Min(value, ceiling));
            }
        }

        return fine;
    }
}
