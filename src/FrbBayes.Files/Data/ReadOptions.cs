using FrbBayes.Files.Tables;

namespace FrbBayes.Files;

/// <summary>What to do with a burst that was recorded below its threshold, and has no error.</summary>
public enum BelowThreshold
{
    /// <summary>Keep it as if it were above, with a warning.</summary>
    Keep,

    /// <summary>Leave it out, with a warning.</summary>
    Drop,

    /// <summary>Refuse the data.</summary>
    Error,
}

/// <summary>How to read a data set, and which of it to keep. Each property is one option of the command line.</summary>
public sealed class ReadOptions
{
    internal const double DefaultWidthMs = 3;

    /// <summary>A bursts table, instead of the folder's own.</summary>
    public string? Bursts { get; init; }

    /// <summary>The pulse width that converts fluence where fluxes and fluences are mixed.</summary>
    public double WidthMs { get; init; } = DefaultWidthMs;

    /// <summary>
    /// Headers in the files, each with the column that it is, such as <c>fluence_jyms</c>, or with <c>ignore</c>.
    /// </summary>
    public IReadOnlyList<(string Theirs, string Ours)> Map { get; init; } = [];

    /// <summary>Keeps the surveys that have this value or, for a column of the bursts table, the bursts.</summary>
    public IReadOnlyList<(string Column, string Value)> Where { get; init; } = [];

    /// <summary>Surveys to leave out, with their bursts.</summary>
    public IReadOnlyList<string> Exclude { get; init; } = [];

    /// <summary>Whether a burst whose flux is empty or 0 counts as a bare detection, instead of being refused.</summary>
    public bool CountUnmeasured { get; init; }

    /// <summary>Whether to keep only the first of several rows that have one burst's name.</summary>
    public bool FirstOfEachName { get; init; }

    /// <summary>A log-normal error for fluxes without their own: 0.3 for 30%.</summary>
    public double? FluxError { get; init; }

    /// <summary>What to do with bursts below their threshold.</summary>
    public BelowThreshold BelowThreshold { get; init; }

    /// <summary>For a repeating source: joins each burst to the one before it, if they are less than this far apart.</summary>
    public double? MergeSeconds { get; init; }

    /// <summary>For a repeating source: stretches a session to hold a burst that lies up to this far outside it.</summary>
    public double? SlackSeconds { get; init; }

    /// <summary>For a repeating source: raises every threshold to at least this, and drops the bursts below theirs.</summary>
    public double? MinFluence { get; init; }

    internal ColumnMap NewMap() => new([.. Map.Select(pair => new Renaming(pair.Theirs, pair.Ours))]);

    /// <summary>Refuses bursts below their threshold, each given as a description, if that is what was asked for.</summary>
    internal void RefuseIfAsked(IEnumerable<string> belowThreshold, string cures)
    {
        var problems = new Problems();
        if (BelowThreshold == BelowThreshold.Error)
        {
            problems.AddRange(
                belowThreshold.Select(burst => $"Below threshold: {burst}. {cures}, or use --below-threshold keep or drop.")
            );
        }

        problems.ThrowIfAny();
    }
}
