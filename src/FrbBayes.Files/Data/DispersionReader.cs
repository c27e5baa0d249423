using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>
/// Reads the columns that only the population's model uses, in a second look at a table. The sky's model must not be refused
/// for them, so what is wrong with them is kept with the survey or the burst, for a model that needs them to raise.
/// </summary>
internal sealed class DispersionReader
{
    public static readonly Column Dm = DmColumn("dm", "dmobs dmtotal totaldm dispersionmeasure dmfitb");
    public static readonly Column DmMilkyWay =
        DmColumn("dm_mw", "dmg dmgal dmism dmdisc dmdisk galacticdm dmne2001 dmymw16 dmmwne2001 dmmwymw16");
    public static readonly Column DmExcess = DmColumn("dm_excess", "excessdm dmexc dmex dmexcne2001 dmexcymw16");
    public static readonly Column MaxDm = DmColumn("max_dm", "dmmax maximumdm dmlimit");
    public static readonly Column MaxRedshiftDm = DmColumn("max_redshift_dm", "maxlocdmeg");
    public static readonly Column Redshift =
        new("redshift", Dimension.Number, "z zhost hostredshift redshifthost zspec") { IsAlsoKept = true, PlainSynonyms = ["z"] };
    public static readonly Column Sample =
        new("sample_ms", Dimension.Time, "tres tsamp sampletime samplingtime timeresolution") { IsAlsoKept = true };
    public static readonly Column Channel =
        new("channel_mhz", Dimension.Frequency, "fres channelwidth chanwidth frequencyresolution") { IsAlsoKept = true };

    public static readonly Schema OfSurveys = new(SurveySchema.Schema.Name, Sample, Channel, DmMilkyWay, MaxDm, MaxRedshiftDm);
    public static readonly Schema OfBursts = new(BurstSchema.Schema.Name, Dm, DmMilkyWay, DmExcess, Redshift);

    // Catalogues round each of the three DMs apart.
    private const double RoundingOfDm = 1.5;

    private readonly Table? table;
    private readonly string? headerProblem;

    /// <param name="first">The table, as the sky's model has read it.</param>
    /// <param name="schema">The further columns of its kind.</param>
    public DispersionReader(Table first, Schema schema)
    {
        if (first.Layout.Names.All(name => schema.KindOf(name) == Formats.CellKind.Unknown))
            return;
        var own = new Reading();
        foreach ((char delimiter, DecimalMark mark) in first.Reading.DecimalMarks)
            own.DecimalMarks[delimiter] = mark;
        table = new Table(first.Raw, schema, own);
        headerProblem = ProblemsOf(own);
        first.Reading.SecondLooks.Add(own);
    }

    public Survey Complete(Survey survey, Row row) =>
        Read(row, survey, (survey, problem) => survey with { Unread = problem }, own =>
            survey with
            {
                SampleMs = Known(own, Sample, Allowed.Size),
                ChannelMhz = Known(own, Channel, Allowed.Size),
                DmMilkyWay = Known(own, DmMilkyWay, Allowed.NotNegative),
                MaxDm = Known(own, MaxDm, Allowed.Size),
                MaxRedshiftDm = Known(own, MaxRedshiftDm, Allowed.NotNegative),
            }
        );

    public Burst Complete(Burst burst, Row row, Survey survey) =>
        Read(row, burst, (burst, problem) => burst with { Unread = problem }, own =>
        {
            double? dm = Known(own, Dm, Allowed.Size);
            double? disc = Known(own, DmMilkyWay, Allowed.NotNegative);
            double? excess = Known(own, DmExcess, Allowed.Any);
            if (Math.Abs(dm - disc - excess ?? 0) > RoundingOfDm)
                own.Refuse(DmExcess, $"it is not {Dm.Key} less {DmMilkyWay.Key}. Keep two of the three columns");
            if (excess > dm)
                own.Refuse(DmExcess, "it is more than the total DM. Correct one of them");
            if (excess is not null && (dm ?? disc ?? survey.DmMilkyWay) is null)
                own.Refuse(DmExcess, $"it needs the total {Dm.Key} or the disc's {DmMilkyWay.Key} too. Add one");
            return burst with
            {
                Dm = dm ?? excess + (disc ?? survey.DmMilkyWay),
                DmMilkyWay = disc ?? dm - excess,
                Redshift = ColumnText.Number(own.Cell(Redshift)) == 0 ? null : Known(own, Redshift, Allowed.NotNegative),
            };
        });

    // A header may end in the unit, however it is punctuated.
    private static Column DmColumn(string key, string synonyms)
    {
        string[] units = ["pccm3", "pccm", "cm3pc", "pccc"];
        string[] names = [key.Replace("_", ""), .. synonyms.Split(' ')];
        IEnumerable<string> withUnits = names.SelectMany(_ => units, (name, unit) => name + unit);
        return new Column(key, Dimension.Number, string.Join(' ', names.Concat(withUnits)))
        {
            IsAlsoKept = true,
            OwnUnits = units,
            PlainSynonyms = [.. units.Select(unit => names[0] + unit)],
        };
    }

    // Catalogues write −1, −99 or the like for a value that is not known.
    private static double? Known(Row row, Column column, Allowed allowed)
    {
        bool isCode = ColumnText.Number(row.Cell(column)) is { } number && (number is -1 or -9 || CellText.IsSentinel(number));
        return isCode ? null : row.Number(column, allowed);
    }

    private static string? ProblemsOf(Reading reading) =>
        reading.Problems.Count > 0 ? string.Join(' ', reading.Problems.Shown) : null;

    private T Read<T>(Row row, T plain, Func<T, string, T> unread, Func<Row, T> read)
    {
        if (table is null || headerProblem is not null)
            return headerProblem is null ? plain : unread(plain, headerProblem);
        Table apart = table.Muted();
        T complete = read(row with { Table = apart });
        if (ProblemsOf(apart.Reading) is { } problem)
            return unread(plain, problem);

        // Once more, to leave its notes with the table's.
        return apart.Reading.Notes.Count > 0 ? read(row with { Table = table }) : complete;
    }
}
