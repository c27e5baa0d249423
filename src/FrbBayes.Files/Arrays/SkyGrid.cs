using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Arrays;

/// <summary>
/// Where a FITS image's pixels lie in the plane of its projection (Greisen and Calabretta 2002), and so how much sky each
/// covers. In that plane x goes with longitude and y with latitude, both in radians.
/// </summary>
internal sealed class SkyGrid
{
    private readonly FitsHeader header;
    private readonly int firstAxis;
    private readonly int secondAxis;
    private readonly int latitudeAxis;
    private readonly Step xStep;
    private readonly Step yStep;

    private SkyGrid(FitsHeader header, int firstAxis, int secondAxis)
    {
        this.header = header;
        this.firstAxis = firstAxis;
        this.secondAxis = secondAxis;
        latitudeAxis = IsLatitude(firstAxis) ? firstAxis : secondAxis;
        xStep = StepOf(LongitudeAxis);
        yStep = StepOf(latitudeAxis);
    }

    /// <summary>A pixel's area in the plane, which is its area on the sky at the reference point.</summary>
    public double PixelAreaArcmin2 =>
        Math.Abs(xStep.AlongFirst * yStep.AlongSecond - xStep.AlongSecond * yStep.AlongFirst) / Beam.SrPerArcmin2;

    /// <summary>What in the header bears on the pixels' areas and is not applied.</summary>
    public string? Unapplied
    {
        get
        {
            if (Code.Length == 0)
            {
                bool isHigh = IsLatitude(latitudeAxis) && Math.Abs(ReferenceLatitudeRad) > 0.1;
                return isHigh ? "it names no projection, so its pixels were taken as flat, without a factor cos(latitude)" : null;
            }

            if (Projection is null)
                return $"its projection {Code.Quoted()} is not known, so its pixels were taken as equal";
            bool isShifted = header.Real($"PV{LongitudeAxis}_0") is not (null or 0);
            return Type(latitudeAxis).Length > 8 || isShifted ? "its projection's distortion or shift was not applied" : null;
        }
    }

    /// <summary>Whether the header has both CD and PC, which the standard forbids, and they give different areas.</summary>
    public bool HasTwoScales
    {
        get
        {
            double Area(Func<int, int, double> matrix) =>
                matrix(firstAxis, firstAxis) * matrix(secondAxis, secondAxis)
                - matrix(firstAxis, secondAxis) * matrix(secondAxis, firstAxis);
            return Has("PC") && Math.Abs(Math.Abs(Area(FromPc) / Area(Matrix)) - 1) > 0.01;
        }
    }

    private int LongitudeAxis => firstAxis + secondAxis - latitudeAxis;

    private string Code => Type(latitudeAxis) is [_, _, _, _, '-', _, _, _, ..] type ? type[5..8] : "";

    private double ReferenceLatitudeRad => (header.Real($"CRVAL{latitudeAxis}") ?? 0) * RadiansPerUnit(latitudeAxis);

    private SkyPerPlane? Projection =>
        Projections.Named(
            Code,
            parameter => header.Real($"PV{latitudeAxis}_{parameter}"),
            ReferenceLatitudeRad,
            Math.Sqrt(PixelAreaArcmin2 * Beam.SrPerArcmin2)
        );

    /// <summary>Null unless the image has two axes longer than one, and its header gives both an angular scale.</summary>
    public static SkyGrid? Of(FitsHeader header)
    {
        int[] axes = [.. Enumerable.Range(1, header.Shape.Length).Where(axis => header.Shape[axis - 1] > 1)];
        SkyGrid? grid = axes.Length == 2 ? new SkyGrid(header, axes[0], axes[1]) : null;
        return grid is not null && Ranges.IsPositive(grid.PixelAreaArcmin2) ? grid : null;
    }

    /// <summary>Each pixel's area as a multiple of <see cref="PixelAreaArcmin2"/>, in the file's order; 0 off the sky.</summary>
    public IEnumerable<double> RelativeAreas()
    {
        SkyPerPlane stretch = Projection ?? ((_, _) => 1);
        double firstOrigin = header.Real($"CRPIX{firstAxis}") ?? 0;
        double secondOrigin = header.Real($"CRPIX{secondAxis}") ?? 0;
        for (long row = 1; row <= header.Shape[secondAxis - 1]; row++)
        {
            for (long column = 1; column <= header.Shape[firstAxis - 1]; column++)
            {
                double x = xStep.AlongFirst * (column - firstOrigin) + xStep.AlongSecond * (row - secondOrigin);
                double y = yStep.AlongFirst * (column - firstOrigin) + yStep.AlongSecond * (row - secondOrigin);
                double area = stretch(x, y);
                yield return Ranges.IsPositive(area) ? area : 0;
            }
        }
    }

    private string Type(int axis) => header.Text($"CTYPE{axis}") ?? "";

    private bool IsLatitude(int axis) => Type(axis) is ['D', 'E', 'C', ..] or [_, 'L', 'A', 'T', ..] or [_, _, 'L', 'T', ..];

    private Step StepOf(int axis) =>
        new(Matrix(axis, firstAxis) * RadiansPerUnit(axis), Matrix(axis, secondAxis) * RadiansPerUnit(axis));

    // From CD, or CDELT with PC, or CDELT with the older CROTA; NaN if the header has no scale at all.
    private double Matrix(int world, int pixel)
    {
        if (Has("CD"))
            return Element("CD", world, pixel) ?? 0;
        if (Has("PC"))
            return FromPc(world, pixel);

        double angle = double.DegreesToRadians(header.Real($"CROTA{latitudeAxis}") ?? 0);
        double sine = world == latitudeAxis ? Math.Sin(angle) : -Math.Sin(angle);
        return (header.Real($"CDELT{pixel}") ?? double.NaN) * (world == pixel ? Math.Cos(angle) : sine);
    }

    // A writer may leave out any element that has its default, as astropy does.
    private bool Has(string matrix)
    {
        int[] axes = [firstAxis, secondAxis];
        return axes.Any(i => axes.Any(j => Element(matrix, i, j) is not (null or 0)));
    }

    private double FromPc(int world, int pixel) =>
        (header.Real($"CDELT{world}") ?? 1) * (Element("PC", world, pixel) ?? (world == pixel ? 1 : 0));

    // CASA and AIPS pad the indices with zeros.
    private double? Element(string matrix, int i, int j) =>
        header.Real($"{matrix}{i}_{j}") ?? header.Real($"{matrix}{i:00}_{j:00}") ?? header.Real($"{matrix}{i:000}{j:000}");

    // Without CUNIT, the standard makes an axis degrees only if it is celestial.
    private double RadiansPerUnit(int axis)
    {
        string name = header.Text($"CUNIT{axis}") ?? (Type(axis) is [_, _, _, _, '-', _, _, _, ..] ? "deg" : "");
        return Unit.Named(name) is { Dimension: Dimension.Angle } unit ? double.DegreesToRadians(unit.Size / 3600) : double.NaN;
    }

    /// <summary>How much a coordinate changes from one pixel to the next along each axis.</summary>
    private readonly record struct Step(double AlongFirst, double AlongSecond);
}
