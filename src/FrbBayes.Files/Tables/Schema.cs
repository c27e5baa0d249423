using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Tables;

/// <summary>The columns of one kind of table.</summary>
/// <param name="Name">What the table is called, in messages and as a sheet of a workbook.</param>
/// <param name="Columns">Those that have a meaning, the most telling first. Others are kept as text.</param>
internal sealed record Schema(string Name, params Column[] Columns) : IWantedTable
{
    /// <summary>The user's own names for its columns.</summary>
    public ColumnMap Map { get; init; } = ColumnMap.None;

    /// <summary>Headers that, in the table at hand, do not mean what they seem to, each with what it does mean.</summary>
    public IReadOnlyDictionary<string, string> Meanings { get; init; } = ColumnText.None;

    /// <summary>Sets of columns. Without the last of a set the table is unreadable, or loses bursts or time.</summary>
    public Column[][] Essentials { get; init; } = [];

    /// <summary>Columns that only refine the result. One whose header cannot be read is left out, with a warning.</summary>
    public Column[] Refinements { get; init; } = [];

    public IEnumerable<string> Examples => Columns.Take(4).Select(column => column.Key);

    public int Score(IEnumerable<string> cells) =>
        cells.Take(Limits.Columns).Select(ColumnOf).OfType<Column>().Distinct().Count();

    public CellKind KindOf(string header) =>
        ColumnOf(header) switch
        {
            null => CellKind.Unknown,
            { Dimension: Dimension.Text } or { IsList: true } => CellKind.Text,
            _ => CellKind.Number,
        };

    /// <summary>Whether a message may offer to leave a header out.</summary>
    public bool CanSpare(Heading heading, Heading[] all) =>
        Essentials.Length > 0
        && Essentials
            .Where(set => set.Any(heading.Means))
            .All(set => all.Any(other => other != heading && set.Any(other.Means)));

    private Column? ColumnOf(string header) => Header.Parse(Map.Find(header, this)?.Ours ?? header, this)?.Named[0];
}
