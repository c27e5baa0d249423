using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Modelling;

namespace FrbBayes.Reporting.Figures;

/// <summary>Each alternative's prior and posterior, overlaid parameter by parameter.</summary>
internal static class PriorsFigure
{
    public static Figure? Of(CompareResult result)
    {
        List<Belief> beliefs = [];
        for (int series = 0; series < result.Models.Count; series++)
        {
            ModelParameters parameters = result.Models[series].Model.Parameters;
            var shape = new PosteriorShape(result.Models[series].Source);
            foreach (Parameter parameter in parameters.Reported)
                beliefs.Add(new Belief(series, parameter, parameters.PriorOf(parameter), shape));
        }

        if (beliefs.TrueForAll(belief => belief.Prior.IsFixed))
            return null;
        var figure = new Figure(
            "priors",
            "Posteriors (solid) and priors (dashed), as densities along each axis. A vertical line is a fixed value.",
            Style.Column
        );
        foreach (IGrouping<string, Belief> parameter in beliefs.GroupBy(belief => belief.Parameter.Name))
        {
            if (parameter.Any(belief => !belief.Prior.IsFixed))
                DrawPanel(figure, [.. parameter]);
        }

        for (int i = 0; i < result.Models.Count; i++)
            figure.Legend.Add(result.Models[i].Name.Shortened(45), new Pen(Style.Nth(i)));
        figure.Legend.Add("priors", new Pen(Style.Grey, 0.9f, Dashes.Dashed));
        return figure;
    }

    private static void DrawPanel(Figure figure, Belief[] beliefs)
    {
        Axis x = ParameterAxis.Around(beliefs[0].Parameter, [.. beliefs.SelectMany(belief => belief.Ends)]);
        Curve?[] densities = Array.ConvertAll(beliefs, belief => belief.Density());
        Panel panel = figure.Stack(x, ParameterAxis.Holding(densities, "density"), 105);
        for (int i = 0; i < beliefs.Length; i++)
        {
            (int series, Parameter parameter, Prior prior, PosteriorShape shape) = beliefs[i];
            var pen = new Pen(Style.Nth(series));
            if (densities[i] is not { } density)
            {
                panel.VerticalLine(prior.Support.Low, pen);
                continue;
            }

            if (prior.IsProper)
            {
                double[] priorDensity = Array.ConvertAll(x.Steps(), value => shape.Prior(parameter, value));
                panel.Line(x.Steps(), priorDensity, pen with { Width = 0.9f, Dashes = Dashes.Dashed });
            }

            panel.Line(density.Xs, density.Ys, pen);
        }
    }

    /// <summary>What one alternative says of one parameter.</summary>
    private sealed record Belief(int Series, Parameter Parameter, Prior Prior, PosteriorShape Shape)
    {
        public double[] Ends => Prior.IsFixed ? [Prior.Support.Low] : Shape.Bulk(Parameter);

        public Curve? Density() => Prior.IsFixed ? null : Shape.Density(Parameter);
    }
}
