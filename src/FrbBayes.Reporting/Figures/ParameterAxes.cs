using FrbBayes.Fitting;
using FrbBayes.Model;

namespace FrbBayes.Reporting.Figures;

/// <summary>A parameter's axis: logarithmic where its Wald interval is, and labelled with its unit.</summary>
internal static class ParameterAxes
{
    public static Axis Around(Parameter parameter, IEnumerable<double> values, double margin = 0.05)
    {
        Axis axis = Axis.Around(
            parameter.Unit.Length > 0 ? $"{parameter.Name} ({parameter.Unit})" : Figure.Shorten(parameter.Name),
            values,
            parameter.IsLogarithmic ? Scale.Log : Scale.Linear,
            margin
        );
        return axis with { Range = axis.Range.Map(parameter.Domain.Clamp) };
    }

    /// <summary>The ends of nearly all of a posterior.</summary>
    public static double[] Bulk(Posterior posterior, Parameter parameter) =>
        [posterior.Sorted(parameter).Quantile(0.001), posterior.Sorted(parameter).Quantile(0.999)];

    /// <summary>The marginal density along an axis, up to the prior's bounds, as (value, density per unit of position).</summary>
    public static (double X, double Y)[] Density(Posterior posterior, Parameter parameter, Axis axis)
    {
        Interval support = posterior.Model.Priors[parameter.Index].Support;
        Interval own = Around(parameter, Bulk(posterior, parameter), margin: 0.1)
            .Range.Map(axis.Range.Clamp)
            .Map(support.Clamp)
            .Map(axis.Position);
        return own.Width > 0
            ?
            [
                .. Densities
                    .Curve(Array.ConvertAll(posterior.Draws(parameter), axis.Position), own)
                    .Select(point => (axis.Value(point.Position), point.Density)),
            ]
            : [];
    }

    public static IEnumerable<double> Along(Axis axis) =>
        Enumerable.Range(0, 201).Select(i => axis.Value(double.Lerp(axis.Plotted.Low, axis.Plotted.High, i / 200.0)));

    public static Axis DensityAxis(double highest, string label = "") =>
        new(label, new Interval(0, highest > 0 ? 1.08 * highest : 1)) { ShowsTicks = false };
}
