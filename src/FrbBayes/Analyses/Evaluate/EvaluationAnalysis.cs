using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;
using Columns = System.Collections.Generic.IReadOnlyDictionary<string, double[]>;

namespace FrbBayes.Analyses.Evaluate;

/// <summary>The likelihood and the expected counts at chosen values, with nothing fitted.</summary>
internal static class EvaluationAnalysis
{
    private const long MostCounts = 5_000_000;

    public static EvaluationResult Run(Study study, ModelChoice choice, Columns points, bool withCounts)
    {
        IModel model = study.ModelOf(choice);
        int count = CountOf(points, model);
        if (withCounts && (long)count * model.Groups.Count > MostCounts)
        {
            throw new InputException(
                $"{Prose.Count(count, "point")} in {Prose.Count(model.Groups.Count, "group")} are more than the limit of "
                    + $"{MostCounts.Grouped()} expected counts. Give fewer points, or add --no-counts."
            );
        }

        study.Warn(model.Findings.OfData());
        double[][] thetas = [.. Enumerable.Range(0, count).Select(i => model.Parameters.ThetaOf(p => points[p.Name][i]))];
        ILogDensity likelihood = model.Problem.LogLikelihood;
        double[] logLikelihoods = Workers.Map(count, study.Settings.Threads, i => likelihood.LogDensityAt(thetas[i]));
        double[][]? byGroup = withCounts ? model.Predict(model.Groups, study.DrawsOf(thetas), (_, own) => own.MeanCounts) : null;

        EvaluatedPoint Point(int i) =>
            new(model.Parameters.Free.ByName(parameter => points[parameter.Name][i]))
            {
                LogLikelihood = logLikelihoods[i],
                Expected = byGroup is null
                    ? null
                    : model.Groups.ToDictionary(g => g.Name, g => g.IsTimed ? byGroup[g.Index][i] : double.NaN),
            };
        EvaluatedPoint[] evaluated = [.. Enumerable.Range(0, count).Select(Point)];
        return Array.Find(evaluated, point => !(point.LogLikelihood < double.PositiveInfinity)) is { } failed
            ? throw new InputException(
                $"ln L overflows at {Prose.List(failed.Values.Select(pair => $"{pair.Key} = {pair.Value.Plain()}"), 20)}. Leave "
                    + "that point out."
            )
            : new EvaluationResult(study, model) { Points = evaluated };
    }

    private static int CountOf(Columns points, IModel model)
    {
        string[] free = [.. model.Parameters.Free.Select(parameter => parameter.Name)];
        var problems = new Problems();
        foreach (string name in points.Keys.Except(free))
        {
            problems.Add(
                $"The points give {name.Quoted()}, which is not a free parameter of this model.{Spelling.Suggest(name, free)} "
                    + "Leave it out, or free it by giving it a prior with --prior."
            );
        }

        foreach (Parameter parameter in model.Problem.Free)
        {
            if (!points.TryGetValue(parameter.Name, out double[]? values))
                problems.Add($"The points lack {parameter.Name} ({parameter.Meaning}). Add it, or fix it with --prior.");
            else
                problems.AddRange(values.Select(value => ProblemWith(value, parameter, model)).OfType<string>().Take(1));
        }

        int[] lengths = [.. points.Values.Select(values => values.Length).Distinct()];
        if (lengths is not [> 0])
            problems.Add("Give at least one point, and the same number of values for each parameter.");
        problems.ThrowIfAny();
        return lengths[0];
    }

    // A model's tables need only reach as far as its priors and its searches do.
    private static string? ProblemWith(double value, Parameter parameter, IModel model)
    {
        Interval domain = parameter.Domain;
        bool isPossible =
            parameter.IsCircular || (domain.Contains(value) && (value > domain.Low || parameter.IncludesLowerBound));
        if (!double.IsFinite(value) || !isPossible)
            return $"{parameter.Name} = {value.Plain()} is not possible: it must lie within {domain.Show()}. Leave it out.";

        // The margin lets in a draw on the prior's edge, whose logarithm was rounded.
        Interval prior = model.Parameters.PriorOf(parameter).Support;
        bool isReached =
            parameter.IsCircular
            || Math.Abs(prior.Clamp(value) - value) <= 1e-12 * Math.Abs(value)
            || parameter.SearchLimits.Contains(parameter.Working(value));
        return isReached
            ? null
            : $"{parameter.Name} = {value.Plain()} is beyond what the model covers here. Widen its prior with --prior.";
    }
}
