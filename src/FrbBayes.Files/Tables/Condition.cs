using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Tables;

/// <summary>One <c>--where COLUMN=VALUE</c>, for choosing the rows of any table.</summary>
internal sealed record Condition(string Column, string Value)
{
    /// <summary>
    /// The column that it is about, by its header in the file or by our name for it; null if the table has none.
    /// </summary>
    public int? PositionIn(Table table)
    {
        int position = Array.FindIndex(table.Layout.Names, header => Option.IsName(Column, header));
        return position >= 0
            ? position
            : table.Layout.Known.FirstOrDefault(pair => Option.IsName(Column, pair.Key.Key)).Value?.Position;
    }

    /// <summary>As text in any case, or as a number. Any word for no value, such as none, matches every other.</summary>
    public bool Accepts(string cell, DecimalMark mark) =>
        Names.AreSame(cell, Value.Trim())
        || (CellText.IsMissing(Value.Trim()) && CellText.IsMissing(cell))
        || (
            ColumnText.Number(Value) is { } wanted
            && wanted == (CellText.Number(cell, mark, out _) ?? ColumnText.Number(cell))
        );

    /// <summary>Leaves the table only the rows that meet it, and says how many those are.</summary>
    public void Select(Table table, int position)
    {
        List<RawRow> rows = table.Layout.Rows;
        int before = rows.Count;
        if (!rows.Any(row => Accepts(row[position], table.Mark)))
        {
            string values = Prose.List(rows.Select(row => row[position].Quoted()).Distinct(), 20);
            throw new InputException($"{table.Raw.Place}: no row has {Column} = {Value.Quoted()}. That column holds {values}.");
        }

        // A row with too many cells may have another's value in this column, so it stays, to be refused.
        if (rows.RemoveAll(row => !Accepts(row[position], table.Mark) && table.Fits(row)) > 0)
        {
            table.Reading.Note(
                "selected-rows",
                $"{table.Raw.Place}: {this} kept {rows.Count} of {before} rows. Times are as given, so they must be those in "
                    + "which these rows were found."
            );
        }
    }

    public override string ToString() => $"--where {Option.Quote($"{Column}={Value}")}";
}
