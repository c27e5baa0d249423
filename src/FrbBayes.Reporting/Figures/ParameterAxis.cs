using FrbBayes.Inference.Fitting;

namespace FrbBayes.Reporting.Figures;

/// <summary>A parameter's axis: logarithmic where its Wald interval is, and labelled with its unit.</summary>
internal static class ParameterAxis
{
    public static Axis Around(Parameter parameter, ReadOnlySpan<double> values, double margin = 0.05)
    {
        string unit = InPowers(parameter.Unit);
        string label = unit.Length > 0 ? $"{parameter.Name} ({unit})" : parameter.Name.Shortened(20);
        Axis axis = Axis.Around(label, values, parameter.IsLogarithmic ? Scale.Log : Scale.Linear, margin);
        return axis with { Low = Math.Max(axis.Low, parameter.Domain.Low), High = Math.Min(axis.High, parameter.Domain.High) };
    }

    /// <summary>A unit as journals set it: /sky/day becomes sky⁻¹ day⁻¹.</summary>
    public static string InPowers(string unit)
    {
        string[] parts = unit.Split('/');
        for (int i = 1; i < parts.Length; i++)
            parts[i] += "⁻¹";
        return string.Join(' ', parts).Trim();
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
