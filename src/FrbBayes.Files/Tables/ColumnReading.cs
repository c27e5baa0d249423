using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Tables;

/// <summary>
/// Which column a header is and in what unit, from all that the file and the user say of it. A unit is never guessed.
/// </summary>
internal sealed class ColumnReading
{
    private static readonly string[] PlainRatio = ["relative", "rel", "normalised", "normalized", "linear", "ratio", "unitless"];
    private readonly Heading heading;
    private readonly Header header;
    private readonly Column first;

    // The unit that the file gives apart from the header.
    private readonly Unit? apart;

    // The same as text, if it is not known.
    private readonly string? unknown;

    /// <param name="heading">One that means a column.</param>
    /// <param name="stated">Its unit, from metadata or a row or column of units.</param>
    /// <param name="canBeLeftOut">Whether leaving it out is a cure.</param>
    public ColumnReading(Heading heading, StatedUnit stated, bool canBeLeftOut)
    {
        this.heading = heading;
        header = heading.Header!;
        first = header.Named[0];
        string otherwise = canBeLeftOut ? $". To leave it out, add {new Renaming(heading.Name, ColumnMap.Ignore)}" : "";
        bool isQuantity = first.Dimension != Dimension.Text || (first.IsInstant && stated.Unit is not null);
        if (stated.IsLogarithm && isQuantity)
        {
            string brackets = stated.Text.StartsWith('[') ? " or, if they are no logarithms, take the brackets off the unit" : "";
            Problem = $"its unit {stated.Text.Quoted()} marks a logarithm. Give the values themselves{brackets}{otherwise}";
            return;
        }

        if (first.Dimension == Dimension.Text)
        {
            Column = first;
            return;
        }

        string bare = stated.Text.Trim('(', ')', '[', ']', ' ', '.');
        bool isPlainRatio = first.IsRatio && PlainRatio.Contains(bare, StringComparer.OrdinalIgnoreCase);
        bool isOwnUnit = first.OwnUnits.Contains(string.Concat(HeaderWords.Of(bare)));
        bool isStated = !CellText.IsMissing(bare) && !isPlainRatio && !isOwnUnit;
        apart = isStated ? stated.Unit : null;
        apart ??= IsRenamed ? Header.UnitAtEnd(heading.Name, header.Named) : null;
        Unit = header.Unit ?? apart;
        Column = header.Named.FirstOrDefault(column => column.Takes(Unit));
        unknown = isStated && apart is null && !(IsRenamed && Unit is not null) ? stated.Text : null;
        Problem = FindProblem() is { } problem ? problem + otherwise : null;
    }

    public Column? Column { get; }

    public Unit? Unit { get; }

    /// <summary>With its cure.</summary>
    public string? Problem { get; }

    /// <summary>Whether the header is not one that the docs give, so that the user should see how it was read.</summary>
    public bool IsInterpreted =>
        unknown is not null || (!IsRenamed && (heading.Meaning != heading.Name || !Column!.IsPlainlyCalled(header.Name)));

    private bool IsRenamed => heading.Claim == Claim.Renamed;

    private string AllowedUnits =>
        first.NeedsUnit ? string.Join(", ", header.Named.Select(column => Unit.Examples(column.Dimension)))
        : first.IsRatio ? "none, % or dB"
        : "none, or %";

    public override string ToString() =>
        $"{heading.Name.Quoted()} as {Column?.Stem}{(Unit is null ? "" : $" in {Unit.Symbol}")}"
        + (unknown is null ? "" : $" without its unit {unknown.Quoted()}");

    private string? FindProblem()
    {
        // A count's unit can only say what is counted.
        if ((header.Remark ?? (first.NeedsUnit || first.IsRatio ? unknown : null)) is { } unknownUnit)
        {
            return Unit.IsLogarithm(unknownUnit, isField: false)
                ? $"its unit {unknownUnit.Quoted()} is not known, and seems to mark a logarithm. Give the values themselves"
                : $"its unit {unknownUnit.Quoted()} is not known. The units for it are {AllowedUnits}. If it is in one of them, "
                    + $"add {MapAdvice.ForEachUnit(heading.Name, header.Named)}";
        }

        if (apart is not null && (apart.Dimension, apart.Size, apart.IsDecibel) != (Unit!.Dimension, Unit.Size, Unit.IsDecibel))
        {
            return IsRenamed
                ? $"--map says {Unit.Symbol}, and the file says {apart.Symbol}. To take the file's unit, give "
                    + new Renaming(heading.Name, first.Stem)
                : $"its header says {Unit.Symbol}, and its unit is also given as {apart.Symbol}. Keep the right one";
        }

        if (Column is not null)
            return null;
        return Unit is null
            ? $"it has no unit, and a unit is never guessed. Name it like {first.Key}, or add the unit in brackets: "
                + $"{AllowedUnits}. Without editing, add {MapAdvice.ForEachUnit(heading.Name, header.Named)}"
            : $"{Unit.Symbol} is not a unit for it. The units for it are {AllowedUnits}. If it is something else, rename it";
    }
}
