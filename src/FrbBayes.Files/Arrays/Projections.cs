namespace FrbBayes.Files.Arrays;

/// <summary>
/// The solid angle for each unit of area at (x, y) in a projection's plane, in radians; not positive off the sky.
/// </summary>
internal delegate double SkyPerPlane(double x, double y);

/// <summary>
/// The Jacobians of the projections in Calabretta and Greisen (2002). Turning the sphere keeps areas, so where a map points
/// does not enter.
/// </summary>
internal static class Projections
{
    /// <param name="code">The last three letters of CTYPE.</param>
    /// <param name="parameter">PV of the latitude axis, by its number.</param>
    /// <param name="latitudeRad">CRVAL of that axis.</param>
    /// <param name="pixelRad">The side of a pixel.</param>
    public static SkyPerPlane? Named(string code, Func<int, double?> parameter, double latitudeRad, double pixelRad) =>
        code switch
        {
            "TAN" => (x, y) => Math.Pow(1 + x * x + y * y, -1.5),
            "SIN" => Orthographic(parameter(1) ?? 0, parameter(2) ?? 0, pixelRad),
            "NCP" => Orthographic(0, 1 / Math.Tan(latitudeRad), pixelRad),
            "STG" => (x, y) => Math.Pow(1 + (x * x + y * y) / 4, -2),
            "ARC" => (x, y) => Equidistant(double.Hypot(x, y)),
            "ZEA" => (x, y) => x * x + y * y <= 4 ? 1 : 0,
            "CAR" => (_, y) => Math.Abs(y) <= Math.PI / 2 ? Math.Cos(y) : 0,
            "MER" => (_, y) => Math.Pow(Math.Cosh(y), -2),
            "CEA" => EqualAreaCylinder(parameter(1) ?? 1),
            "SFL" or "GLS" => (x, y) => Math.Abs(y) <= Math.PI / 2 && Math.Abs(x) <= Math.PI * Math.Cos(y) ? 1 : 0,
            "AIT" or "MOL" => (x, y) => x * x / 8 + y * y / 2 <= 1 ? 1 : 0,
            _ => null,
        };

    private static double Equidistant(double radius) =>
        radius == 0 ? 1
        : radius <= Math.PI ? Math.Sin(radius) / radius
        : 0;

    private static SkyPerPlane EqualAreaCylinder(double lambda) => (_, y) => Math.Abs(lambda * y) <= 1 ? lambda : 0;

    // The Jacobian is 1 / √d, with d = 1 − x² − y² if there is no slant. That is infinite at the horizon, so it is averaged
    // over the range of d in a pixel.
    private static SkyPerPlane Orthographic(double xi, double eta, double pixelRad) =>
        (x, y) =>
        {
            double along = 1 + xi * x + eta * y;
            double slant = 1 + xi * xi + eta * eta;
            double d = along * along - slant * (x * x + y * y);
            double half = pixelRad * double.Hypot(along * xi - slant * x, along * eta - slant * y);
            return d > half ? 2 / (Math.Sqrt(d + half) + Math.Sqrt(d - half)) : Math.Sqrt(d + half) / half;
        };
}
