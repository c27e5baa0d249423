namespace FrbBayes.Inference.Optimisation;

/// <summary>
/// The information matrix along a climb. Measuring it costs two gradients for each coordinate, so between measurements it is
/// updated from the steps themselves, by the BFGS formula with Powell's damping (Nocedal and Wright 2006, procedure 18.2).
/// </summary>
internal sealed class Bfgs(ILogDensity density, IReadOnlyList<int> free, double[,]? guess)
{
    // Powell's choice: one step may lower the curvature along it at most fivefold, which keeps the matrix positive definite.
    private const double LeastCurvatureKept = 0.2;

    // Steps since the last measurement.
    private int age = guess is null ? int.MaxValue : 1;

    /// <summary>Over all the coordinates, of which only the free ones are kept up.</summary>
    public double[,] Matrix { get; } = (double[,]?)guess?.Clone() ?? new double[density.Dimension, density.Dimension];

    /// <summary>Whether it was measured at the present point.</summary>
    public bool IsMeasured => age == 0;

    /// <summary>Whether the steps since the last measurement have cost as much as another would.</summary>
    public bool IsDue => age > (density is IHessianDensity ? 0 : 2 * free.Count);

    /// <summary>
    /// Whether a climb should borrow its first matrix from elsewhere. Its own is safer, and up to eight coordinates with free
    /// gradients it costs no more than the climb does.
    /// </summary>
    public static bool IsCostly(ILogDensity density) => density.Dimension * density.GradientCost > 8;

    public void Measure(double[] point)
    {
        double[,] measured = Curvature.Information(density, point, free);
        for (int i = 0; i < free.Count; i++)
        {
            for (int j = 0; j < free.Count; j++)
                Matrix[free[i], free[j]] = measured[i, j];
        }

        age = 0;
    }

    /// <summary>
    /// Newton's step in the <paramref name="moving"/> coordinates. Levenberg–Marquardt damping is raised until the matrix is
    /// positive definite, and is then kept. Null if the matrix is not finite.
    /// </summary>
    public double[]? Direction(double[] gradient, int[] moving)
    {
        double[,] damped = Square.Select(Matrix, moving);
        for (double damping = 1e-10; damping < 1e20; damping *= damping < 1e-3 ? 100 : 3)
        {
            foreach ((int i, int k) in moving.Index())
                damped[i, i] = Matrix[k, k] + damping * (Math.Abs(Matrix[k, k]) + 1e-3);
            if (Cholesky.Of(damped) is not { } factor)
                continue;

            double[] step = factor.Solve(Array.ConvertAll(moving, k => gradient[k]));
            var direction = new double[gradient.Length];
            foreach ((int i, int k) in moving.Index())
            {
                direction[k] = step[i];
                Matrix[k, k] = damped[i, i];
            }

            return direction;
        }

        return null;
    }

    /// <summary>Learns from one step.</summary>
    public void Update(double[] from, double[] gradientBefore, double[] to, double[] gradientAfter)
    {
        age++;
        var expected = new double[free.Count];
        var seen = new double[free.Count];
        double expectedBend = 0;
        double seenBend = 0;
        for (int i = 0; i < free.Count; i++)
        {
            int k = free[i];
            for (int j = 0; j < free.Count; j++)
                expected[i] += Matrix[k, free[j]] * (to[free[j]] - from[free[j]]);
            seen[i] = gradientBefore[k] - gradientAfter[k];
            expectedBend += expected[i] * (to[k] - from[k]);
            seenBend += seen[i] * (to[k] - from[k]);
        }

        if (!(expectedBend > 0 && double.IsFinite(seenBend)))
            return;
        double bend = Math.Max(seenBend, LeastCurvatureKept * expectedBend);
        double trust = bend == seenBend ? 1 : (expectedBend - bend) / (expectedBend - seenBend);
        for (int i = 0; i < free.Count; i++)
            seen[i] = double.Lerp(expected[i], seen[i], trust);
        for (int i = 0; i < free.Count; i++)
        {
            for (int j = 0; j < free.Count; j++)
                Matrix[free[i], free[j]] += seen[i] * seen[j] / bend - expected[i] * expected[j] / expectedBend;
        }
    }
}
