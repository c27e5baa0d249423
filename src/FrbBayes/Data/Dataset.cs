namespace FrbBayes;

/// <summary>What thresholds and bursts are measured in.</summary>
public enum FluxUnit
{
    /// <summary>Peak flux density, in janskys.</summary>
    Jy,

    /// <summary>Fluence, in jansky milliseconds.</summary>
    JyMs,
}

/// <summary>A file that a result came from.</summary>
/// <param name="Name">Its name, without a folder.</param>
/// <param name="Sha256">The hash of its bytes, in hexadecimal.</param>
public sealed record InputFile(string Name, string Sha256);

/// <summary>Surveys and their bursts. It never changes: each selection returns a new data set.</summary>
public sealed class Dataset
{
    /// <summary>Checks the surveys, and throws an <see cref="InputException"/> that lists all their problems.</summary>
    public Dataset(IEnumerable<Survey> surveys, FluxUnit unit = FluxUnit.Jy)
        : this([.. surveys.Select(survey => survey with { Bursts = [.. survey.Bursts] })], unit, [], []) =>
        SurveyRules.Enforce(Surveys);

    internal Dataset(
        IReadOnlyList<Survey> surveys,
        FluxUnit unit,
        IReadOnlyList<InputFile> inputs,
        IReadOnlyList<Warning> notes
    ) => (Surveys, Unit, Inputs, Notes) = (surveys, unit, inputs, notes);

    /// <summary>The surveys, in table order.</summary>
    public IReadOnlyList<Survey> Surveys { get; }

    /// <summary>The unit of every threshold and flux.</summary>
    public FluxUnit Unit { get; }

    /// <summary>The files that it was read from.</summary>
    public IReadOnlyList<InputFile> Inputs { get; }

    /// <summary>What was assumed in reading and selecting it. Results repeat these among their warnings.</summary>
    public IReadOnlyList<Warning> Notes { get; }

    internal string UnitLabel => Unit == FluxUnit.Jy ? "Jy" : "Jy ms";

    internal string Quantity => Unit == FluxUnit.Jy ? "flux" : "fluence";

    /// <summary>Whether any survey has a known time.</summary>
    internal bool IsTimed => Surveys.Any(survey => survey.IsTimed);

    internal long BurstCount => Surveys.Sum(survey => (long)survey.BurstCount);

    /// <summary>
    /// Keeps the surveys whose <paramref name="column"/> holds <paramref name="value"/>, as a number or as text in any case.
    /// </summary>
    public Dataset Where(string column, string value)
    {
        string key = SurveyColumns.Key(column);
        string[] cells = [.. Surveys.Select(survey => survey.Cell(key)).OfType<string>().Distinct()];
        if (cells.Length == 0)
        {
            throw new InputException(
                $"No survey has a column {column.Quoted()}.{Spelling.Suggest(key, SurveyColumns.Keys(Surveys))}"
            );
        }

        double? number = SurveyColumns.Number(value);
        bool Matches(string? cell) =>
            string.Equals(cell, value.Trim(), StringComparison.OrdinalIgnoreCase)
            || (
                number is { } wanted
                && SurveyColumns.Number(cell) is { } found
                && Math.Abs(found - wanted) <= 1e-9 * Math.Abs(wanted)
            );
        Survey[] kept = [.. Surveys.Where(survey => Matches(survey.Cell(key)))];
        return kept.Length > 0
            ? With(kept)
            : throw new InputException(
                $"No survey has {column} = {value.Quoted()}. That column holds {Prose.List(cells.Select(Prose.Quoted))}."
            );
    }

    /// <summary>Leaves out a survey and its bursts.</summary>
    public Dataset Exclude(string survey)
    {
        Survey[] kept =
        [
            .. Surveys.Where(other => !string.Equals(other.Name, survey.Trim(), StringComparison.OrdinalIgnoreCase)),
        ];
        if (kept.Length == Surveys.Count)
        {
            throw new InputException(
                $"There is no survey {survey.Quoted()} to exclude.{Spelling.Suggest(survey, Surveys.Select(other => other.Name))}"
            );
        }

        return kept.Length > 0
            ? With(kept)
            : throw new InputException($"Excluding {survey.Quoted()} leaves no survey. Keep at least one.");
    }

    /// <summary>
    /// Gives a log-normal error of width <paramref name="relativeError"/> to each flux that has none of its own.
    /// </summary>
    public Dataset WithFluxError(double relativeError) =>
        relativeError is >= 0 and <= SurveyRules.LargestFluxError
            ? WithBursts(survey =>
                survey.Bursts.Select(burst =>
                    burst.RelativeFluxError > 0 ? burst : burst with { RelativeFluxError = relativeError }
                )
            )
            : throw new InputException(
                $"A flux error of {relativeError.Plain()} is not between 0 and {SurveyRules.LargestFluxError.Plain()}. Give "
                    + "a fraction: 0.3 for 30%."
            );

    /// <summary>Leaves out the bursts recorded below their survey's threshold, unless they have a flux error.</summary>
    public Dataset DropBelowThreshold()
    {
        string[] dropped = [.. BelowThreshold()];
        return dropped.Length == 0
            ? this
            : WithBursts(survey => survey.Bursts.Where(burst => !survey.IsBelowThreshold(burst)))
                .Noting(
                    new Warning(
                        "below-threshold",
                        $"Dropped {Prose.Count(dropped.Length, "burst")} below threshold: {Prose.List(dropped)}."
                    )
                );
    }

    /// <summary>Describes each burst recorded below its threshold.</summary>
    internal IEnumerable<string> BelowThreshold() =>
        Surveys.SelectMany(survey =>
            Enumerable
                .Range(0, survey.Bursts.Count)
                .Where(i => survey.IsBelowThreshold(survey.Bursts[i]))
                .Select(i =>
                    $"{survey.Describe(i)} ({survey.Bursts[i].Flux.Plain()} < "
                    + $"{(survey.Threshold * Math.Exp(survey.Efficiency.Thresholds[0].X)).Plain()} {UnitLabel})"
                )
        );

    internal Dataset With(IReadOnlyList<Survey> surveys) => new(surveys, Unit, Inputs, Notes);

    /// <summary>The same surveys, with another table's files and notes added to those that a result will cite.</summary>
    internal Dataset Citing(Dataset other) => new(Surveys, Unit, [.. Inputs.Union(other.Inputs)], [.. Notes.Union(other.Notes)]);

    internal Dataset Noting(Warning note) => new(Surveys, Unit, Inputs, [.. Notes, note]);

    private Dataset WithBursts(Func<Survey, IEnumerable<Burst>> change) =>
        With([.. Surveys.Select(survey => survey with { Bursts = [.. change(survey)] })]);
}
