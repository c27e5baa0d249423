using System.Globalization;
using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Samplers;

namespace FrbBayes.Files.Results;

/// <summary>Draws as CSV, at round-trip precision: one table for all chains, and Stan's layout for each.</summary>
internal static class DrawsCsv
{
    public const string Name = "draws.csv";

    /// <summary>What <see cref="WriteAll"/> wrote, which must have these parameters and this many draws.</summary>
    public static Dictionary<string, double[]> Read(string path, string[] names, int draws)
    {
        const int IndexColumns = 2;
        var damage = new InputException($"{path} is missing, or is not as the fit wrote it. Restore it, or fit again.");
        string[][] rows = File.Exists(path) ? [.. File.ReadLines(path).Select(line => line.Split(','))] : throw damage;
        if (rows.Length != draws + 1 || rows.Any(row => row.Length != IndexColumns + names.Length))
            throw damage;

        double Number(string cell) =>
            double.TryParse(cell, CultureInfo.InvariantCulture, out double value) && !double.IsNaN(value) ? value : throw damage;
        double[] Column(string name) =>
            Array.IndexOf(rows[0], name) is >= 0 and var k ? [.. rows.Skip(1).Select(row => Number(row[k]))] : throw damage;
        return names.ToDictionary(name => name, Column);
    }

    /// <summary>The layout of R's posterior package, which counts chains and iterations from 1.</summary>
    public static void WriteAll(TextWriter csv, Posterior posterior)
    {
        ReadOnlyMemory<double>[] columns = Columns(posterior);
        int length = posterior.Chains.DrawsPerChain;
        csv.WriteLine(string.Join(',', posterior.Problem.Free.Select(p => p.Name).Prepend(".iteration").Prepend(".chain")));
        for (int draw = 0; draw < posterior.Chains.Total; draw++)
            WriteRow(csv, [draw / length + 1, draw % length + 1], columns, draw);
    }

    /// <summary>Every sampler is written under NUTS's columns and comments, since those are what the readers expect.</summary>
    public static void WriteStan(
        TextWriter csv,
        PosteriorSummary summary,
        int chain,
        IReadOnlyDictionary<string, Func<int, double>> statistics,
        double samplingSeconds
    )
    {
        Posterior posterior = summary.Source;
        Chains chains = posterior.Chains;
        int first = chain * chains.DrawsPerChain;
        int size = posterior.Problem.Free.Count;
        double[,] metric = chains.InverseMetric(chain);

        // cmdstanpy refuses a warm-up of 0, which independent draws have. No warm-up draws are saved, so 1 misleads no reader.
        int warmup = Math.Max(chains.Warmup, 1);
        csv.WriteLine(
            string.Create(
                CultureInfo.InvariantCulture,
                $"""
                # stan_version_major = 2
                # stan_version_minor = 21
                # stan_version_patch = 0
                # model = frbbayes_{summary.Sampler}_model
                # method = sample (Default)
                #   sample
                #     num_samples = {chains.DrawsPerChain}
                #     num_warmup = {warmup}
                #     save_warmup = 0 (Default)
                #     thin = 1 (Default)
                #     adapt
                #       engaged = 1 (Default)
                #     algorithm = hmc (Default)
                #       hmc
                #         engine = nuts (Default)
                #           nuts
                #             max_depth = {Chains.MaxTreeDepth} (Default)
                #         metric = dense_e
                # id = {chain + 1}
                # init = 2 (Default)
                # random
                #   seed = {summary.Seed}
                # output
                #   file = chain-{chain + 1}.csv
                lp__,accept_stat__,stepsize__,treedepth__,n_leapfrog__,divergent__,energy__,{string.Join(
                    ',',
                    posterior.Problem.Free.Select(p => p.Name)
                )}
                # Adaptation terminated
                # Step size = {statistics["step_size"](first):R}
                # Elements of inverse mass matrix:
                """
            )
        );
        for (int i = 0; i < size; i++)
            csv.WriteLine("# " + string.Join(", ", Enumerable.Range(0, size).Select(j => metric[i, j].Exact())));

        string[] order = ["lp", "acceptance_rate", "step_size", "tree_depth", "n_steps", "diverging", "energy"];
        Func<int, double>[] ordered = Array.ConvertAll(order, name => statistics[name]);
        ReadOnlyMemory<double>[] columns = Columns(posterior);
        var leading = new double[order.Length];
        for (int draw = first; draw < first + chains.DrawsPerChain; draw++)
        {
            for (int i = 0; i < leading.Length; i++)
                leading[i] = ordered[i](draw);

            // The acceptance is kept in single precision.
            leading[1] = Math.Round(leading[1], 6);
            WriteRow(csv, leading, columns, draw);
        }

        string seconds = (samplingSeconds / chains.Count).Decimals(3);
        csv.WriteLine(
            $"# \n#  Elapsed Time: 0 seconds (Warm-up)\n#                {seconds} seconds (Sampling)\n#                "
                + $"{seconds} seconds (Total)\n# "
        );
    }

    private static ReadOnlyMemory<double>[] Columns(Posterior posterior) =>
        [.. posterior.Problem.Free.Select(parameter => posterior[parameter].Draws)];

    private static void WriteRow(TextWriter csv, ReadOnlySpan<double> leading, ReadOnlyMemory<double>[] columns, int draw)
    {
        Span<char> text = stackalloc char[32];
        for (int i = 0; i < leading.Length + columns.Length; i++)
        {
            (i < leading.Length ? leading[i] : columns[i - leading.Length].Span[draw]).TryFormat(
                text,
                out int length,
                "R",
                CultureInfo.InvariantCulture
            );
            text[length] = i == leading.Length + columns.Length - 1 ? '\n' : ',';
            csv.Write(text[..(length + 1)]);
        }
    }
}
