using FrbBayes.Files.Formats;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>
/// The files that hold a data set's two tables. Any other file that might be one of them is named in a warning.
/// </summary>
/// <param name="Rows">The table of surveys, or of sessions.</param>
/// <param name="Bursts">The bursts table, which may be the same workbook.</param>
internal sealed record DataSources(SourceFile Rows, SourceFile? Bursts)
{
    public const string Lawrence2017 = "lawrence2017";
    public const string SyntheticRepeater = "synthetic-repeater";
    public const string SyntheticPeriodic = "synthetic-periodic";
    public const string SyntheticPopulation = "synthetic-population";

    private static readonly string[] Bundled = [Lawrence2017, SyntheticRepeater, SyntheticPeriodic, SyntheticPopulation];

    /// <summary>
    /// Whether the bursts table was only found beside the surveys, in a format such as LaTeX, so that it may be a paper's copy of
    /// the fluxes that they list.
    /// </summary>
    public bool MayBeACopy { get; init; }

    /// <summary>Finds a table of the kind <paramref name="schema"/>, and its bursts.</summary>
    public static DataSources Locate(string data, Schema schema, string? bursts, Schema burstSchema, Reading reading)
    {
        if (IsBundled(data, schema))
        {
            SourceFile? own = bursts is null ? SourceFile.Bundled($"{data}/bursts.csv") : Open(bursts);
            return new DataSources(SourceFile.Bundled($"{data}/{schema.Name}.csv")!, own);
        }

        bool isFolder = Directory.Exists(data);
        if (!Path.Exists(data) && Spelling.Closest(data, Bundled, 4) is { } meant)
            throw new InputException($"There is no file, folder or bundled data set {data.Quoted()}. Did you mean '{meant}'?");

        TableFiles? candidates = isFolder ? TableFiles.In(data, schema.Name) : null;
        SourceFile rows = Open(candidates is null ? data : TableAmong(data, candidates, schema));
        NotePassedOver(candidates?.All ?? [], rows, schema.Name, reading);
        if (bursts is not null)
            return new DataSources(rows, Open(bursts));

        bool hasSheet = TableFormats.HasNamed(rows, burstSchema);
        bool looksLikeFolder =
            isFolder || Path.GetFileName(data).StartsWith(schema.Name + ".", StringComparison.OrdinalIgnoreCase);
        TableFiles beside = looksLikeFolder ? TableFiles.In(SourceFile.FolderOf(rows.Path), burstSchema.Name) : new([], [], []);
        var sources = new DataSources(rows, hasSheet ? rows : null);
        if (isFolder && Single(beside.Preferred, burstSchema.Name) is { } preferred)
        {
            sources = new DataSources(rows, Open(preferred));
        }
        else if (
            isFolder
            && !hasSheet
            && Single([.. beside.Further.Where(path => !IsProse(path, burstSchema))], burstSchema.Name) is { } further
        )
        {
            sources = new DataSources(rows, Open(further)) { MayBeACopy = true };
        }

        string[] sheet = hasSheet && sources.Bursts != rows ? [$"the bursts in {rows.Path}"] : [];
        NotePassedOver([.. beside.All, .. sheet], sources.Bursts, burstSchema.Name, reading);
        return sources;
    }

    // A folder of results that happens to share the bundled data's name does not hide it.
    public static bool IsBundled(string data, Schema schema) =>
        Bundled.Contains(data)
        && SourceFile.Bundled($"{data}/{schema.Name}.csv") is not null
        && !File.Exists(data)
        && !(Directory.Exists(data) && (TableFiles.In(data, "surveys").HasTable || TableFiles.In(data, "sessions").HasTable));

    public static SourceFile Open(string path) => SourceFile.Open(path, Limits.TableBytes);

    private static string TableAmong(string folder, TableFiles files, Schema schema)
    {
        string[] further = files.Further.Length > 1 ? [.. files.Further.Where(path => !IsProse(path, schema))] : files.Further;
        string unread = files.Unread.Length == 0 ? "" : $" {Prose.List(files.Unread)} does not have a table's extension.";
        return Single(files.Preferred, schema.Name)
            ?? Single(further, schema.Name)
            ?? throw new InputException(
                $"The folder {folder} has no {schema.Name} table.{unread} Add surveys.csv, or sessions.csv for a repeating "
                    + "source (or .xlsx, .ecsv, .fits and so on), or name the table itself."
            );
    }

    private static string? Single(string[] paths, string name) =>
        paths.Length <= 1
            ? paths.FirstOrDefault()
            : throw new InputException(
                $"The folder has more than one {name} table: {Prose.List(paths)}. Keep one, or name the tables yourself: "
                    + "SURVEYS --bursts BURSTS."
            );

    // bursts.md or bursts.tex may be notes about them, and bursts.fits an image.
    private static bool IsProse(string path, Schema schema) =>
        Path.GetExtension(path).ToLowerInvariant() is ".md" or ".markdown" or ".tex" or ".xml" or ".fits"
        && !TableFormats.MayHoldTable(Open(path), schema);

    private static void NotePassedOver(IEnumerable<string> paths, SourceFile? chosen, string name, Reading reading)
    {
        string others = Prose.List(paths.Where(path => path != chosen?.Path));
        if (others.Length > 0)
        {
            reading.Note(
                "unread-file",
                $"Not read: {others}. "
                    + $"{(chosen is null ? $"No {name} table was read" : $"The {name} are those of {chosen.Path}")}. To read "
                    + "another, name the tables yourself: SURVEYS --bursts BURSTS."
            );
        }
    }
}
