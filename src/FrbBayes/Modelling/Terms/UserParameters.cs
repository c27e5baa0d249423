using FrbBayes.Inference.Fitting;

namespace FrbBayes.Modelling.Terms;

/// <summary>The parameters of a user's term, whose slopes are taken by central differences.</summary>
internal sealed class UserParameters(ITerm term, ParameterList list)
{
    // Small enough for eight digits of a slope, and large enough that a Hessian can be differenced from those in turn.
    private const double RelativeStep = 1e-4;

    public Parameter[] All { get; } = [.. term.Parameters.Select(parameter => list.Add(parameter))];

    public int Count => All.Length;

    /// <summary>The working values on either side of a parameter's own, within its domain.</summary>
    public static Interval Bracket(Parameter parameter, ReadOnlySpan<double> theta)
    {
        double x = theta[parameter.Index];
        if (parameter.IsLogarithmic)
            return new Interval(x - RelativeStep, x + RelativeStep);

        double spread = parameter.Starts.Max() - parameter.Starts.Min();
        double step = RelativeStep * Math.Max(Math.Abs(x), spread > 0 ? 0.1 * spread : 0.1);
        double below = x - step > parameter.Domain.Low ? x - step : x;
        double above = x + step < parameter.Domain.High ? x + step : x;
        return new Interval(below, above);
    }

    /// <summary>Their values in their own units, as the term takes them.</summary>
    public double[] Values(ReadOnlySpan<double> theta)
    {
        var values = new double[Count];
        for (int i = 0; i < values.Length; i++)
            values[i] = All[i].Natural(theta[All[i].Index]);
        return values;
    }

    /// <summary>The same with one of them at another working value.</summary>
    public double[] ValuesWith(ReadOnlySpan<double> theta, int moved, double working)
    {
        double[] values = Values(theta);
        values[moved] = All[moved].Natural(working);
        return values;
    }
}
