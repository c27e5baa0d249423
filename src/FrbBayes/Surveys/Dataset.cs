namespace FrbBayes;

/// <summary>Surveys and their bursts. It never changes: each selection returns a new data set.</summary>
public sealed class Dataset : Observations
{
    /// <summary>Checks the surveys, and throws an <see cref="InputException"/> that lists all their problems.</summary>
    public Dataset(IEnumerable<Survey> surveys, FluxUnit unit = FluxUnit.Jy)
        : this([.. surveys.Select(survey => survey with { Bursts = [.. survey.Bursts] })], new Provenance(unit)) =>
        SurveyRules.Enforce(Surveys);

    internal Dataset(IReadOnlyList<Survey> surveys, Provenance provenance)
        : base(provenance) => Surveys = surveys;

    /// <summary>The surveys, in table order.</summary>
    public IReadOnlyList<Survey> Surveys { get; }

    /// <summary>The unit of every threshold and flux.</summary>
    public FluxUnit Unit => Provenance.Unit;

    /// <summary>The files that it was read from.</summary>
    public IReadOnlyList<InputFile> Inputs => Provenance.Inputs;

    /// <summary>What was assumed in reading and selecting it. Results repeat these among their warnings.</summary>
    public IReadOnlyList<Warning> Notes => Provenance.Notes;

    internal override DataSummary Size => new(Surveys.Count, Surveys.Sum(survey => (long)survey.BurstCount));

    internal override string RowNoun => "survey";

    internal override bool IsTimed => Surveys.Any(survey => survey.IsTimed);

    internal override long TimedBursts => Surveys.Sum(survey => (long)survey.TimedBursts);

    /// <summary>
    /// Keeps the surveys whose <paramref name="column"/> holds <paramref name="value"/>, as a number or as text in any case.
    /// </summary>
    public Dataset Where(string column, string value) =>
        With(ColumnText.Where(Surveys, SurveyColumns.Cell, SurveyColumns.Keys(Surveys), RowNoun, column, value));

    /// <summary>Leaves out a survey and its bursts.</summary>
    public Dataset Exclude(string survey) => With(ColumnText.Except(Surveys, other => other.Name, RowNoun, survey));

    /// <summary>
    /// Gives a log-normal error of width <paramref name="relativeError"/> to each flux that has none of its own.
    /// </summary>
    public Dataset WithFluxError(double relativeError) =>
        relativeError is >= 0 and <= Ranges.LargestFluxError
            ? WithBursts(survey =>
                survey.Bursts.Select(burst =>
                    burst.RelativeFluxError > 0 ? burst : burst with { RelativeFluxError = relativeError }
                )
            )
            : throw new InputException(
                $"A flux error of {relativeError.Plain()} is not between 0 and {Ranges.LargestFluxError.Plain()}. Give "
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

    internal override IEnumerable<string> Fingerprint() =>
        Surveys.Select(survey =>
            $"{survey.Name}\t{survey.Threshold.Exact()}\t{survey.BurstCount}\t{survey.Bursts.Sum(burst => burst.Flux).Show(10)}"
        );

    internal Dataset With(IReadOnlyList<Survey> surveys) => new(surveys, Provenance);

    internal Dataset Noting(Warning note) => new(Surveys, Provenance.Noting(note));

    private Dataset WithBursts(Func<Survey, IEnumerable<Burst>> change) =>
        With([.. Surveys.Select(survey => survey with { Bursts = [.. change(survey)] })]);
}
