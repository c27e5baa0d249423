using FrbBayes.Files.Output;
using FrbBayes.Files.Results;

namespace FrbBayes.Files;

/// <summary>Writes results as the command line does.</summary>
public static class ResultFiles
{
    private const string SimulationName = "simulation.json";

    /// <summary>A result as JSON.</summary>
    public static string ToJson(AnalysisResult result) => ResultJson.Write(result);

    /// <summary>
    /// Writes summary.json and a fit's draws, data and priors, or a simulation's data folder, all or nothing.
    /// <paramref name="furtherFiles"/>, such as a report, are written with them.
    /// </summary>
    public static void Write(AnalysisResult result, string folder, IReadOnlyDictionary<string, byte[]>? furtherFiles = null)
    {
        using OutputFolder output = Open(folder, result.Command);
        if (result is FitResult { Posterior: { Parameters.Count: > 0 } posterior } fit)
            WriteDraws(output, posterior, fit);
        if (result is FitResult fitted)
            FitRecord.Write(output, fitted, DataKinds.Of(fitted.Study.Data).Write);
        if (result is SimulationResult simulation)
            DataKinds.Of(simulation.Observations).Write(output, simulation.Observations);
        foreach ((string name, byte[] content) in furtherFiles ?? new Dictionary<string, byte[]>())
            output.Write(name, stream => stream.Write(content));
        output.WriteText(result is SimulationResult ? SimulationName : OutputFolder.SummaryName, ToJson(result));
        output.Commit();
    }

    /// <summary>Adds to a result's warnings whatever <see cref="Write"/> will leave out of its files.</summary>
    public static void WarnOfOmissions(AnalysisResult result)
    {
        if (
            result is FitResult { Posterior: { } posterior } fit
            && InferenceDataFile.Omission(fit.Model, posterior.Source) is { } omission
        )
        {
            result.Study.Warn([omission]);
        }
    }

    /// <summary>
    /// Refuses a folder that <see cref="Write"/> would refuse for a command's result, before a long run is spent on it.
    /// </summary>
    public static void CheckFolder(string folder, string command) => Open(folder, command).Dispose();

    private static OutputFolder Open(string folder, string command) =>
        command == "simulate" ? OutputFolder.ForData(folder, SimulationName) : OutputFolder.ForResults(folder, command);

    private static void WriteDraws(OutputFolder output, PosteriorSummary posterior, FitResult fit)
    {
        IReadOnlyDictionary<string, Func<int, double>> statistics = posterior.Source.SamplerStatistics();
        double seconds = fit.Timing?.SamplingS ?? 0;
        output.WriteLines(DrawsCsv.Name, csv => DrawsCsv.WriteAll(csv, posterior.Source));
        output.Write("posterior.nc", stream => InferenceDataFile.Write(stream, fit, statistics));
        for (int chain = 0; chain < posterior.Chains; chain++)
        {
            output.WriteLines($"stan/chain-{chain + 1}.csv", csv =>
                DrawsCsv.WriteStan(csv, posterior, chain, statistics, seconds)
            );
        }
    }
}
