using FrbBayes.Files.Data;
using FrbBayes.Files.Output;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files;

/// <summary>
/// Reads and writes data sets. Bad input throws an <see cref="InputException"/> that lists every problem with its place.
/// </summary>
public static class DataFiles
{
    /// <summary>The name of the bundled table of Lawrence et al. (2017).</summary>
    public const string Lawrence2017 = DataSources.Lawrence2017;

    /// <summary>The name of the bundled repeating source, which is simulated.</summary>
    public const string SyntheticRepeater = DataSources.SyntheticRepeater;

    /// <summary>The name of the bundled source with an activity cycle, which is simulated too.</summary>
    public const string SyntheticPeriodic = DataSources.SyntheticPeriodic;

    /// <summary>The name of the bundled surveys with DMs and redshifts, also simulated.</summary>
    public const string SyntheticPopulation = DataSources.SyntheticPopulation;

    /// <summary>Reads surveys and their bursts.</summary>
    /// <param name="data">A folder with surveys.* and bursts.*, a surveys table, or the name of a bundled data set.</param>
    /// <param name="bursts">A bursts table, instead of the folder's own.</param>
    /// <param name="widthMs">The pulse width that converts fluence where fluxes and fluences are mixed.</param>
    public static Dataset Read(string data, string? bursts = null, double widthMs = ReadOptions.DefaultWidthMs) =>
        DatasetReader.Read(data, new ReadOptions { Bursts = bursts, WidthMs = widthMs });

    /// <summary>Reads data of any kind with the caller's names for its columns, and keeps the part that is asked for.</summary>
    /// <param name="data">
    /// As for <see cref="Read"/>; or the same with sessions in place of surveys, for a <see cref="RepeatingSource"/>.
    /// </param>
    /// <param name="options">What the command line's options would say.</param>
    public static Observations ReadWith(string data, ReadOptions options) => DataKinds.Read(data, options);

    /// <summary>Reads a table of planned surveys, with thresholds converted to <paramref name="unit"/>.</summary>
    public static Dataset ReadPlanned(string path, FluxUnit unit, double widthMs = ReadOptions.DefaultWidthMs) =>
        DatasetReader.ReadPlanned(DataSources.Open(path), unit, widthMs);

    /// <summary>Writes a self-contained data folder. It refuses a folder that already holds data.</summary>
    public static void Write(Dataset data, string folder) => WriteAny(data, folder);

    /// <summary>The same for a repeating source.</summary>
    public static void Write(RepeatingSource source, string folder) => WriteAny(source, folder);

    /// <summary>Reads a table of planned observations, of the same kind as <paramref name="data"/> and in their unit.</summary>
    public static Observations ReadPlanFor(Observations data, string path, double widthMs) =>
        ReadPlan(data, DataSources.Open(path), widthMs);

    /// <summary>
    /// The same for one row, given as each column's header and cell. Files that it names are in the working folder.
    /// </summary>
    public static Observations ReadPlanFor(Observations data, IReadOnlyList<(string Column, string Cell)> row, double widthMs)
    {
        if (!row.Any(pair => pair.Column == data.RowNoun))
            row = [(data.RowNoun, $"The planned {data.RowNoun}"), .. row];
        using var table = new MemoryStream();
        static Func<int, object?> Cell(string text) => _ => (object?)ColumnText.Number(text) ?? text;
        TableWriter.Write<int>(table, [0], row.Select(pair => (pair.Column, Cell(pair.Cell))));
        return ReadPlan(data, new SourceFile($"the planned {data.RowNoun}'s options", table.ToArray()), widthMs);
    }

    private static Observations ReadPlan(Observations data, SourceFile table, double widthMs) =>
        DataKinds.Of(data).ReadPlanned(table, data.Provenance.Unit, widthMs);

    private static void WriteAny(Observations data, string folder)
    {
        using var output = OutputFolder.ForData(folder, marker: null);
        DataKinds.Of(data).Write(output, data);
        output.Commit();
    }
}
