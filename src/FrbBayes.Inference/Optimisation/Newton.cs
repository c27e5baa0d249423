namespace FrbBayes.Inference.Optimisation;

internal sealed record Optimum(double[] Point, double Value, bool Converged);

/// <summary>
/// Damped Newton ascent inside a box. MathNet's minimisers throw on the flat and boundary cases that sparse data make
/// routine, and stop short of the precision that a Hessian needs.
/// </summary>
internal static class Newton
{
    /// <summary>A tolerance that stops within a few hundredths of a standard deviation of the top.</summary>
    public const double Rough = 1e-3;

    private const double Precise = 1e-9;
    private const double SnapDistance = 1e-6;
    private const int MaxIterations = 300;

    /// <summary>The same without a box.</summary>
    public static Optimum Maximise(ILogDensity density, double[] start, IReadOnlyList<int> free, double tolerance = Precise) =>
        Maximise(density, start, free, Array.ConvertAll(start, _ => Interval.Everything), tolerance);

    /// <summary>Maximises over the <paramref name="free"/> coordinates; the others keep their starting values.</summary>
    public static Optimum Maximise(
        ILogDensity density,
        double[] start,
        IReadOnlyList<int> free,
        IReadOnlyList<Interval> box,
        double tolerance = Precise
    )
    {
        double[] point = [.. start],
            gradient = new double[start.Length],
            trial = [.. start],
            trialGradient = [.. gradient];
        double value = density.Evaluate(point, gradient);
        var moving = new List<int>(free.Count);
        for (int iteration = 0; iteration < MaxIterations && double.IsFinite(value); iteration++)
        {
            moving.Clear();
            foreach (int k in free)
            {
                if (!(point[k] <= box[k].Low && gradient[k] <= 0) && !(point[k] >= box[k].High && gradient[k] >= 0))
                    moving.Add(k);
            }

            if (Direction(density, point, gradient, moving) is not { } direction)
                break;

            double decrement = 0;
            double length = 1;
            for (int i = 0; i < direction.Length; i++)
            {
                decrement += direction[i] * gradient[moving[i]];
                length = Math.Min(length, (3 + Math.Abs(point[moving[i]])) / Math.Abs(direction[i]));
            }

            bool improved = false;
            for (int attempt = 0; attempt < 40 && !improved; attempt++, length /= 3)
            {
                point.CopyTo(trial, 0);
                for (int i = 0; i < direction.Length; i++)
                    trial[moving[i]] = Advance(point[moving[i]], length * direction[i], box[moving[i]]);
                double trialValue = density.Evaluate(trial, trialGradient);
                improved = trialValue >= value - 1e-14 * Math.Abs(value) && double.IsFinite(trialValue);
                if (improved)
                {
                    (point, trial) = (trial, point);
                    (gradient, trialGradient) = (trialGradient, gradient);
                    value = trialValue;
                }
            }

            if (decrement < tolerance || !improved)
                return new Optimum(point, value, decrement < 1e-4);
        }

        return new Optimum(point, value, Converged: false);
    }

    // A bound is approached, not jumped onto: it can be a stationary point (zero scatter) that is not the maximum.
    private static double Advance(double x, double step, Interval box)
    {
        double bound = step < 0 ? box.Low : box.High;
        double room = Math.Abs(bound - x);
        return Math.Abs(step) < 0.9 * room ? x + step
            : room < SnapDistance ? bound
            : x + 0.9 * (bound - x);
    }

    // Levenberg–Marquardt damping, raised until the information is positive definite.
    private static double[]? Direction(ILogDensity density, double[] point, double[] gradient, List<int> moving)
    {
        double[,] information = Curvature.Information(density, point, moving);
        double[] slope = new double[moving.Count];
        double[] diagonal = new double[moving.Count];
        for (int i = 0; i < slope.Length; i++)
            (slope[i], diagonal[i]) = (gradient[moving[i]], information[i, i]);

        for (double damping = 1e-10; damping < 1e20; damping *= damping < 1e-3 ? 100 : 3)
        {
            for (int i = 0; i < slope.Length; i++)
                information[i, i] = diagonal[i] + damping * (Math.Abs(diagonal[i]) + 1e-3);
            if (Cholesky.Of(information) is { } factor)
                return factor.Solve(slope);
        }

        return null;
    }
}
