using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Tables;

/// <summary>
/// Which column a header is and in what unit, from all that the file and the user say of it. A unit is never guessed.
/// </summary>
internal sealed class ColumnReading
{
    private static readonly string[] PlainRatio = ["relative", "rel", "normalised", "normalized", "linear", "ratio", "unitless"];
    private readonly string name;
    private readonly Column first;

    /// <param name="name">The header in the file.</param>
    /// <param name="header">What it, or the user's name for it, says.</param>
    /// <param name="unitText">From metadata, or a row or column of units.</param>
    /// <param name="isRenamed">Whether the user named it.</param>
    public ColumnReading(string name, Header header, string unitText, bool isRenamed)
    {
        this.name = name;
        first = header.Named[0];
        if (first.Dimension == Dimension.Text)
        {
            Column = first;
            return;
        }

        string bare = unitText.Trim('(', ')', '[', ']', ' ', '.');
        bool hasUnitText =
            !CellText.IsMissing(bare) && !(first.IsRatio && PlainRatio.Contains(bare, StringComparer.OrdinalIgnoreCase));
        Unit? apart = hasUnitText ? Unit.Named(unitText) : null;
        apart ??= isRenamed ? Header.UnitAtEnd(name, header.Named) : null;
        Unit = header.Unit ?? apart;
        Column = header.Named.FirstOrDefault(column => column.Takes(Unit));

        // A count's unit can only say what is counted, unless it is a logarithm.
        string? unknown = hasUnitText && apart is null && !(isRenamed && Unit is not null) ? unitText : null;
        bool matters = first.NeedsUnit || first.IsRatio || unknown?.Contains("log") == true || unknown?.Contains("dex") == true;
        PassedOver = matters ? null : unknown;
        UnknownUnit = header.Remark ?? (matters ? unknown : null);

        string allowed =
            first.NeedsUnit ? string.Join(", ", header.Named.Select(column => Unit.Examples(column.Dimension)))
            : first.IsRatio ? "none, % or dB"
            : "none, or %";
        string options = $"{Rename(first.Key)}, or {Rename(ColumnMap.Ignore)} to leave it out";
        if (UnknownUnit is not null)
        {
            Problem =
                $"its unit {UnknownUnit.Quoted()} is not known. The units for it are {allowed}. "
                + $"If it is in one of them, add an option like {options}";
        }
        else if (
            apart is not null
            && (apart.Dimension, apart.Size, apart.IsDecibel) != (Unit!.Dimension, Unit.Size, Unit.IsDecibel)
        )
        {
            Problem = Disagreement(apart, isRenamed);
        }
        else if (Column is null && Unit is null)
        {
            Problem =
                $"it has no unit, and a unit is never guessed. Name it like {first.Key}, or add the unit in brackets: "
                + $"{allowed}. Without editing, add an option like {options}";
        }
        else if (Column is null)
        {
            Problem =
                $"{Unit!.Symbol} is not a unit for it. The units for it are {allowed}. "
                + $"If it is something else, add {Rename(ColumnMap.Ignore)}";
        }
    }

    public Column? Column { get; }

    public Unit? Unit { get; }

    /// <summary>With its cure.</summary>
    public string? Problem { get; }

    /// <summary>A unit that is not known, and that its values cannot be read without.</summary>
    public string? UnknownUnit { get; }

    /// <summary>A unit that is not known, on a count.</summary>
    public string? PassedOver { get; }

    public override string ToString() =>
        $"{name.Quoted()} as {Column?.Stem}{(Unit is null ? "" : $" in {Unit.Symbol}")}"
        + (PassedOver is null ? "" : $" without its unit {PassedOver.Quoted()}");

    private Renaming Rename(string ours) => new(name, ours);

    private string Disagreement(Unit apart, bool isRenamed) =>
        isRenamed
            ? $"--map says {Unit!.Symbol}, and the file says {apart.Symbol}. To take the file's unit, give {Rename(first.Stem)}"
            : $"its header says {Unit!.Symbol}, and its unit is also given as {apart.Symbol}. Keep the right one";
}
