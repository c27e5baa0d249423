using FrbBayes.Inference.Fitting;

namespace FrbBayes.Analyses.Common;

/// <summary>Says when the marginals' shapes make a summary misleading: once for all the parameters that share a cause.</summary>
internal static class ShapeWarnings
{
    public static IEnumerable<Warning> Of(Posterior posterior)
    {
        IReadOnlyList<Parameter> free = posterior.Problem.Free;
        Shape[] shapes = Workers.Map(free.Count, posterior.Settings.Threads, i => ShapeOf(posterior, free[i]));
        if (Array.FindAll(shapes, shape => shape.Bounds is not null) is { Length: > 0 } pressed)
        {
            string clauses = string.Join("; ", pressed.Select((shape, i) =>
                i == 0 ? $"{shape.Name} presses on {shape.Bounds}" : $"that of {shape.Name} on {shape.Bounds}"
            ));
            yield return new(
                "prior-bound",
                $"The posterior of {clauses}. A median and an interval depend on such a bound. Move it, or state it with the "
                    + "result."
            );
        }

        if (Array.FindAll(shapes, shape => shape.HasHeavyTail) is { Length: > 0 } heavy)
        {
            string names = Prose.List(heavy.Select(shape => shape.Name), heavy.Length);
            yield return new(
                "heavy-tail",
                $"The posterior of {(heavy.Length > 1 ? "each of " : "")}{names} is so heavy-tailed that a few draws set its "
                    + "mean and standard deviation. Quote its median and interval."
            );
        }
    }

    /// <summary>Whether the posterior is still dense at a bound that the prior, not the parameter's domain, has set.</summary>
    public static bool Presses(Posterior posterior, Parameter parameter, bool upper)
    {
        Interval support = posterior.Problem.PriorOf(parameter).Support;
        double bound = upper ? support.High : support.Low;
        if (bound == (upper ? parameter.Domain.High : parameter.Domain.Low))
            return false;

        // A normal has 4% of its mass within 0.1 sd on one side of its peak, so this is a density above a tenth of the peak's.
        double near = parameter.Natural(parameter.Working(bound) + (upper ? -0.1 : 0.1) * posterior[parameter].Spread());
        return upper ? posterior[parameter].Quantile(1 - 0.004) > near : posterior[parameter].Quantile(0.004) < near;
    }

    private static Shape ShapeOf(Posterior posterior, Parameter parameter)
    {
        Interval support = posterior.Problem.PriorOf(parameter).Support;
        string? bounds = (Presses(posterior, parameter, upper: false), Presses(posterior, parameter, upper: true)) switch
        {
            (true, true) => $"both bounds of its prior, {support.Low.Plain()} and {support.High.Plain()}",
            (true, false) => $"the lower bound of its prior, {support.Low.Plain()}",
            (false, true) => $"the upper bound of its prior, {support.High.Plain()}",
            _ => null,
        };
        return new Shape(parameter.Name, bounds, HasHeavyTail(posterior[parameter]));
    }

    // The top thousandth of the draws holds 1% of a normal's variance, and 5% of an exponential's.
    private static bool HasHeavyTail(MarginalPosterior marginal)
    {
        ReadOnlySpan<double> values = marginal.Draws.Span;
        double mean = Lanes.Sum(values) / values.Length;
        double edge = marginal.Quantile(0.999);
        double all = 0;
        double top = 0;
        foreach (double value in values)
        {
            double square = (value - mean) * (value - mean);
            all += square;
            top += value > edge ? square : 0;
        }

        return values.Length >= 1000 && top > 0.12 * all;
    }

    /// <summary>One parameter's marginal. The bounds are those that it presses on, in words.</summary>
    private sealed record Shape(string Name, string? Bounds, bool HasHeavyTail);
}
