using System.Text.Json;
using FrbBayes.Files.Output;
using FrbBayes.Files.Results;
using FrbBayes.Modelling;

namespace FrbBayes.Files;

/// <summary>A fit that <see cref="ResultFiles.Write"/> saved: its data, priors, settings and draws.</summary>
public sealed class SavedFit
{
    // Far below what would move an interval, and far above the rounding of the tables.
    private const double LogLikelihoodTolerance = 1e-3;

    private readonly string folder;
    private readonly FitSummary summary;
    private readonly string[] priorLayers;

    private SavedFit(string folder, FitSummary summary, Observations data, string[] priorLayers)
    {
        this.folder = folder;
        this.summary = summary;
        this.priorLayers = priorLayers;
        Data = data;
        Priors = PriorsUnder([]);
        Model = Analysis.StudyOf(data, Priors, Settings).ModelOf(Priors.Choice);
    }

    /// <summary>As they were fitted, after every selection and conversion. They cite the original files.</summary>
    public Observations Data { get; }

    /// <summary>They pick the fit's model.</summary>
    public PriorSet Priors { get; }

    /// <summary>Its seed, level, pivot, sampler, chains and draws. The other settings are the defaults.</summary>
    public AnalysisSettings Settings => summary.Settings;

    /// <summary>What the fit warned of.</summary>
    public IReadOnlyList<Warning> Warnings => summary.Warnings;

    /// <summary>Each free parameter's draws in its own units, chain after chain. A fit without a posterior refuses.</summary>
    public IReadOnlyDictionary<string, double[]> Draws => field ??= ReadDraws();

    /// <summary>The pulse width that converted its data, if they mixed fluxes and fluences.</summary>
    public double? WidthMs => Data.Provenance.Conversion?.WidthMs;

    internal IModel Model { get; }

    internal string KeptSurveys => Path.Combine(folder, FitRecord.Folder, "surveys.csv");

    /// <summary>Whether a path is a fit's summary.json, or a folder that has one and no data of its own.</summary>
    public static bool IsAt(string run) =>
        File.Exists(run) ? Path.GetFileName(run) == OutputFolder.SummaryName
        : Directory.Exists(run) && !OutputFolder.HoldsData(run) && File.Exists(Path.Combine(run, OutputFolder.SummaryName));

    /// <summary>Opens a fit, and checks that its data and priors still give the likelihood that it recorded.</summary>
    /// <param name="run">The folder that it was written to, or the summary.json there.</param>
    /// <param name="data">For a fit by version 1.0, which kept none: its data, read with the same options.</param>
    public static SavedFit Open(string run, Observations? data = null)
    {
        string folder = File.Exists(run) ? Path.GetDirectoryName(run) is { Length: > 0 } above ? above : "." : run;
        FitSummary summary = ReadSummary(folder);
        string kept = Path.Combine(folder, FitRecord.Folder);
        FitRecord? record = ReadRecord(Path.Combine(kept, FitRecord.RecordName));
        if (data is not null)
            RequireSameFiles(folder, summary, data);
        else if (record is null)
            throw new InputException($"The fit in {folder} did not keep its data. Name them with --data, as they were fitted.");

        var fit = new SavedFit(
            folder,
            summary,
            data ?? ReadKeptData(kept, record!, summary),
            record is null ? [.. summary.PriorLines] : [Path.Combine(kept, FitRecord.PriorsName)]
        );
        string cure = data is null
            ? $"If the files in {kept} were edited, restore them. Otherwise fit again."
            : "The data must be read with the options that it had, which its report.html shows."
                + (record is null ? " If they are, its result is one that docs/upgrading.md lists as corrected: fit again." : "");
        if (record is not null)
            fit.RequireSamePriors(cure);
        fit.RequireSameData(record is null ? summary.Maximum : record.Checkpoint, cure);
        return fit;
    }

    /// <summary>Its priors, with more laid over them as <see cref="PriorFiles.Read"/> lays them over the default.</summary>
    public PriorSet PriorsUnder(IEnumerable<string> layers) => PriorFiles.Read([.. priorLayers, .. layers]);

    /// <summary>Up to so many of the draws, evenly spread, as the model's θ.</summary>
    internal double[][] Thetas(int most)
    {
        if (Model.Parameters.Free.Count == 0)
            return [Model.Parameters.Start()];
        int total = Draws.Values.First().Length;
        int count = Math.Min(most, total);
        return [.. Enumerable.Range(0, count).Select(i => Model.Parameters.ThetaOf(p => Draws[p.Name][(long)i * total / count]))];
    }

