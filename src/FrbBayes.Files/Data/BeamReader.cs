using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>
/// Gives each survey its beam: a named shape, or a table or map beside the surveys table. Each file is read once.
/// </summary>
internal sealed class BeamReader(SourceFile surveys, ColumnMap map, Reading reading)
{
    public static readonly Column Gain = new("gain", Dimension.Number, "response power relativegain peakgain") { IsRatio = true };
    public static readonly Column Radius = new("radius_arcmin", Dimension.Angle, "r offset angle theta");
    public static readonly Column Area = new("area_deg2", Dimension.SolidAngle, "solidangle omega");
    public static readonly Column X = new("x_arcmin", Dimension.Angle, "dx xoffset");
    public static readonly Column Y = new("y_arcmin", Dimension.Angle, "dy yoffset");
    public static readonly Column Fwhm = new("fwhm_arcmin", Dimension.Angle, "beamwidth hpbw");

    public static readonly Schema Schema = new("beam", Radius, Gain, Area, X, Y, Fwhm);
    private static readonly string[] Shapes = ["gaussian", "airy", "tophat"];
    private readonly Dictionary<FileUse, Beam?> files = [];

    public Beam? Of(Row row)
    {
        string name = row.Text(SurveySchema.Beam) ?? Shapes[0];
        double? maxRadius = row.Number(SurveySchema.MaxRadius, Allowed.Size);
        try
        {
            return (Shapes.Contains(name) ? name : string.Concat(HeaderWords.Of(name))) switch
            {
                "gaussian" or "gauss" => Width(row) is { } fwhm ? Beam.Gaussian(fwhm, maxRadius) : null,
                "airy" => Width(row) is { } fwhm ? Beam.Airy(fwhm, maxRadius) : null,
                "tophat" => TopHat(row, maxRadius),
                _ => FromFile(row, name, maxRadius),
            };
        }
        catch (InputException refusal)
        {
            row.Refuse(refusal.Message);
            return null;
        }
    }

    private static double? Width(Row row) =>
        row.Required(
            SurveySchema.Fwhm,
            Allowed.Size,
            "Give the beam's width, or name a beam file, or use beam = tophat with area_deg2"
        );

    private static Beam? TopHat(Row row, double? maxRadius)
    {
        static double Disc(double radiusArcmin) => Math.PI * Math.Pow(radiusArcmin / 60, 2);
        double? area =
            row.Has(SurveySchema.Area) ? row.Number(SurveySchema.Area, Allowed.Size)
            : Width(row) is { } fwhm ? Disc(fwhm / 2)
            : null;
        return area is null ? null : Beam.TopHat(Math.Min(area.Value, Disc(maxRadius ?? double.PositiveInfinity)));
    }

    private Beam? FromFile(Row row, string name, double? maxRadius)
    {
        var key = new FileUse(name, maxRadius, row.Number(SurveySchema.Pixel, Allowed.Size));
        if (files.TryAdd(key, null))
        {
            if (!File.Exists(surveys.Beside(name)))
            {
                row.Refuse(
                    SurveySchema.Beam,
                    $"it is neither {string.Join(", ", Shapes)} nor a file beside the table.{Spelling.Suggest(name, Shapes)} "
                        + "Correct it"
                );
            }
            else if (Read(SourceFile.Open(surveys.Beside(name), Limits.MapBytes), maxRadius, key.Pixel) is { } beam)
            {
                beam.Label = name;
                files[key] = beam;
            }
        }

        if (maxRadius is not null && files[key] is not (null or RadialBeam))
        {
            row.Refuse(
                SurveySchema.MaxRadius,
                "only a beam that is symmetric about its centre has a radius to end at. Leave it empty, and crop the beam's file"
            );
        }

        return files[key];
    }

    private Beam? Read(SourceFile file, double? maxRadius, double? pixelArcmin)
    {
        if (new BeamMapReader(file, pixelArcmin, reading).Read() is { } beam)
            return beam;
        return file.Bytes.Length <= Limits.TableBytes
            ? FromTable(file, maxRadius)
            : throw file.Refusal("it is too large for a table. Give the beam as a FITS or .npy map.");
    }

    private Beam? FromTable(SourceFile file, double? maxRadius)
    {
        int before = reading.Problems.Count;
        var table = Table.Read(file, Schema with { Map = map }, reading);
        bool isLayout = table.Layout.Mentions(X) || table.Layout.Mentions(Y);
        bool isProfile = !isLayout && table.Require(Radius, Area) && table.Has(Radius);
        Column[] columns = isLayout ? [Gain, X, Y, Fwhm] : [Gain, isProfile ? Radius : Area];
        if (reading.Problems.Count > before || !columns.All(column => table.Require(column)))
            return null;

        double[][] rows =
        [
            .. table.Rows.Select(row => Array.ConvertAll(columns, column => row.Required(column, AllowedIn(column)) ?? 0)),
        ];
        if (reading.Problems.Count > before)
            return null;
        if (isProfile)
            CheckProfile(file, rows);
        try
        {
            if (isLayout)
                return Beam.Layout(rows.Select(row => (row[1], row[2], row[3], row[0])));
            return isProfile
                ? Beam.Profile(rows.Select(row => (row[1], row[0])), maxRadius)
                : Beam.Histogram(rows.Select(row => (row[0], row[1])));
        }
        catch (InputException refusal)
        {
            throw file.Refusal(refusal.Message);
        }
    }

    private static Allowed AllowedIn(Column column)
    {
        if (column == Gain)
            return Allowed.Gain;
        if (column == Fwhm)
            return Allowed.Size;
        return column == X || column == Y ? Allowed.Any : Allowed.NotNegative;
    }

    private void CheckProfile(SourceFile file, double[][] rows)
    {
        if (rows.Length > Limits.ProfileRows)
            throw file.Refusal($"A profile may have {Limits.ProfileRows.Grouped()} rows. Bin it down.");
        double peak = rows.Select(row => row[0]).DefaultIfEmpty(1).Max();
        if (Math.Abs(peak - 1) > 0.02)
        {
            reading.NoteOnce("beam-profile", file.Path, peak.Show(), all =>
                $"it peaks at {all}, and was not rescaled: the threshold is taken to hold where the gain is 1."
            );
        }
    }

    private readonly record struct FileUse(string Name, double? MaxRadius, double? Pixel);
}
