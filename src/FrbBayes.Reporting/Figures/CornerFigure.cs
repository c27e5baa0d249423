using FrbBayes.Inference.Fitting;

namespace FrbBayes.Reporting.Figures;

/// <summary>The posterior, parameter by parameter and pair by pair, under the normal that the Hessian implies.</summary>
internal sealed class CornerFigure
{
    // In hundredths of an inch. Ten panels of the least size fill two columns.
    private const float RoomForLabels = 66;
    private const float RoomyPanel = 125;
    private const float LeastPanel = 63;

    private static readonly Look Inner = Style.Posterior with { Fill = Style.Posterior.Tint(0.5), LineWidth = 0.7f };
    private static readonly Look Outer = Inner with { Fill = Style.Posterior.Shaded.Fill };

    private readonly FitResult fit;
    private readonly Symbols symbols;
    private readonly PosteriorShape? posterior;
    private readonly HessianNormal normal;
    private readonly Parameter[] shown;
    private readonly Axis[] axes;
    private readonly double[] levels;

    private CornerFigure(FitResult fit)
    {
        this.fit = fit;
        symbols = new Symbols(fit);
        posterior = fit.Posterior is null ? null : new PosteriorShape(fit.Posterior.Source);
        normal = new HessianNormal(fit);
        shown = [.. fit.Model.Parameters.Free.Where(parameter => posterior is not null || normal.Has(parameter))];
        axes = Array.ConvertAll(shown, AxisOf);
        levels = [fit.Level, Math.Min(0.68, 0.72 * fit.Level)];
    }

    public static Figure? Of(FitResult fit) => new CornerFigure(fit).Build();

    private Figure? Build()
    {
        int count = shown.Length;
        if (count == 0)
            return null;

        float roomy = Math.Clamp(RoomForLabels + RoomyPanel * count, Style.Column, Style.TwoColumns);
        float width = Math.Max(roomy, RoomForLabels + LeastPanel * count);
        float height = Math.Min((width - RoomForLabels) / count - 5, 170);
        var rows = new Panel[count][];
        for (int row = 0; row < count; row++)
        {
            rows[row] = new Panel[row + 1];
            for (int column = 0; column < row; column++)
                rows[row][column] = Joint(row, column, height);
            rows[row][row] = Marginal(row, height);
        }

        return new Figure("corner", Caption(), width, rows);
    }

    private string Caption()
    {
        string level = fit.Level.Percent();
        string source = posterior?.IsExact == true ? "computed on a grid" : "smoothed from the draws";
        string opening = posterior is null
            ? $"The values quoted are maximum-likelihood estimates with {level} profile intervals. "
            : $"The posterior, {source}. The values quoted are medians with equal-tailed {level} intervals. ";
        return opening
            + (shown.Any(normal.Has) ? "Dashes show the normal approximation from the Hessian at the maximum likelihood. " : "")
            + (shown.Length > 1 ? $"Contours hold {levels[1].Percent()} and {levels[0].Percent()}." : "");
    }

    private Axis AxisOf(Parameter parameter)
    {
        double[] bulk = posterior?.Bulk(parameter) ?? [];
        if (!normal.Has(parameter))
            return ParameterAxis.Around(parameter, symbols, bulk);

        double low = normal.At(parameter, -2.9);
        double high = normal.At(parameter, 2.9);
        if (posterior is not null)
        {
            // A very wide normal is cropped, so that it does not squeeze the posterior out of sight.
            Axis widest = ParameterAxis.Around(parameter, symbols, bulk, margin: 0.5);
            low = Math.Clamp(low, widest.Low, widest.High);
            high = Math.Clamp(high, widest.Low, widest.High);
        }

        return ParameterAxis.Around(parameter, symbols, [.. bulk, low, high]);
    }

    private Axis Across(int row, int column) => row == shown.Length - 1 ? axes[column] : axes[column].Unlabelled();

    private Panel Marginal(int row, float height)
    {
        Parameter parameter = shown[row];
        Curve? density = posterior?.Density(parameter);
        Curve? bell = normal.Has(parameter) ? normal.Density(parameter, axes[row].Steps()) : null;
        ParameterSummary? summary = fit.Posterior?.Parameters[parameter.Name];
        ParameterEstimate mle = fit.Mle.Parameters[parameter.Name];
        double? value = summary?.Median ?? mle.Estimate;
        Interval? interval = summary?.Interval ?? mle.Profile;
        Formula[] title =
            value is { } centre && interval is { IsFinite: true } range
                ? [axes[row].Label + " =", Numerals.WithErrors(centre, range)]
                : [axes[row].Label];

        Axis y = ParameterAxis.Holding([density, bell]);
        var panel = new Panel(parameter.Name, Across(row, row), y, height) { Title = title };
        if (density is not null)
        {
            var closed = new Curve([density.Xs[0], .. density.Xs, density.Xs[^1]], [0, .. density.Ys, 0]);
            panel.Region("posterior", [closed], Outer, inLegend: shown.Length == 1);
        }

        if (bell is not null)
            panel.Line("Hessian", bell, Style.Likelihood.Dashed);

        Look quoted = (summary is null ? Style.Likelihood : Style.Posterior).Marked(MarkerShape.FilledCircle, 3.5f);
        panel.Points("quoted", [new Datum(value ?? double.NaN, 0.06 * y.High) { XRange = interval }], quoted, inLegend: false);
        return panel;
    }

    private Panel Joint(int row, int column, float height)
    {
        Parameter across = shown[column];
        Parameter up = shown[row];
        Axis y = column == 0 ? axes[row] : axes[row].Unlabelled();
        var panel = new Panel($"{up.Name} against {across.Name}", Across(row, column), y, height);
        if (posterior?.Regions(across, up, levels) is [var outer, var inner])
        {
            panel.Region($"posterior, {levels[0].Percent()}", outer, Outer);
            panel.Region($"posterior, {levels[1].Percent()}", inner, Inner);
        }

        if (!normal.Has(across) || !normal.Has(up))
            return panel;
        foreach (double level in levels)
        {
            Curve ellipse = normal.Ellipse(across, up, level);
            panel.Line($"Hessian, {level.Percent()}", ellipse, Style.Likelihood.Dashed, inLegend: false);
        }

        var maximum = new Datum(normal.At(across, 0), normal.At(up, 0));
        panel.Points("max. likelihood", [maximum], Style.Likelihood.Marked(MarkerShape.FilledCircle, 3.5f));
        return panel;
    }
}
