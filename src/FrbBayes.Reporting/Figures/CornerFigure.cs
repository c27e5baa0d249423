using FrbBayes.Inference.Fitting;
using SkiaSharp;

namespace FrbBayes.Reporting.Figures;

/// <summary>The posterior, parameter by parameter and pair by pair, under the normal that the Hessian implies.</summary>
internal sealed class CornerFigure(FitResult fit)
{
    private const float Gap = 6;
    private static readonly Pen Outline = new(Style.Blue, 0.8f);
    private static readonly Pen NormalPen = new(Style.Vermilion, 1.1f, Dashes.Dashed);
    private readonly PosteriorShape? posterior = fit.Posterior is null ? null : new PosteriorShape(fit.Posterior.Source);
    private readonly HessianNormal normal = new(fit);
    private readonly double[] levels = [fit.Level, Math.Min(0.68, 0.72 * fit.Level)];

    public static Figure? Of(FitResult fit) => new CornerFigure(fit).Draw();

    private Figure? Draw()
    {
        Parameter[] shown = [.. fit.Model.Parameters.Free.Where(parameter => posterior is not null || normal.Has(parameter))];
        if (shown.Length == 0)
            return null;

        // Up to seven parameters fit across two columns.
        float roomy = Math.Clamp(Figure.Left + 128 * shown.Length, Style.Column, Style.TwoColumns);
        float width = Math.Max(roomy, Figure.Left + 90 * shown.Length);
        float step = (width - Figure.Left - Figure.Margin + Gap) / shown.Length;
        var figure = new Figure("corner", Caption(shown), width);
        Axis[] axes = Array.ConvertAll(shown, AxisOf);
        for (int row = 0; row < shown.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                Axis x = row == shown.Length - 1 ? axes[column] : axes[column].Unlabelled();
                Axis y = column == 0 ? axes[row] : axes[row].Unlabelled();
                var corner = new SKPoint(Figure.Left + column * step, Figure.Margin + row * step);
                var area = SKRect.Create(corner, new SKSize(step - Gap, Math.Min(step, 190) - Gap));
                if (row == column)
                    DrawMarginal(figure, shown[row], x, area);
                else
                    DrawJoint(figure.Add(x, y, area), shown[column], shown[row]);
            }
        }

        string suffix = shown.Length > 1 ? $" ({levels[1].Percent()}, {levels[0].Percent()})" : "";
        if (posterior is not null)
            figure.Legend.Add("posterior" + suffix, Style.MidBlue);
        if (shown.Any(normal.Has))
            figure.Legend.Add("Hessian" + (shown.Count(normal.Has) > 1 ? suffix : ""), NormalPen);
        return figure;
    }

    private string Caption(Parameter[] shown)
    {
        string source = posterior?.IsExact == true ? "computed on a grid" : "smoothed from the draws";
        return (posterior is null ? "" : $"The posterior, {source}. ")
            + (shown.Any(normal.Has) ? "Dashes show the normal approximation from the Hessian at the maximum likelihood. " : "")
            + (shown.Length > 1 ? $"Contours hold {levels[1].Percent()} and {levels[0].Percent()}." : "");
    }

    private Axis AxisOf(Parameter parameter)
    {
        double[] bulk = posterior?.Bulk(parameter) ?? [];
        if (!normal.Has(parameter))
            return ParameterAxis.Around(parameter, bulk);

        double low = normal.At(parameter, -2.9);
        double high = normal.At(parameter, 2.9);
        if (posterior is not null)
        {
            // A very wide normal is cropped, so that it does not squeeze the posterior out of sight.
            Axis widest = ParameterAxis.Around(parameter, bulk, margin: 0.5);
            low = Math.Clamp(low, widest.Low, widest.High);
            high = Math.Clamp(high, widest.Low, widest.High);
        }

        return ParameterAxis.Around(parameter, [.. bulk, low, high]);
    }

    private void DrawMarginal(Figure figure, Parameter parameter, Axis x, SKRect area)
    {
        Curve? density = posterior?.Density(parameter);
        Curve? bell = normal.Has(parameter) ? normal.Density(parameter, x.Steps()) : null;
        Panel panel = figure.Add(x, ParameterAxis.Holding([density, bell]), area);
        if (density is not null)
        {
            var closed = new Curve([density.Xs[0], .. density.Xs, density.Xs[^1]], [0, .. density.Ys, 0]);
            panel.Fill([closed], Style.MidBlue, Outline);
        }

        if (bell is not null)
            panel.Line(bell.Xs, bell.Ys, NormalPen);
    }

    private void DrawJoint(Panel panel, Parameter across, Parameter up)
    {
        if (posterior?.Regions(across, up, levels) is [var outer, var inner])
        {
            panel.Fill(outer, Style.PaleBlue, Outline);
            panel.Fill(inner, Style.MidBlue, Outline);
        }

        if (!normal.Has(across) || !normal.Has(up))
            return;
        foreach (double level in levels)
        {
            Curve ellipse = normal.Ellipse(across, up, level);
            panel.Line(ellipse.Xs, ellipse.Ys, NormalPen);
        }

        panel.Points([normal.At(across, 0)], [normal.At(up, 0)], new Marker(Style.Vermilion, Size: 3.5f));
    }
}
