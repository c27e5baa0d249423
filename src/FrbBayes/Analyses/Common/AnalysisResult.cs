using System.Text.Json.Serialization;
using FrbBayes.Analyses.Common;
using FrbBayes.Modelling;

namespace FrbBayes;

/// <summary>What every result holds: enough to reproduce it, and the warnings. A number that does not exist is null.</summary>
public abstract class AnalysisResult
{
    private protected AnalysisResult(string command, Study study)
    {
        Command = command;
        Study = study;
    }

    /// <summary>The version of the result's JSON layout.</summary>
    [JsonPropertyOrder(-1)]
    public int Format { get; } = 1;

    /// <summary>The command that gives this kind of result.</summary>
    [JsonPropertyOrder(-1)]
    public string Command { get; }

    /// <summary>The version of FrbBayes that made it.</summary>
    [JsonPropertyOrder(-1)]
    public string Version { get; } = ProductVersion;

    /// <summary>The seed, given or chosen.</summary>
    [JsonPropertyOrder(-1)]
    public long Seed => Study.Seed;

    /// <summary>The probability of every interval.</summary>
    [JsonPropertyOrder(-1)]
    public double Level => Study.Settings.Level;

    /// <summary>The flux at which the rate is quoted.</summary>
    [JsonPropertyOrder(-1)]
    public double Pivot => Study.Settings.Pivot;

    /// <summary>The unit of every flux: "Jy" or "Jy ms".</summary>
    [JsonPropertyOrder(-1)]
    public string FluxUnit => Study.Data.UnitLabel;

    /// <summary>The size of the data.</summary>
    [JsonPropertyOrder(-1)]
    public DataSummary Data => Described.Size;

    /// <summary>Present when <see cref="AnalysisSettings.RecordTiming"/> is set.</summary>
    [JsonPropertyOrder(1)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Timing? Timing { get; internal set; }

    /// <summary>The data files and their hashes.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<InputFile> Inputs => Study.Inputs;

    /// <summary>What to know before quoting the result: the doubts, worst first, and then the notes.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<Warning> Warnings => Study.Warnings;

    /// <summary>The codes of those of the <see cref="Warnings"/> that are only notes.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<string> NoteCodes => Warnings.NoteCodes();

    internal static string ProductVersion => typeof(AnalysisResult).Assembly.GetName().Version!.ToString(3);

    internal Study Study { get; }

    /// <summary>The model that made it.</summary>
    internal IModelKind ModelKind => Study.Kind;

    /// <summary>The data that <see cref="Data"/> describes.</summary>
    internal virtual Observations Described => Study.Data;
}
