using FrbBayes.Files.Arrays;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Importers;

/// <summary>A zdm survey's beam and time, which go together because a drift scan keeps its time in its beam's file.</summary>
/// <param name="Beam">One beam, or all of them together.</param>
/// <param name="Count">How many such beams there are.</param>
/// <param name="Days">Null if the time is not known.</param>
internal sealed record ZdmBeam(Beam Beam, double Count, double? Days)
{
    private const double LightSpeedMetreMhz = 299.792458;
    private const double DefaultCut = 0.001;
    private const double DefaultMethod = 2;

    public static ZdmBeam Of(ZdmFile file, Reading reading, Action<string> assume)
    {
        double method = file.Field("BMETHOD", DefaultMethod) ?? DefaultMethod;
        double cut = file.Field("BTHRESH", DefaultCut) ?? DefaultCut;
        double? observed = file.Number("TOBS") is > 0 and var known ? known : null;
        string? name = method == 0 ? null : file.Text("BEAM");
        if (cut is < 0 or >= 1 && (name is null || method == 2))
            throw file.Source.Refusal($"its BTHRESH is {cut.Plain()}, and must be a fraction below 1. Correct it.");
        bool isDrift = IsDriftScan(file, name, observed, assume);
        if (name is null)
        {
            return isDrift
                ? throw file.Source.Refusal("it is a drift scan, whose time is in its beam's histogram, and has none. Give BEAM.")
                : new ZdmBeam(Gaussian(file, cut, assume), file.Field("NBEAMS") ?? 1, observed);
        }

        Bin[] bins = Histogram(file, name, reading);
        assume($"the beam {name} covers all beams together, so NBEAMS is not applied.");
        double? days = observed;
        if (isDrift && observed is { } steradians)
        {
            double total = bins.Sum(bin => bin.Size);
            days = total;
            bins = Array.ConvertAll(bins, bin => bin with { Size = steradians * bin.Size / total });
            assume(
                $"a drift scan, so TOBS is {steradians.Plain()} sr, shared among the gains, and the histogram's sum is the time."
            );
        }

        if (method == 2 && cut > DefaultCut)
        {
            bins = WithoutFaintest(bins, cut);
            assume($"the faintest gains, which make {cut.Percent()} of a Euclidean rate (BTHRESH), were cut as zdm cuts them.");
        }

        return new ZdmBeam(Beam.Histogram(bins.Select(bin => (bin.Gain, bin.Size / Beam.SrPerDeg2))), 1, days);
    }

    // CHIME's files of 30 bands leave the flag out.
    private static bool IsDriftScan(ZdmFile file, string? beam, double? observed, Action<string> assume)
    {
        if (file.Field("DRIFT_SCAN") is { } flag)
            return flag == 2;
        bool isChime = beam?.Contains("chime_bound", StringComparison.OrdinalIgnoreCase) == true && observed <= 4 * Math.PI;
        if (isChime)
            assume("DRIFT_SCAN is not given, and was taken as 2, since the beam is one of CHIME's declination bands.");
        return isChime;
    }

    private static Beam Gaussian(ZdmFile file, double faintestGain, Action<string> assume)
    {
        double wavelengthM = LightSpeedMetreMhz / file.Required("FBAR");
        double fwhmArcmin = 60 * double.RadiansToDegrees(1.22 * wavelengthM / file.Required("DIAM"));
        double? radiusArcmin = faintestGain > 0 ? fwhmArcmin / 2 * Math.Sqrt(Math.Log2(1 / faintestGain)) : null;
        assume(
            $"{(file.Field("NBEAMS") ?? 1).Plain()} × a Gaussian beam of FWHM 1.22 λ / DIAM = {fwhmArcmin.Show()} arcmin, which "
                + $"ends at a gain of {faintestGain.Plain()} (BTHRESH)."
        );
        return Beam.Gaussian(fwhmArcmin, radiusArcmin);
    }

    private static Bin[] Histogram(ZdmFile file, string name, Reading reading)
    {
        string folder = FolderOf(file, name);
        double[] Values(string part) =>
            [
                .. NpyFile
                    .Read(reading.Record(SourceFile.Open(Path.Combine(folder, $"{name}_{part}.npy"), Limits.TableBytes)))
                    .Values,
            ];
        double[] bins = Values("bins");
        double[] sizes = Values("hist");
        double[] gains = bins.Any(bin => bin < 0) ? Array.ConvertAll(bins, double.Exp10) : bins;
        if (gains.Length == sizes.Length + 1)
            gains = [.. gains.Zip(gains.Skip(1), (low, high) => Math.Sqrt(low * high))];
        return gains.Length == sizes.Length
            ? [.. gains.Zip(sizes, (gain, size) => new Bin(gain, size))]
            : throw file.Source.Refusal(
                $"its beam {name.Quoted()} has {bins.Length} bins for {sizes.Length} values. Check the files in BeamData."
            );
    }

    // BEAM is a path under zdm/data/BeamData, wherever the survey's file lies.
    private static string FolderOf(ZdmFile file, string name)
    {
        var own = new DirectoryInfo(SourceFile.FolderOf(file.Source.Path));
        var folders = new List<string>();
        for (DirectoryInfo? above = own.Parent; above is not null; above = above.Parent)
            folders.Add(above.FullName);
        folders.Insert(Math.Min(folders.Count, 1), own.FullName);
        return folders
            .SelectMany(folder => (string[])[$"{folder}/BeamData", $"{folder}/data/BeamData", $"{folder}/zdm/data/BeamData"])
            .FirstOrDefault(folder => File.Exists(Path.Combine(folder, $"{name}_bins.npy")))
            ?? throw file.Source.Refusal(
                $"its beam's file {$"{name}_bins.npy".Quoted()} is not in a BeamData folder beside or above it. Copy "
                    + "zdm/data/BeamData there."
            );
    }

    // A bin stays once the rate up to and including it, for b = 1.5, is more than that share.
    private static Bin[] WithoutFaintest(Bin[] bins, double share)
    {
        static double Rate(Bin bin) => bin.Size * Math.Pow(bin.Gain, 1.5);
        double allowance = share * bins.Sum(Rate);
        var kept = new List<Bin>();
        foreach (Bin bin in bins.OrderBy(bin => bin.Gain))
        {
            allowance -= Rate(bin);
            if (allowance < 0)
                kept.Add(bin);
        }

        return [.. kept];
    }

    /// <summary>A gain, and the steradians seen at it or, in a drift scan, the days spent at it.</summary>
    private readonly record struct Bin(double Gain, double Size);
}
