using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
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
    public static Warning? Omission(IModel model, Posterior posterior) =>
        (long)model.Groups.Count * posterior.Chains.Total is > MostLogLikelihoods and var values
            ? new Warning(
                "no-log-likelihood",
                $"posterior.nc has no log_likelihood group: it would hold {values.Grouped()} values, and the limit is "
                    + $"{MostLogLikelihoods.Grouped()}. Lower --draws, or use compare."
            )
            : null;

    public static void Write(
        Stream stream,
        IModel model,
        Posterior posterior,
        IReadOnlyDictionary<string, Func<int, double>> statistics
    )
    {
        (string, int)[] axes = [("chain", posterior.Chains.Count), ("draw", posterior.Chains.DrawsPerChain)];
        var file = new H5File
        {
            ["posterior"] = Group(axes, [.. posterior.Problem.Free.Select(p => (p.Name, (Array)posterior[p].Draws.ToArray()))]),
            ["sample_stats"] = Group(
                axes,
                [.. statistics.Select(pair => (pair.Key, Typed(pair.Key, pair.Value, posterior.Chains.Total)))]
            ),
        };
        if (Omission(model, posterior) is null)
        {
            file["log_likelihood"] = Group(
                [.. axes, ("group", model.Groups.Count)],
                [("bursts", LogLikelihoods(model, posterior))]
            );
        }

        file.Write(stream, new H5WriteOptions(DefaultStringLength: 16));
    }

    private static Array Typed(string statistic, Func<int, double> at, int draws) =>
        statistic switch
        {
            "n_steps" or "tree_depth" => Enumerable.Range(0, draws).Select(draw => (int)at(draw)).ToArray(),
            "diverging" => Enumerable.Range(0, draws).Select(draw => (sbyte)at(draw)).ToArray(),
            _ => Enumerable.Range(0, draws).Select(at).ToArray(),
        };

    private static double[] LogLikelihoods(IModel model, Posterior posterior)
    {
        double[][] thetas = posterior.Thetas(int.MaxValue);
        int groups = model.Groups.Count;
        var values = new double[thetas.Length * groups];
        Workers.For(groups, posterior.Settings.Threads, g =>
        {
            ILogDensity own = model.LikelihoodOf(model.Groups[g]);
            var gradient = new double[own.Dimension];
            for (int draw = 0; draw < thetas.Length; draw++)
                values[draw * groups + g] = own.Evaluate(thetas[draw], gradient);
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
