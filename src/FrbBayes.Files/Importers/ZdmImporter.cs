using FrbBayes.Files.Arrays;
using FrbBayes.Files.Data;
using FrbBayes.Files.Importers;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files;

/// <summary>Turns the survey files of zdm (github.com/FRBs/zdm) into a data folder.</summary>
public static class ZdmImporter
{
    private const double LightSpeedMetreMhz = 299.792458;

    /// <summary>Imports one survey from each file. Their beams are read from the BeamData folder beside the files' own.</summary>
    public static ImportResult Import(IEnumerable<string> files, string folder)
    {
        var reading = new Reading();
        var result = new ImportResult(reading);
        Survey[] surveys =
        [
            .. files.SelectMany(path => reading.Problems.Attempt(() => Read(new ZdmFile(path, reading), reading, result)) ?? []),
        ];
        reading.Problems.ThrowIfAny();

        var data = new Dataset(surveys, FluxUnit.JyMs);
        result.Data = new DataSummary(surveys.Length, data.BurstCount);
        result.DroppedLines.Add(
            "Gl and Gb, which are wrong in several of zdm's files, and every column that the model does not use."
        );
        result.AssumedLines.Add(
            "TOBS is in days, THRESH is in Jy ms at beam centre, and a burst's recorded fluence is SNR / SNRTHRESH × THRESH."
        );
        reading.Note(
            "no-search-efficiency",
            "zdm's exposures leave out search efficiency, so rates from them run below the surveys' published, calibrated ones."
        );
        return result.Save(folder, output => new DatasetWriter(output).Write(data));
    }

    private static Survey[] Read(ZdmFile file, Reading reading, ImportResult result)
    {
        string name = Path.GetFileNameWithoutExtension(file.Source.Path);
        double threshold = file.Required("THRESH");
        if (file.Typical("THRESH")?.Distinct > 1)
        {
            result.AssumedLines.Add(
                $"{name}: THRESH differs between bursts, and the survey's threshold is their median, {threshold.Plain()} Jy ms."
            );
        }

        (Beam beam, double beams) = BeamOf(file, name, reading, result);
        var template = new Survey(name, null, threshold, beam)
        {
            Beams = beams,
            Group = name,
            FrequencyMhz = file.Typical("FBAR")?.Median,
        };

        // Only the first NORM_FRB bursts belong to TOBS; the rest were found in time that nobody counted.
        double? days = file.Number("TOBS") is > 0 and var known ? known : null;
        int timed = days is null ? 0 : (int)Math.Clamp(file.Number("NORM_FRB") ?? file.Rows.Count, 0, 1e9);
        Survey Part(string label, double? hours, IEnumerable<RawRow> rows, int count)
        {
            Burst[] bursts = [.. rows.Select(row => BurstOf(file, row, threshold)).OfType<Burst>()];
            result.KeptLines.Add(
                $"{label}: {Prose.Count(count, "burst")} above {threshold.Plain()} Jy ms in "
                    + $"{(hours is null ? "an unknown time" : $"{hours.Value.Plain()} h")}"
                    + $"{(count > bursts.Length ? $", {count - bursts.Length} of them without a fluence" : "")}."
            );
            return template with { Name = label, TimeHours = hours, Bursts = bursts, UnlistedBursts = count - bursts.Length };
        }

        List<Survey> parts = days is null ? [] : [Part(name, 24 * days, file.Rows.Take(timed), timed)];
        if (file.Rows.Count > timed)
            parts.Add(Part(days is null ? name : $"{name} (untimed)", null, file.Rows.Skip(timed), file.Rows.Count - timed));
        if (parts.Count == 0)
            result.DroppedLines.Add($"{name}, which has neither a time nor a burst.");
        else if (parts.Count == 2)
            result.AssumedLines.Add($"{name}: the first {timed} rows (NORM_FRB) are the bursts found in TOBS.");
        return [.. parts];
    }

    private static Burst? BurstOf(ZdmFile file, RawRow row, double threshold) =>
        file.Number("SNR", row)
            / (file.Number("SNRTHRESH", row) ?? file.Required("SNRTHRESH"))
            * (file.Number("THRESH", row) ?? threshold)
            is > 0
                and var fluence
            ? new Burst(fluence) { Name = file.Text("TNS", row), Gain = file.Number("B", row) is > 0 and var gain ? gain : null }
            : null;

    private static (Beam Beam, double Beams) BeamOf(ZdmFile file, string name, Reading reading, ImportResult result)
    {
        if (file.Number("BMETHOD") == 0 || file.Text("BEAM") is not { } beam)
        {
            double fwhmArcmin =
                    60 * double.RadiansToDegrees(1.22 * LightSpeedMetreMhz / file.Required("FBAR") / file.Required("DIAM")),
                count = file.Number("NBEAMS") ?? 1;
            result.AssumedLines.Add(
                $"{name}: {count.Plain()} × a Gaussian beam of FWHM 1.22 λ / DIAM = {fwhmArcmin.Show()} arcmin."
            );
            return (Beam.Gaussian(fwhmArcmin), count);
        }

        double[] Values(string part) =>
            [
                .. NpyFile
                    .Read(
                        reading.Record(SourceFile.Open(file.Source.Beside($"../BeamData/{beam}_{part}.npy"), Limits.TableBytes))
                    )
                    .Values,
            ];
        (double[] bins, double[] steradians) = (Values("bins"), Values("hist"));
        double[] gains = bins.Any(bin => bin < 0) ? Array.ConvertAll(bins, double.Exp10) : bins;
        if (gains.Length == steradians.Length + 1)
            gains = [.. gains.Zip(gains.Skip(1), (low, high) => Math.Sqrt(low * high))];
        if (gains.Length != steradians.Length)
        {
            throw file.Source.Refusal(
                $"its beam {beam.Quoted()} has {bins.Length} bins for {steradians.Length} values. Check the files in BeamData."
            );
        }

        result.AssumedLines.Add($"{name}: the beam {beam} covers all beams together, so NBEAMS is not applied.");
        return (Beam.Histogram(gains.Zip(steradians, (gain, area) => (gain, area / Beam.SrPerDeg2))), 1);
    }
}
