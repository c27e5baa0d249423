using FrbBayes.Inference.Fitting;

namespace FrbBayes.Reporting.Figures;

/// <summary>A parameter's axis: logarithmic where its Wald interval is, and labelled with its symbol and unit.</summary>
internal static class ParameterAxis
{
    public static Axis Around(Parameter parameter, Symbols symbols, ReadOnlySpan<double> values, double margin = 0.05)
    {
        Scale scale = parameter.IsLogarithmic ? Scale.Log : Scale.Linear;
        Axis axis = Axis.Around(symbols.Of(parameter.Name.Shortened()), values, scale, margin);
        return axis with
        {
            Unit = Symbols.UnitOf(parameter),
            Low = Math.Max(axis.Low, parameter.Domain.Low),
            High = Math.Min(axis.High, parameter.Domain.High),
        };
    }

    /// <summary>An axis without numbers, for densities.</summary>
    public static Axis Holding(IEnumerable<Curve?> densities, string label = "")
    {
        double highest = 0;
        foreach (Curve curve in densities.OfType<Curve>())
        {
            foreach (double density in curve.Ys)
                highest = Math.Max(highest, density);
        }

        return new Axis(label, 0, highest > 0 ? 1.08 * highest : 1) { ShowsTicks = false };
    }
}
