using FrbBayes.Files.Formats;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>
/// The files that hold a data set's two tables. Any other file that might be one of them is named in a warning.
/// </summary>
/// <param name="Surveys">The surveys table.</param>
/// <param name="Bursts">The bursts table, which may be the same workbook.</param>
internal sealed record DataSources(SourceFile Surveys, SourceFile? Bursts)
{
    public const string Bundled = "lawrence2017";

    /// <summary>
    /// Whether the bursts table was only found beside the surveys, in a format such as LaTeX, so that it may be a paper's copy of
    /// the fluxes that they list.
    /// </summary>
    public bool MayBeACopy { get; init; }

    public static DataSources Locate(string data, string? bursts, Schema burstSchema, Reading reading)
    {
        // A folder of results that happens to share the bundled data's name does not hide it.
        bool isFolder = Directory.Exists(data);
        TableFiles? candidates = isFolder ? TableFiles.In(data, SurveySchema.Schema.Name) : null;
        if (data == Bundled && !File.Exists(data) && candidates?.HasTable != true)
        {
            return new DataSources(
                SourceFile.Bundled($"{data}/surveys.csv")!,
                bursts is null ? SourceFile.Bundled($"{data}/bursts.csv") : Open(bursts)
            );
        }

        if (!isFolder && Spelling.Closest(data, [Bundled], 4) is not null && !File.Exists(data))
            throw new InputException($"There is no file, folder or bundled data set {data.Quoted()}. Did you mean '{Bundled}'?");

        SourceFile surveys = Open(candidates is null ? data : SurveysAmong(data, candidates));
        NotePassedOver(candidates?.All ?? [], surveys, SurveySchema.Schema.Name, reading);
        if (bursts is not null)
            return new DataSources(surveys, Open(bursts));

        bool hasSheet = TableFormats.HasNamed(surveys, burstSchema);
        bool looksLikeFolder = isFolder || Path.GetFileName(data).StartsWith("surveys.", StringComparison.OrdinalIgnoreCase);
        TableFiles beside = looksLikeFolder
            ? TableFiles.In(SourceFile.FolderOf(surveys.Path), burstSchema.Name)
            : new([], [], []);
        var sources = new DataSources(surveys, hasSheet ? surveys : null);
        if (isFolder && Single(beside.Preferred, burstSchema.Name) is { } preferred)
        {
            sources = new DataSources(surveys, Open(preferred));
        }
        else if (
            isFolder
            && !hasSheet
            && Single([.. beside.Further.Where(path => !IsProse(path, burstSchema))], burstSchema.Name) is { } further
        )
        {
            sources = new DataSources(surveys, Open(further)) { MayBeACopy = true };
        }

        string[] sheet = hasSheet && sources.Bursts != surveys ? [$"the bursts in {surveys.Path}"] : [];
        NotePassedOver([.. beside.All, .. sheet], sources.Bursts, burstSchema.Name, reading);
        return sources;
    }

    public static SourceFile Open(string path) => SourceFile.Open(path, Limits.TableBytes);

    private static string SurveysAmong(string folder, TableFiles files)
    {
        Schema schema = SurveySchema.Schema;
        string[] further = files.Further.Length > 1 ? [.. files.Further.Where(path => !IsProse(path, schema))] : files.Further;
        string unread = files.Unread.Length == 0 ? "" : $" {Prose.List(files.Unread)} does not have a table's extension.";
        return Single(files.Preferred, schema.Name)
            ?? Single(further, schema.Name)
            ?? throw new InputException(
                $"The folder {folder} has no surveys table.{unread} Add surveys.csv (or .xlsx, .ecsv, .fits and so on), or name "
                    + $"the table itself."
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
