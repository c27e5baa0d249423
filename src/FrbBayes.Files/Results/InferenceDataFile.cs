using FrbBayes.Fitting;
using FrbBayes.Inference.Samplers;
using PureHDF;

namespace FrbBayes.Files.Results;

/// <summary>
/// Draws in ArviZ's InferenceData layout, as netCDF-4. For both of xarray's engines to open it, strings have a fixed length
/// of 16, coordinates are integers, and REFERENCE_LIST is left out. Group names are therefore in summary.json.
/// </summary>
internal static class InferenceDataFile
{
    private const long MostLogLikelihoods = 20_000_000;

    /// <summary>Why the pointwise log-likelihood is left out; null if it is written.</summary>
    public static Warning? Omission(Posterior posterior) =>
        (long)SurveyGroup.Of(posterior.Surveys).Length * posterior.Chains.Total is > MostLogLikelihoods and var values
            ? new Warning(
                "no-log-likelihood",
                $"posterior.nc has no log_likelihood group: it would hold {values.Grouped()} values, and the limit is "
                    + $"{MostLogLikelihoods.Grouped()}. Lower --draws, or use compare."
            )
            : null;

    public static void Write(Stream stream, Posterior posterior, int threads)
    {
        Chains chains = posterior.Chains;
        (string, int)[] axes = [("chain", chains.Count), ("draw", chains.DrawsPerChain)];
        T[] Stat<T>(Func<Transition, T> value) => Array.ConvertAll(chains.Transitions, step => value(step));
        var file = new H5File
        {
            ["posterior"] = Group(axes, [.. posterior.Model.Free.Select(p => (p.Name, (Array)posterior.Draws(p)))]),
            ["sample_stats"] = Group(
                axes,
                [
                    ("lp", posterior.LogDensities),
                    (
                        "energy",
                        chains
                            .Transitions.Zip(posterior.LogDensities, (step, logDensity) => step.KineticEnergy - logDensity)
                            .ToArray()
                    ),
                    ("acceptance_rate", Stat(step => (double)step.Acceptance)),
                    ("n_steps", Stat(step => (int)step.Evaluations)),
                    ("tree_depth", Stat(step => (int)step.TreeDepth)),
                    ("diverging", Stat(step => (sbyte)(step.Outcome == Outcome.Divergent ? 1 : 0))),
                    (
                        "step_size",
                        chains
                            .Tunings.SelectMany(tuning => Enumerable.Repeat(tuning?.StepSize ?? 1, chains.DrawsPerChain))
                            .ToArray()
                    ),
                ]
            ),
        };
        if (Omission(posterior) is null)
        {
            SurveyGroup[] groups = SurveyGroup.Of(posterior.Surveys);
            file["log_likelihood"] = Group(
                [.. axes, ("group", groups.Length)],
                [("bursts", LogLikelihoods(posterior, groups, threads))]
            );
        }

        file.Write(stream, new H5WriteOptions(DefaultStringLength: 16));
    }

    private static double[] LogLikelihoods(Posterior posterior, SurveyGroup[] groups, int threads)
    {
        double[][] thetas = posterior.Thetas(int.MaxValue);
        var values = new double[thetas.Length * groups.Length];
        Workers.For(groups.Length, threads, g =>
        {
            ILogDensity own = posterior.Model.LikelihoodOf(groups[g].Surveys);
            var gradient = new double[own.Dimension];
            for (int draw = 0; draw < thetas.Length; draw++)
                values[draw * groups.Length + g] = own.Evaluate(thetas[draw], gradient);
        });
        return values;
    }

    private static H5Group Group((string Name, int Length)[] axes, (string Name, Array Values)[] variables)
    {
        var group = new H5Group
        {
            Attributes = { ["inference_library"] = "FrbBayes", ["inference_library_version"] = AnalysisResult.ProductVersion },
        };
        foreach ((string name, int length) in axes)
        {
            group[name] = new H5Dataset(Enumerable.Range(0, length).ToArray())
            {
                Attributes = { ["CLASS"] = "DIMENSION_SCALE", ["NAME"] = name },
            };
        }

        foreach ((string name, Array values) in variables)
        {
            var variable = new H5Dataset(values, fileDims: [.. axes.Select(axis => (ulong)axis.Length)]);
            variable.Attributes["DIMENSION_LIST"] = Array.ConvertAll(axes, axis =>
                new[] { new H5ObjectReference((H5Dataset)group[axis.Name]) }
            );
            if (values is sbyte[])
                variable.Attributes["dtype"] = "bool";
            group[name] = variable;
        }

        return group;
    }
}
