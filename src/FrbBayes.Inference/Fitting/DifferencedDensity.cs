using FrbBayes.Inference.Optimisation;
using FrbBayes.Inference.Priors;
using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Fitting;

/// <summary>A function of θ with a gradient from central differences, which never step outside the parameters' domains.</summary>
internal sealed class DifferencedDensity : ILogDensity
{
    // In standard deviations. The first balances the error of the formula against that of rounding. The second strides over
    // the kinks of a table, or over numerical noise.
    private const double SmoothStep = 1e-3;
    private const double RoughStep = 0.3;

    // As shares of the prior's quartile range: the step until the function's width is known, and the least that it can be.
    private const double FirstStep = 1e-6;
    private const double LeastStep = 1e-10;

    // Points drawn from the prior, the best of which is climbed to find the width.
    private const int TrialPoints = 50;

    private readonly Func<double[], double> function;
    private readonly Axis[] axes;
    private readonly Lazy<Axis[]> suited;

    /// <summary>The steps are found when a gradient is first asked for.</summary>
    public DifferencedDensity(Func<double[], double> function, Problem problem)
        : this(function, problem, isRough: false) { }

    private DifferencedDensity(Func<double[], double> function, Problem problem, bool isRough)
    {
        this.function = function;
        Dimension = problem.Parameters.Count;
        axes = [.. problem.Free.Select(parameter => Axis.Of(parameter, problem.PriorOf(parameter)))];
        suited = new(() => isRough || axes.Length == 0 ? axes : new DifferencedDensity(function, problem, true).Suited(problem));
    }

    public int Dimension { get; }

    public int GradientCost => 2 * axes.Length + 1;

    public double LogDensityAt(ReadOnlySpan<double> point)
    {
        foreach (Axis axis in axes)
        {
            if (!axis.Domain.Contains(point[axis.Index]))
                return double.NegativeInfinity;
        }

        return function(point.ToArray());
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double value = LogDensityAt(point);
        gradient.Clear();
        foreach (Axis axis in double.IsFinite(value) ? suited.Value : [])
        {
            double x = point[axis.Index];
            double step = axis.StepAt(x);
            (double low, double below) = Beside(point, axis.Index, x - step, value);
            (double high, double above) = Beside(point, axis.Index, x + step, value);
            gradient[axis.Index] = high > low ? (above - below) / (high - low) : 0;
        }

        return value;
    }

    // Past a bound or a cliff, the point itself stands in, and the difference is one-sided.
    private (double X, double Value) Beside(ReadOnlySpan<double> point, int index, double x, double atPoint)
    {
        double[] moved = point.ToArray();
        moved[index] = x;
        double value = LogDensityAt(moved);
        return double.IsFinite(value) ? (x, value) : (point[index], atPoint);
    }

    // A first, rough gradient finds a peak of the posterior, whose width then sets the steps of a precise one.
    private Axis[] Suited(Problem problem)
    {
        PosteriorDensity posterior = problem.Times(this);
        double[][] starts = [posterior.Unconstrain([.. problem.Start]), .. problem.Starts.Select(posterior.Unconstrain)];
        var prior = new Spread(posterior, starts[0]);
        var random = new RandomStream(seed: 0);
        double[][] trials = [.. starts, .. Enumerable.Range(0, TrialPoints).Select(_ => prior.Draw(random))];
        double[] best = trials.Zip(posterior.LogDensities(trials, threads: 1)).MaxBy(trial => trial.Second).First;
        var options = new ClimbOptions([.. Enumerable.Range(0, axes.Length)]) { Tolerance = ClimbOptions.Rough };
        double[] peak = posterior.Constrain(Newton.Maximise(posterior, best, options).Point);
        double top = LogDensityAt(peak);
        return double.IsFinite(top) ? Array.ConvertAll(axes, axis => SuitedTo(peak, top, axis)) : axes;
    }

    private Axis SuitedTo(double[] peak, double top, Axis axis)
    {
        // The width is sought outwards from a tiny step. A long first stride could land on another peak.
        var slice = new Slice(this, peak, top, axis.Index, guess: axis.Step);
        if (double.IsInfinity(slice.Width))
            return axis;
        bool isRough = slice.Contradicts(slice.Bend(SmoothStep * slice.Width));
        double share = isRough ? RoughStep : SmoothStep;
        return axis with { Step = Math.Max(share * slice.Width, LeastStep * axis.PriorWidth), Share = share };
    }

    /// <summary>One free parameter, with its step, and that step as a share of the function's width.</summary>
    private sealed record Axis(int Index, Interval Domain, double PriorWidth, double Step, double Share)
    {
        public static Axis Of(Parameter parameter, Prior prior)
        {
            double width = prior.IsProper ? prior.Quartiles.Map(parameter.Working).Width : 1;
            Interval domain = parameter.IsCircular ? Interval.Everything : parameter.Domain.Map(parameter.Working);
            return new Axis(parameter.Index, domain, width, FirstStep * width, SmoothStep);
        }

        // A positive parameter may be a scale, which changes the function over distances of a tenth of its own size.
        public double StepAt(double x) =>
            Math.Max(Domain.Low >= 0 && x > 0 ? Math.Min(Step, Share * x / 10) : Step, 1e-12 * Math.Abs(x));
    }
}
