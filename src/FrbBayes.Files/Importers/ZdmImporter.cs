using FrbBayes.Files.Data;
using FrbBayes.Files.Formats;
using FrbBayes.Files.Importers;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files;

/// <summary>Turns the survey files of zdm (github.com/FRBs/zdm) into a data folder.</summary>
public static class ZdmImporter
{
    private const double DefaultThresholdJyMs = 1;

    /// <summary>Imports one survey from each file. Their beams are read from a BeamData folder beside or above it.</summary>
    public static ImportResult Import(IEnumerable<string> files, string folder)
    {
        var reading = new Reading();
        var result = new ImportResult(reading);
        Survey[] surveys =
        [
            .. files.SelectMany(path => reading.Problems.Attempt(() => Read(new ZdmFile(path, reading), reading, result)) ?? []),
        ];
        reading.Problems.ThrowIfAny();

        if (surveys.Length == 0)
        {
            throw new InputException(
                "No file has a time or a burst, so there is nothing to import. Give a file with TOBS or with rows."
            );
        }

        var data = new Dataset(surveys, FluxUnit.JyMs);
        result.Data = new DataSummary(surveys.Length, data.Size.Bursts);
        result.DroppedLines.Add(
            "Gl and Gb, which are wrong in several of zdm's files; each burst's WIDTH and TAU, since the model of the population "
                + "averages over widths; and every other column that no model uses."
        );
        result.AssumedLines.Add(
            "TOBS is in days unless said above, THRESH is in Jy ms at beam centre, and a burst's recorded fluence is "
                + "SNR / SNRTHRESH × the survey's THRESH."
        );
        reading.Note(
            "no-search-efficiency",
            "zdm's exposures leave out search efficiency, so rates from them run below the surveys' published, calibrated ones."
        );
        reading.Note(
            "one-ms-fluences",
            "zdm's THRESH is for a burst 1 ms wide, so each fluence is that of an equally detectable 1 ms burst, and is usually "
                + "below the real one. The rate a counts bursts by that measure, and surveys of different resolution are not on "
                + "one scale."
        );
        return result.Save(folder, output => new DatasetWriter(output).Write(data));
    }

    private static Survey[] Read(ZdmFile file, Reading reading, ImportResult result)
    {
        string name = Path.GetFileNameWithoutExtension(file.Source.Path);
        void Assume(string line) => result.AssumedLines.Add($"{name}: {line}");
        double threshold = ThresholdOf(file, name, reading, Assume);
        var beam = ZdmBeam.Of(file, reading, Assume);
        double? days = beam.Days;
        var template = new Survey(name, null, threshold, beam.Beam)
        {
            Beams = beam.Count,
            Group = name,
            FrequencyMhz = file.Field("FBAR"),
        };
        template = ZdmDispersion.Complete(template, file, Assume, line => result.DroppedLines.Add($"{name}: {line}"));

        RawRow[] rows =
        [
            .. file.Rows.Where(row => !string.Equals(file.Text("TNS", row), "DUMMY", StringComparison.OrdinalIgnoreCase)),
        ];
        int placeholders = file.Rows.Count - rows.Length;
        if (placeholders > 0)
        {
            result.DroppedLines.Add(
                $"{name}: {Prose.Count(placeholders, "row")} named DUMMY, by which NORM_FRB was lowered too."
            );
            string rest = rows.Length == 0 ? " The file holds no detection, and may be a forecast rather than a search." : "";
            reading.Note("placeholder", $"{name}: a row named DUMMY is a placeholder, and was left out.{rest}");
        }

        if (file.Column("NREP").Count(bursts => bursts > 1) is > 0 and var repeaters)
        {
            reading.Note(
                "repeaters",
                $"{name}: NREP is above 1 in {Prose.Count(repeaters, "row")}. Each is a repeating source, and was counted as one "
                    + "burst, so the rate is not that of all bursts."
            );
        }

        // NORM_FRB counts the bursts found in TOBS without saying which they are. Both parts have the same beam, threshold and
        // group, so calling them the first rows leaves the likelihood as it is.
        int timed = days is null ? 0 : (int)Math.Clamp((file.Number("NORM_FRB") ?? file.Rows.Count) - placeholders, 0, 1e9);
        Survey Part(string label, double? hours, IEnumerable<RawRow> own, int count)
        {
            Burst[] bursts = [.. own.Select(row => BurstOf(file, row, threshold)).OfType<Burst>()];
            result.KeptLines.Add(
                $"{label}: {Prose.Count(count, "burst")} above {threshold.Plain()} Jy ms in "
                    + $"{(hours is null ? "an unknown time" : $"{hours.Value.Plain()} h")}"
                    + $"{(count > bursts.Length ? $", {count - bursts.Length} of them without a fluence" : "")}."
            );
            return template with { Name = label, TimeHours = hours, Bursts = bursts, UnlistedBursts = count - bursts.Length };
        }

        List<Survey> parts = days is null ? [] : [Part(name, 24 * days, rows.Take(timed), timed)];
        if (rows.Length > timed)
            parts.Add(Part(days is null ? name : $"{name} (untimed)", null, rows.Skip(timed), rows.Length - timed));
        if (parts.Count == 0)
        {
            result.DroppedLines.Add($"{name}, which has neither a time nor a burst.");
        }
        else if (parts.Count == 2)
        {
            Assume(
                $"NORM_FRB counts {timed} bursts in TOBS. Taking the first rows for them is our convention, and leaves the fit "
                    + "as it is."
            );
        }

        return [.. parts];
    }

    private static double ThresholdOf(ZdmFile file, string name, Reading reading, Action<string> assume)
    {
        double threshold = file.Required("THRESH", DefaultThresholdJyMs);
        double[] column = file.Column("THRESH");
        if (column.All(cell => cell == threshold))
            return threshold;
        if (file.InHeader("THRESH", DefaultThresholdJyMs) is null)
        {
            assume($"THRESH differs between bursts, and the survey's threshold is their mean, {threshold.Plain()} Jy ms.");
            return threshold;
        }

        string disagreement =
            $"THRESH is {threshold.Plain()} Jy ms in the header and {column.Average().Plain()} on average in the rows. The "
            + $"header's was taken, as zdm takes it, for the threshold and the fluences alike.";
        assume(disagreement);
        reading.Note("two-thresholds", $"{name}: {disagreement}");
        return threshold;
    }

    private static Burst? BurstOf(ZdmFile file, RawRow row, double threshold)
    {
        double? fluence = file.Number("SNR", row) / (file.Number("SNRTHRESH", row) ?? file.Required("SNRTHRESH")) * threshold;
        double? gain = file.Number("B", row);
        if (!(fluence > 0))
            return null;
        var burst = new Burst(fluence.Value) { Name = file.Text("TNS", row), Gain = gain > 0 ? gain : null };
        return ZdmDispersion.Complete(burst, file, row);
    }
}
