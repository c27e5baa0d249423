using FrbBayes.Inference.Priors;

namespace FrbBayes.Inference.Fitting;

/// <summary>A function with a gradient from central differences, which never step outside the priors' bounds.</summary>
internal sealed class DifferencedDensity : ILogDensity
{
    // In standard deviations. It balances the error of the formula against that of rounding.
    private const double StepSigmas = 1e-3;

    private readonly Func<double[], double> function;
    private readonly Prior[] priors;

    // Zero where the function's width is not known.
    private readonly double[] widths;

    public DifferencedDensity(Func<double[], double> function, Prior[] priors, double[]? widths = null)
    {
        this.function = function;
        this.priors = priors;
        this.widths = widths ?? new double[priors.Length];
    }

    public int Dimension => priors.Length;

    /// <summary>The same, with steps that suit the function's width around <paramref name="peak"/>.</summary>
    public DifferencedDensity SuitedTo(double[] peak) =>
        new(function, priors, [.. peak.Select((_, axis) => WidthAt(peak, axis))]);

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double value = function(point.ToArray());
        gradient.Clear();
        for (int axis = 0; axis < point.Length && double.IsFinite(value); axis++)
        {
            if (priors[axis].IsFixed)
                continue;
            double x = point[axis];
            double step = StepAt(x, axis);
            (double low, double below) = Beside(point, axis, x - step, value);
            (double high, double above) = Beside(point, axis, x + step, value);
            gradient[axis] = high > low ? (above - below) / (high - low) : 0;
        }

        return value;
    }

    private double StepAt(double x, int axis)
    {
        Prior prior = priors[axis];
        double priorWidth = prior.IsProper ? prior.Quartiles.Width : 1;
        double step = widths[axis] > 0 ? StepSigmas * widths[axis] : 1e-6 * priorWidth;

        // A positive parameter may be a scale, which changes the function over distances of its own size.
        if (prior.Support.Low >= 0 && x > 0)
            step = Math.Min(step, 1e-4 * x);
        return Math.Max(step, 1e-12 * Math.Abs(x));
    }

    // Past a bound or a cliff, the point itself stands in, and the difference is one-sided.
    private (double X, double Value) Beside(ReadOnlySpan<double> point, int axis, double x, double atPoint)
    {
        double value = ValueWith(point, axis, x);
        return double.IsFinite(value) ? (x, value) : (point[axis], atPoint);
    }

    private double ValueWith(ReadOnlySpan<double> point, int axis, double x)
    {
        if (!priors[axis].Support.Contains(x))
            return double.NaN;
        double[] moved = point.ToArray();
        moved[axis] = x;
        return function(moved);
    }

    // The least distance at which the function has changed by a half.
    private double WidthAt(double[] peak, int axis)
    {
        double top = function([.. peak]);
        double priorWidth = priors[axis].IsProper ? priors[axis].Quartiles.Width : 1e6;
        for (double distance = 1e-15 * priorWidth; distance < priorWidth; distance *= 2)
        {
            bool Differs(double x) => Math.Abs(ValueWith(peak, axis, x) - top) > 0.5;
            if (Differs(peak[axis] - distance) || Differs(peak[axis] + distance))
                return distance;
        }

        return 0;
    }
}
