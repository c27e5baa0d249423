namespace FrbBayes.Inference.Optimisation;

/// <summary>Where a climb ended.</summary>
internal sealed record Optimum(double[] Point, double Value, bool Converged)
{
    /// <summary>The climb's last idea of the negative Hessian, for a climb nearby to start from.</summary>
    public double[,]? Information { get; init; }

    /// <summary>The coordinates that stopped where the density drops to zero.</summary>
    public IReadOnlyList<int> Cliffs { get; init; } = [];
}

/// <summary>What a climb may do, and when it may stop.</summary>
/// <param name="Free">The coordinates that move. The others keep their starting values.</param>
internal sealed record ClimbOptions(IReadOnlyList<int> Free)
{
    /// <summary>A tolerance that stops within a few hundredths of a standard deviation of the top.</summary>
    public const double Rough = 1e-3;

    /// <summary>One that leaves only the last few digits in doubt.</summary>
    public const double Precise = 1e-9;

    /// <summary>Each coordinate's bounds; null for none.</summary>
    public IReadOnlyList<Interval>? Box { get; init; }

    /// <summary>The square of the distance left to go, in standard deviations, at which it stops.</summary>
    public double Tolerance { get; init; } = Precise;

    /// <summary>The information somewhere nearby. With it a climb measures no Hessian, unless it runs into trouble.</summary>
    public double[,]? Guess { get; init; }
}

/// <summary>
/// Damped quasi-Newton ascent inside a box (Nocedal and Wright 2006, chapters 6 and 18). MathNet's minimisers throw on the flat
/// and boundary cases that sparse data make routine, and stop short of the precision that a Hessian needs.
/// </summary>
internal sealed class Newton
{
    // Sound climbs take a few dozen steps. One that takes this many is running away.
    private const int MostSteps = 300;

    // 3⁻³⁰ of a step is lost in rounding.
    private const int MostBacktracks = 30;

    // A climb that can gain no more has still arrived if it is within a hundredth of a standard deviation.
    private const double NearEnough = 1e-4;
    private const double SnapDistance = 1e-6;

    // The part of a coordinate's own Newton step that is tried, to see whether a cliff or a kink blocks it.
    private const double Nudge = 1e-3;

    // A peak this narrow is made by rounding, at the tip of a funnel that has no top.
    private const double LeastRelativeWidth = 1e-12;

    private readonly ILogDensity density;
    private readonly ClimbOptions options;
    private readonly Interval[] box;
    private readonly Bfgs information;
    private readonly List<int> cliffs = [];
    private double[] point;
    private double[] gradient;
    private double value;

    private Newton(ILogDensity density, double[] start, ClimbOptions options)
    {
        this.density = density;
        this.options = options;
        box = options.Box is null ? Array.ConvertAll(start, _ => Interval.Everything) : [.. options.Box];
        information = new Bfgs(density, options.Free, options.Guess);
        point = [.. start];
        gradient = new double[start.Length];
        value = density.Evaluate(point, gradient);
    }

    public static Optimum Maximise(ILogDensity density, double[] start, ClimbOptions options)
    {
        var climb = new Newton(density, start, options);
        bool converged = double.IsFinite(climb.value) && climb.Run();
        return new Optimum(climb.point, climb.value, converged) { Information = climb.information.Matrix, Cliffs = climb.cliffs };
    }

    private bool Run()
    {
        for (int step = 0; step < MostSteps; step++)
        {
            if (information.IsDue)
                information.Measure(point);
            int[] moving = [.. options.Free.Where(k => !IsHeldByBound(k))];
            bool wasMeasured = information.IsMeasured;
            double[]? direction = information.Direction(gradient, moving);

            // Newton's decrement: the square of the distance to the top, in standard deviations.
            double decrement = direction is null ? double.NaN : Lanes.Dot(direction, gradient);
            double gain = direction is null ? 0 : LineSearch(direction);
            bool hasArrived = decrement < options.Tolerance;
            if (hasArrived && (wasMeasured || options.Guess is not null))
                return true;
            if (!hasArrived && gain > Nudge * options.Tolerance)
                continue;

            if (!wasMeasured)
                information.Measure(point);
            else if (decrement < NearEnough)
                return true;
            else if (direction is null || !FenceOffObstacles(moving))
                return false;
        }

        return false;
    }

    private bool IsHeldByBound(int k) =>
        (point[k] <= box[k].Low && gradient[k] <= 0) || (point[k] >= box[k].High && gradient[k] >= 0);

    // Takes the longest of ever shorter steps that loses no height, and returns the gain.
    private double LineSearch(double[] direction)
    {
        // Far from a peak the curvature means little, so no coordinate may much more than double.
        double length = 1;
        for (int k = 0; k < point.Length; k++)
            length = Math.Min(length, (3 + Math.Abs(point[k])) / Math.Abs(direction[k]));

        var trial = new double[point.Length];
        var trialGradient = new double[point.Length];
        for (int attempt = 0; attempt < MostBacktracks; attempt++, length /= 3)
        {
            for (int k = 0; k < point.Length; k++)
                trial[k] = direction[k] == 0 ? point[k] : Advance(point[k], length * direction[k], box[k]);
            if (density.GradientCost > 1 && !IsNoLower(density.LogDensityAt(trial)))
                continue;
            double trialValue = density.Evaluate(trial, trialGradient);
            if (!IsNoLower(trialValue))
                continue;

            double gain = trialValue - value;
            information.Update(point, gradient, trial, trialGradient);
            (point, gradient, value) = (trial, trialGradient, trialValue);
            return gain;
        }

        return 0;
    }

    private bool IsNoLower(double trialValue) => trialValue >= value - 1e-14 * Math.Abs(value) && double.IsFinite(trialValue);

    // A bound is approached, not jumped onto: it can be a stationary point (zero scatter) that is not the maximum.
    private static double Advance(double x, double step, Interval box)
    {
        double bound = step < 0 ? box.Low : box.High;
        double room = Math.Abs(bound - x);
        return Math.Abs(step) < 0.9 * room ? x + step
            : room < SnapDistance ? bound
            : x + 0.9 * (bound - x);
    }

    // A coordinate that cannot go uphill even alone has met a cliff or a kink. A bound is set there, so that the rest can go on.
    private bool FenceOffObstacles(int[] moving)
    {
        bool hasFenced = false;
        foreach (int k in moving)
        {
            double[] nudged = [.. point];
            double step = Nudge * gradient[k] / Math.Abs(information.Matrix[k, k]);
            nudged[k] += Math.Clamp(step, -Nudge * (1 + Math.Abs(point[k])), Nudge * (1 + Math.Abs(point[k])));
            double there = density.LogDensityAt(nudged);
            if (nudged[k] == point[k] || (there > value && double.IsFinite(there)))
                continue;
            if (new Slice(density, point, value, k, Math.Abs(step)).LongerSide < LeastRelativeWidth * (1 + Math.Abs(point[k])))
                return false;
            box[k] = step > 0 ? box[k] with { High = point[k] } : box[k] with { Low = point[k] };
            hasFenced = true;
            if (!double.IsFinite(there))
                cliffs.Add(k);
        }

        return hasFenced;
    }
}
