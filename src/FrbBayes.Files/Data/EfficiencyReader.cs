using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>Gives each survey its efficiency table. Each file is read once.</summary>
internal sealed class EfficiencyReader(SourceFile surveys, ColumnMap map, Reading reading)
{
    public static readonly Column Value = new("efficiency", Dimension.Number, "eff relativesensitivity") { IsRatio = true };
    public static readonly Column Weight = new("weight", Dimension.Number, "weights share fraction probability");

    // Above 1 is a burst that is easier to find than the quoted threshold says; far above it is a percentage.
    private static readonly Allowed Fraction = new(
        x => x is >= 0 and <= 10,
        "a fraction such as 0.85, or a percentage with % in the header"
    );
    public static readonly Schema Schema = new("efficiency", Value, Weight);
    private readonly Dictionary<string, Efficiency> files = [];

    public Efficiency Of(Row row)
    {
        if (row.Text(SurveySchema.Efficiency) is not { } name)
            return Efficiency.Constant;
        if (files.TryAdd(name, Efficiency.Constant))
        {
            if (File.Exists(surveys.Beside(name)))
            {
                files[name] = reading.Problems.Attempt(() => Read(SourceFile.Open(surveys.Beside(name), Limits.TableBytes)))
                    ?? Efficiency.Constant;
            }
            else
            {
                row.Refuse(
                    SurveySchema.Efficiency,
                    "there is no such file beside the table. Name a table of efficiency and weight; for one constant "
                        + "efficiency, divide the threshold by it"
                );
            }
        }

        return files[name];
    }

    private Efficiency Read(SourceFile file)
    {
        int before = reading.Problems.Count;
        var table = Table.Read(file, Schema with { Map = map }, reading);
        if (!(table.Require(Value) & table.Require(Weight)))
            return Efficiency.Constant;
        if (table.Layout.Rows.Count > Limits.EfficiencyRows)
            throw file.Refusal($"an efficiency table may have {Limits.EfficiencyRows.Grouped()} rows. Bin it down.");

        (double, double)[] rows =
        [
            .. table.Rows.Select(row => (row.Required(Value, Fraction) ?? 1, row.Required(Weight, Allowed.NotNegative) ?? 1)),
        ];
        try
        {
            return reading.Problems.Count > before ? Efficiency.Constant : new Efficiency(rows);
        }
        catch (InputException refusal)
        {
            throw file.Refusal(refusal.Message);
        }
    }
}
