using FrbBayes.Fitting;
using FrbBayes.Inference.Matrices;
using FrbBayes.Model;
using ScottPlot;

namespace FrbBayes.Reporting.Figures;

/// <summary>The posterior, parameter by parameter and pair by pair, under the normal that the Hessian implies.</summary>
internal sealed class CornerFigure(FitResult fit)
{
    private const double InnerLevel = 0.68,
        Gap = 5;
    private readonly Posterior? posterior = fit.Posterior?.Source;

    private double[] Levels => [fit.Level, Math.Min(InnerLevel, 0.72 * fit.Level)];

    public static Figure? Of(FitResult fit) => new CornerFigure(fit).Draw();

    private Figure? Draw()
    {
        Parameter[] shown = [.. fit.Model.Free.Where(parameter => posterior is not null || HasNormal(parameter))];
        if (shown.Length == 0)
            return null;

        string levels = $"{Levels[1].Percent()}, {Levels[0].Percent()}";
        float width = Math.Max(Style.Column, Figure.Left + 128 * shown.Length),
            step = (width - Figure.Left - Figure.Margin + (float)Gap) / shown.Length;
        var figure = new Figure(
            "corner",
            $"The posterior and the normal approximation from the Hessian at the maximum likelihood. Contours hold {levels}.",
            width
        );
        Axis[] axes = [.. shown.Select(AxisOf)];
        for (int row = 0; row < shown.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                Axis x = row == shown.Length - 1 ? axes[column] : axes[column] with { Label = "", ShowsNumbers = false };
                Panel Add(Axis y) =>
                    figure.Add(
                        x,
                        y,
                        Figure.Left + column * step,
                        Figure.Margin + row * step,
                        step - (float)Gap,
                        Math.Min(step, 190) - (float)Gap
                    );
                if (row == column)
                {
                    Marginal(shown[row], axes[row], Add);
                }
                else
                {
                    Joint(
                        shown[column],
                        shown[row],
                        Add(column == 0 ? axes[row] : axes[row] with { Label = "", ShowsNumbers = false })
                    );
                }
            }
        }

        string suffix = shown.Length > 1 ? $" ({levels})" : "";
        if (posterior is not null)
            figure.Legend.Add(Style.FillKey("posterior" + suffix, Style.MidBlue));
        if (shown.Any(HasNormal))
            figure.Legend.Add(Style.LineKey("Hessian" + suffix, Style.Vermilion, LinePattern.DenselyDashed));
        return figure;
    }

    private bool HasNormal(Parameter parameter) => fit.Mle.Parameters[parameter.Name].Se is not null;

    private Axis AxisOf(Parameter parameter)
    {
        double[] bulk = posterior is null ? [] : ParameterAxes.Bulk(posterior, parameter);
        if (!HasNormal(parameter))
            return ParameterAxes.Around(parameter, bulk);

        // A very wide normal is cropped, so that it does not squeeze the posterior out of sight.
        (double centre, double error) = (fit.Maximum.Theta[parameter.Index], fit.Maximum.StandardError(parameter)!.Value);
        Interval allowed = posterior is null ? Interval.Everything : ParameterAxes.Around(parameter, bulk, margin: 0.5).Range;
        return ParameterAxes.Around(
            parameter,
            [
                .. bulk,
                allowed.Clamp(parameter.Natural(centre - 2.9 * error)),
                allowed.Clamp(parameter.Natural(centre + 2.9 * error)),
            ]
        );
    }

    private void Marginal(Parameter parameter, Axis axis, Func<Axis, Panel> add)
    {
        (double X, double Y)[] density = posterior is null ? [] : ParameterAxes.Density(posterior, parameter, axis),
            normal = [];
        if (HasNormal(parameter))
        {
            double error = fit.Maximum.StandardError(parameter)!.Value,
                perPosition = parameter.IsLogarithmic ? Math.Log(10) : 1;
            normal =
            [
                .. ParameterAxes
                    .Along(axis)
                    .Select(x =>
                        (
                            x,
                            perPosition
                                * MathNet.Numerics.Distributions.Normal.PDF(
                                    fit.Maximum.Theta[parameter.Index],
                                    error,
                                    parameter.Working(x)
                                )
                        )
                    ),
            ];
        }

        Panel panel = add(ParameterAxes.DensityAxis(density.Concat(normal).Select(point => point.Y).DefaultIfEmpty().Max()));
        if (density.Length > 0)
            panel.Fill([(density[0].X, 0), .. density, (density[^1].X, 0)], Style.MidBlue, Style.Blue);
        if (normal.Length > 0)
            panel.Line(normal, Style.Vermilion, LinePattern.DenselyDashed);
    }

    private void Joint(Parameter across, Parameter up, Panel panel)
    {
        if (posterior is not null)
        {
            List<(double X, double Y)[]>[] contours = Densities.Contours(
                Array.ConvertAll(posterior.Draws(across), panel.X.Position),
                Array.ConvertAll(posterior.Draws(up), panel.Y.Position),
                Levels
            );
            (Interval xs, Interval ys) = (fit.Model.Priors[across.Index].Support, fit.Model.Priors[up.Index].Support);
            foreach ((List<(double X, double Y)[]> loops, Color colour) in contours.Zip([Style.PaleBlue, Style.MidBlue]))
            {
                loops.ForEach(loop =>
                    panel.Fill(
                        loop.Select(point => (xs.Clamp(panel.X.Value(point.X)), ys.Clamp(panel.Y.Value(point.Y)))),
                        colour,
                        Style.Blue
                    )
                );
            }
        }

        if (
            !HasNormal(across)
            || !HasNormal(up)
            || Cholesky.Of(Square.Select(fit.Maximum.Covariance, [across.Index, up.Index])) is not { } shape
        )
        {
            return;
        }

        double[] centre = [fit.Maximum.Theta[across.Index], fit.Maximum.Theta[up.Index]],
            point = new double[2];
        (double, double) At(double radius, double angle)
        {
            shape.Colour(centre, [radius * Math.Cos(angle), radius * Math.Sin(angle)], point);
            return (across.Natural(point[0]), up.Natural(point[1]));
        }

        // In two dimensions a normal holds 1 − exp(−r²/2) within r.
        foreach (double level in Levels)
        {
            panel.Line(
                Enumerable.Range(0, 121).Select(i => At(Math.Sqrt(-2 * Math.Log(1 - level)), i * Math.PI / 60)),
                Style.Vermilion,
                LinePattern.DenselyDashed
            );
        }

        panel.Points([At(0, 0)], Style.Vermilion);
    }
}
