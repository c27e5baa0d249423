using FrbBayes.Inference.Priors;
using FrbBayes.Model;
using ScottPlot;

namespace FrbBayes.Reporting.Figures;

/// <summary>Each alternative's prior and posterior, overlaid parameter by parameter.</summary>
internal static class PriorsFigure
{
    public static Figure? Of(CompareResult result)
    {
        Parameter[] parameters =
        [
            .. result.Models.SelectMany(model => model.Source.Model.Free).DistinctBy(parameter => parameter.Name),
        ];
        if (parameters.Length == 0)
            return null;

        var figure = new Figure(
            "priors",
            "Posteriors (solid) and priors (dashed), as densities along each axis. A vertical line is a fixed value.",
            Style.Column
        );
        foreach (Parameter shown in parameters)
        {
            (int Series, Fitting.Posterior Posterior, Parameter Own, Prior Prior)[] models =
            [
                .. from pair in result.Models.Index()
                from own in pair.Item.Source.Model.Reported
                where own.Name == shown.Name
                select (pair.Index, pair.Item.Source, own, pair.Item.Source.Model.Priors[own.Index]),
            ];
            Axis x = ParameterAxes.Around(
                shown,
                models.SelectMany(model =>
                    model.Prior.IsFixed ? [model.Prior.Support.Low] : ParameterAxes.Bulk(model.Posterior, model.Own)
                )
            );
            (double X, double Y)[][] densities =
            [
                .. models.Select(model => model.Prior.IsFixed ? [] : ParameterAxes.Density(model.Posterior, model.Own, x)),
            ];
            Panel panel = figure.Stack(
                x,
                ParameterAxes.DensityAxis(
                    densities.SelectMany(curve => curve).Select(point => point.Y).DefaultIfEmpty().Max(),
                    "density"
                ),
                105,
                left: 26
            );
            foreach (((int series, _, _, Prior prior), (double, double)[] density) in models.Zip(densities))
            {
                if (prior.IsFixed)
                {
                    panel.VerticalLine(prior.Support.Low, Style.Nth(series));
                }
                else if (prior.IsProper)
                {
                    panel.Line(
                        ParameterAxes
                            .Along(x)
                            .Select(value => (value, prior.Density(value) * (shown.IsLogarithmic ? value * Math.Log(10) : 1))),
                        Style.Nth(series),
                        LinePattern.DenselyDashed,
                        1
                    );
                }

                if (density.Length > 0)
                    panel.Line(density, Style.Nth(series));
            }
        }

        figure.Legend.AddRange(result.Models.Select((model, i) => Style.LineKey(Figure.Shorten(model.Name, 45), Style.Nth(i))));
        figure.Legend.Add(Style.LineKey("priors", Style.Grey, LinePattern.DenselyDashed));
        return figure;
    }
}
