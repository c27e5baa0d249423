using FrbBayes.Files.Data;
using FrbBayes.Files.Results;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files;

/// <summary>
/// Reads and writes data sets. Bad input throws an <see cref="InputException"/> that lists every problem with its place.
/// </summary>
public static class DataFiles
{
    /// <summary>The name of the bundled table of Lawrence et al. (2017).</summary>
    public const string Lawrence2017 = "lawrence2017";

    internal const double DefaultWidthMs = 3;
    private static readonly string[] TableExtensions = [".csv", ".tsv", ".tab", ".txt", ".dat", ".ecsv", ".xlsx"];

    /// <summary>Reads a data set.</summary>
    /// <param name="data">A folder with surveys.* and bursts.*, a surveys table, or the name of a bundled data set.</param>
    /// <param name="bursts">A bursts table, instead of the folder's own.</param>
    /// <param name="widthMs">The pulse width that converts fluence where fluxes and fluences are mixed.</param>
    public static Dataset Read(string data, string? bursts = null, double widthMs = DefaultWidthMs)
    {
        (SourceFile surveys, Func<SourceFile?> ownBursts) = Locate(data);
        return DatasetReader.Read(surveys, bursts is null ? ownBursts() : Open(bursts), widthMs);
    }

    /// <summary>Reads a table of planned surveys, with thresholds converted to <paramref name="unit"/>.</summary>
    public static Dataset ReadPlanned(string path, FluxUnit unit, double widthMs = DefaultWidthMs) =>
        DatasetReader.Read(Open(path), null, widthMs, unit);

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
        return DatasetReader.Read(new SourceFile("the planned survey's options", table.ToArray()), null, widthMs, unit);
    }

    /// <summary>The tables in a folder that are called <paramref name="name"/>, in any case and container.</summary>
    internal static string[] Find(string folder, string name) =>
        [
            .. Directory
                .EnumerateFiles(folder)
                .Where(path =>
                    Path.GetFileNameWithoutExtension(path).Equals(name, StringComparison.OrdinalIgnoreCase)
                    && TableExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
                )
                .Order(StringComparer.Ordinal),
        ];

    private static (SourceFile Surveys, Func<SourceFile?> Bursts) Locate(string data)
    {
        // A folder of results that happens to share the bundled data's name does not hide it.
        bool isFolder = Directory.Exists(data);
        if (data == Lawrence2017 && !File.Exists(data) && !(isFolder && Find(data, "surveys").Length > 0))
            return (SourceFile.Bundled($"{data}/surveys.csv")!, () => SourceFile.Bundled($"{data}/bursts.csv"));
        if (!isFolder && Spelling.Closest(data, [Lawrence2017], 4) is not null && !File.Exists(data))
        {
            throw new InputException(
                $"There is no file, folder or bundled data set {data.Quoted()}. Did you mean '{Lawrence2017}'?"
            );
        }

        SourceFile surveys = isFolder
            ? Single(data, "surveys")
                ?? throw new InputException(
                    $"The folder {data} has no surveys table. Add surveys.csv (or .tsv, .txt, .ecsv, .xlsx), or name the "
                        + "table itself."
                )
            : Open(data);
        return (surveys, () =>
            (isFolder ? Single(data, "bursts") : null)
            ?? (WorkbookTable.HasSheet(surveys, BurstSchema.Schema.Name) ? surveys : null)
        );
    }

    private static SourceFile? Single(string folder, string name) =>
        Find(folder, name) switch
        {
            [] => null,
            [var only] => Open(only),
            var several => throw new InputException(
                $"The folder has more than one {name} table: {Prose.List(several)}. Keep one, or name the tables yourself: "
                    + "SURVEYS --bursts BURSTS."
            ),
        };

    private static SourceFile Open(string path) => SourceFile.Open(path, Limits.TableBytes);
}