    private static FitSummary ReadSummary(string folder)
    {
        string path = Path.Combine(folder, OutputFolder.SummaryName);
        if (!File.Exists(path))
            throw new InputException($"There is no saved fit in {folder.Quoted()}. Name a folder that fit wrote with --out.");
        return ReadJson(path, json =>
            json.GetProperty("command").GetString() is not "fit" and var command
                ? throw new InputException($"{folder} holds the results of {command}. Name a folder that fit wrote.")
                : new FitSummary(json)
        );
    }

    private static FitRecord? ReadRecord(string path) =>
        File.Exists(path) ? ReadJson(path, json => json.Deserialize(ResultJson.Indented.FitRecord)) : null;

    private static T ReadJson<T>(string path, Func<JsonElement, T> read)
    {
        try
        {
            using var json = JsonDocument.Parse(File.ReadAllText(path));
            return json.RootElement.GetProperty("format").GetInt32() > FitRecord.CurrentFormat
                ? throw new InputException($"{path} was written by a later FrbBayes. Upgrade to open it.")
                : read(json.RootElement);
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException($"{path} is damaged, or is not a fit's. Restore it, or fit again.");
        }
    }

    private static Observations ReadKeptData(string kept, FitRecord record, FitSummary summary)
    {
        Observations data = DataFiles.ReadWith(kept, new ReadOptions { MergeSeconds = record.MergeSeconds });
        data.Provenance = data.Provenance with { Inputs = summary.Inputs, Notes = record.Notes, Conversion = record.Conversion };
        return data;
    }

    private static void RequireSameFiles(string folder, FitSummary summary, Observations data)
    {
        static string[] Lacking(IEnumerable<InputFile> these, IEnumerable<InputFile> those) =>
            [.. these.ExceptBy(those.Select(file => file.Sha256), file => file.Sha256).Select(file => file.Name)];
        string[] missing = Lacking(summary.Inputs, data.Provenance.Inputs);
        string[] extra = Lacking(data.Provenance.Inputs, summary.Inputs);
        if (missing.Length + extra.Length > 0)
        {
            throw new InputException(
                $"These are not the data of the fit in {folder}: by their hashes, "
                    + (missing.Length > 0 ? $"it read another {Prose.List(missing)}" : $"it did not read {Prose.List(extra)}")
                    + ". It can only go with the files that it was fitted to."
            );
        }
    }

    private void RequireSamePriors(string cure)
    {
        IReadOnlyDictionary<string, string> now = Model.Parameters.DescribePriors();
        string[] changed =
        [
            .. now.Keys.Union(summary.Priors.Keys).Where(p => now.GetValueOrDefault(p) != summary.Priors.GetValueOrDefault(p)),
        ];
        if (changed.Length > 0)
            throw new InputException($"The fit in {folder} had another prior for {Prose.List(changed)}. {cure}");
    }

    private void RequireSameData(Checkpoint? checkpoint, string cure)
    {
        if (Data.Size.Surveys != summary.Rows || Data.Size.Bursts != summary.Bursts)
        {
            string Size(long bursts, int rows) => $"{Prose.Count(bursts, "burst")} in {Prose.Count(rows, Data.RowNoun)}";
            throw new InputException(
                $"The fit in {folder} was to {Size(summary.Bursts, summary.Rows)}, and these data have "
                    + $"{Size(Data.Size.Bursts, Data.Size.Surveys)}. {cure}"
            );
        }

        if (checkpoint is null)
            return;
        bool hasAll = Model.Parameters.Free.All(parameter => checkpoint.Values.ContainsKey(parameter.Name));
        double now = hasAll ? checkpoint.LogLikelihoodIn(Model) : double.NaN;
        if (!(Math.Abs(now - checkpoint.LogLikelihood) <= LogLikelihoodTolerance))
        {
            throw new InputException(
                $"The fit in {folder} recorded ln L = {checkpoint.LogLikelihood.Decimals(3)} at a point where these data give "
                    + $"{now.Decimals(3)}. {cure}"
            );
        }
    }

    private Dictionary<string, double[]> ReadDraws()
    {
        string[] names = [.. Model.Parameters.Free.Select(parameter => parameter.Name)];
        return names.Length == 0 ? []
            : Settings.Draws is { } each ? DrawsCsv.Read(Path.Combine(folder, DrawsCsv.Name), names, Settings.Chains * each)
            : throw new InputException($"The fit in {folder} has no draws. Fit again without --sampler none.");
    }
}
