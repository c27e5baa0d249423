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

        Panel[] panels =
        [
            .. beliefs
                .GroupBy(belief => belief.Parameter.Name)
                .Where(parameter => parameter.Any(belief => !belief.Prior.IsFixed))
                .Select(parameter => PanelOf(result, [.. parameter])),
        ];
        string caption =
            "Posteriors (solid) and priors (dashed), as densities along each axis. A vertical line is a fixed value.";
        return panels.Length > 0 ? Figure.Of("priors", caption, panels) : null;
    }

    private static Panel PanelOf(CompareResult result, Belief[] beliefs)
    {
        Axis x = ParameterAxis.Around(beliefs[0].Parameter, new Symbols(result), [.. beliefs.SelectMany(belief => belief.Ends)]);
        Curve?[] densities = Array.ConvertAll(beliefs, belief => belief.Density());
        var panel = new Panel(beliefs[0].Parameter.Name, x, ParameterAxis.Holding(densities, "Density"), 100);
        for (int i = 0; i < beliefs.Length; i++)
        {
            (int series, Parameter parameter, Prior prior, PosteriorShape shape) = beliefs[i];
            string name = result.Models[series].Name.Shortened(45);
            Look look = Style.Nth(series);
            if (densities[i] is not { } density)
            {
                panel.VerticalLine(name, prior.Support.Low, look);
                continue;
            }

            if (prior.IsProper)
            {
                double[] priorDensity = Array.ConvertAll(x.Steps(), value => shape.Prior(parameter, value));
                panel.Line($"prior of {name}", new Curve(x.Steps(), priorDensity), look.Dashed, inLegend: false);
            }

            panel.Line(name, density, look);
        }

        return panel;
    }

    /// <summary>What one alternative says of one parameter.</summary>
    private sealed record Belief(int Series, Parameter Parameter, Prior Prior, PosteriorShape Shape)
    {
        public double[] Ends => Prior.IsFixed ? [Prior.Support.Low] : Shape.Bulk(Parameter);

        public Curve? Density() => Prior.IsFixed ? null : Shape.Density(Parameter);
    }
}
