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
    public const string Lawrence2017 = DataSources.Bundled;

    /// <summary>Reads a data set.</summary>
    /// <param name="data">A folder with surveys.* and bursts.*, a surveys table, or the name of a bundled data set.</param>
    /// <param name="bursts">A bursts table, instead of the folder's own.</param>
    /// <param name="widthMs">The pulse width that converts fluence where fluxes and fluences are mixed.</param>
    public static Dataset Read(string data, string? bursts = null, double widthMs = ReadOptions.DefaultWidthMs) =>
        ReadWith(data, new ReadOptions { Bursts = bursts, WidthMs = widthMs });

    /// <summary>Reads a data set with the caller's names for its columns, and keeps the part that is asked for.</summary>
    /// <param name="data">As for <see cref="Read"/>.</param>
    /// <param name="options">What the command line's options would say.</param>
    public static Dataset ReadWith(string data, ReadOptions options) => DatasetReader.Read(data, options);

    /// <summary>Reads a table of planned surveys, with thresholds converted to <paramref name="unit"/>.</summary>
    public static Dataset ReadPlanned(string path, FluxUnit unit, double widthMs = ReadOptions.DefaultWidthMs) =>
        DatasetReader.ReadPlanned(DataSources.Open(path), unit, widthMs);

    /// <summary>Writes a self-contained data folder. It refuses a folder that already holds data.</summary>
    public static void Write(Dataset data, string folder)
    {
        using var output = OutputFolder.ForData(folder, marker: null);
        new DatasetWriter(output).Write(data);
        output.Commit();
    }

    /// <summary>Reads one planned survey from its cells, as a table of one row in the working folder.</summary>
    internal static Dataset ReadPlanned((string Column, string Cell)[] row, FluxUnit unit, double widthMs)
    {
        row = row.Any(pair => pair.Column == SurveySchema.Name.Key)
            ? row
            : [(SurveySchema.Name.Key, "The planned survey"), .. row];
        using var table = new MemoryStream();
        TableWriter.Write<int>(
            table,
            [0],
            row.Select(pair => (pair.Column, (Func<int, object?>)(_ => (object?)SurveyColumns.Number(pair.Cell) ?? pair.Cell)))
        );
        return DatasetReader.ReadPlanned(new SourceFile("the planned survey's options", table.ToArray()), unit, widthMs);
    }
}
