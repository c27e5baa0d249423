using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;

namespace FrbBayes.Files.Results;

/// <summary>Draws in ArviZ's InferenceData layout. Its observations are the groups, each with its count of bursts.</summary>
internal static class InferenceDataFile
{
    private const long MostLogLikelihoods = 20_000_000;

    // Replicates are made at fewer draws than there are, if they would hold more groups and bursts than this in all.
    private const long MostReplicated = 2_000_000;
    private const int FewestReplicates = 100;

    /// <summary>Why the pointwise log-likelihood is left out; null if it is written.</summary>
    public static Warning? Omission(IModel model, Posterior posterior) =>
        (long)model.Groups.Count * posterior.Chains.Total is > MostLogLikelihoods and var values
            ? new Warning(
                "no-log-likelihood",
                $"posterior.nc has no log_likelihood group: it would hold {values.Grouped()} values, and the limit is "
                    + $"{MostLogLikelihoods.Grouped()}. Lower --draws, or use compare."
            )
            : null;

    public static void Write(Stream stream, FitResult fit, IReadOnlyDictionary<string, Func<int, double>> statistics)
    {
        IModel model = fit.Model;
        Posterior posterior = fit.Posterior!.Source;
        var chain = new Axis("chain", Enumerable.Range(0, posterior.Chains.Count).ToArray());
        var draw = new Axis("draw", Enumerable.Range(0, posterior.Chains.DrawsPerChain).ToArray());
        var group = new Axis("group", model.Groups.Select(each => each.Name).ToArray());

        var file = new NetCdfFile();
        file.Add("posterior", [chain, draw], posterior.Problem.Free.Select(p => (p.Name, (Array)posterior[p].Draws.ToArray())));
        file.Add(
            "sample_stats",
            [chain, draw],
            statistics.Select(pair => (pair.Key, Typed(pair.Key, pair.Value, posterior.Chains.Total)))
        );
        if (Omission(model, posterior) is null)
            file.Add("log_likelihood", [chain, draw, group], [("bursts", LogLikelihoods(model, posterior))]);

        int[] replicated = ReplicatedDraws(fit, posterior);
        file.Add("observed_data", [group], [("bursts", model.Groups.Select(each => (long)each.Bursts).ToArray())]);
        file.Add("posterior_predictive", [chain, new Axis("draw", replicated), group], [("bursts", Counts(fit, replicated))]);
        file.Write(stream);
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
            for (int draw = 0; draw < thetas.Length; draw++)
                values[draw * groups + g] = own.LogDensityAt(thetas[draw]);
        });
        return values;
    }

    private static int[] ReplicatedDraws(FitResult fit, Posterior posterior)
    {
        long wanted = Math.Max(MostReplicated / (fit.Model.Groups.Count + fit.Data.Bursts), FewestReplicates);
        long stride = (posterior.Chains.Total + wanted - 1) / wanted;
        return [.. Enumerable.Range(0, posterior.Chains.DrawsPerChain).Where(draw => draw % stride == 0)];
    }

    // As in check, each replicate has new multipliers. The likelihood takes the count of a group of unknown time as given.
    private static long[] Counts(FitResult fit, int[] draws)
    {
        Posterior posterior = fit.Posterior!.Source;
        IReadOnlyList<Group> groups = fit.Model.Groups;
        double[][] thetas =
        [
            .. from chain in Enumerable.Range(0, posterior.Chains.Count)
            from draw in draws
            select posterior.Theta(chain * posterior.Chains.DrawsPerChain + draw),
        ];
        long[][] byGroup = fit.Model.Predict(groups, fit.Study.DrawsOf(thetas), (g, forecast) =>
        {
            RandomStream random = fit.Study.Random(Purpose.Predictive, g);
            long Count(int draw) => groups[g].IsTimed ? (long)forecast.Draw(draw, random) : groups[g].Bursts;
            return Enumerable.Range(0, thetas.Length).Select(Count).ToArray();
        });
        return [.. Enumerable.Range(0, thetas.Length).SelectMany(draw => byGroup.Select(counts => counts[draw]))];
    }
}
