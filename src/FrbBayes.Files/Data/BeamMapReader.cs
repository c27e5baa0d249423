using FrbBayes.Files.Arrays;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>Makes a beam of a two-dimensional map of gains.</summary>
/// <param name="file">A FITS image or .npy array, or else some other file.</param>
/// <param name="pixelArcmin">From the surveys table. It overrides the file's own.</param>
/// <param name="reading">Takes the warnings.</param>
internal sealed class BeamMapReader(SourceFile file, double? pixelArcmin, Reading reading)
{
    // Imagers leave the unit of the sky's image on its primary beam.
    private static readonly string[] PowerUnits = ["", "jybeam", "none", "unitless", "power", "gain", "relative", "ratio"];

    /// <summary>Null if the file is not a map.</summary>
    public Beam? Read()
    {
        if (NpyFile.Holds(file))
        {
            NumberArray array = NpyFile.Read(reading.Record(file));
            return FromPixels(array.Axes, array.Values, null);
        }

        if (!FitsHeader.Holds(file) || FitsImage.In(reading.Record(file)) is not { } image)
            return null;
        if (image.ImagesInFile > 1)
            Note($"it holds {image.ImagesInFile} images, and only the first was read. If they are beams, combine them in one.");
        string unit = image.Header.Text("BUNIT") ?? "";
        if (!PowerUnits.Contains(string.Concat(HeaderWords.Of(unit))) && Unit.Named(unit)?.Dimension != Dimension.Number)
            Note($"its BUNIT is {unit.Quoted()}, and it was read as a gain in power. If it is a voltage pattern, square it.");
        return FromPixels(image.Pixels.Axes, image.Values, SkyGrid.Of(image.Header));
    }

    private Beam FromPixels(int axes, IEnumerable<double> gains, SkyGrid? grid)
    {
        if (axes != 2)
            throw file.Refusal($"a beam map has two axes, and this has {axes}. Save a single plane of it.");
        if ((pixelArcmin * pixelArcmin ?? grid?.PixelAreaArcmin2) is not { } areaArcmin2)
        {
            throw file.Refusal(
                $"it does not give the size of its pixels with a unit. Add a column {SurveySchema.Pixel.Key} to the surveys "
                    + "table."
            );
        }

        CheckGains(gains);
        if (grid is not null && Math.Abs(Math.Sqrt(areaArcmin2 / grid.PixelAreaArcmin2) - 1) > 0.01)
        {
            Note(
                $"its header gives pixels of {Math.Sqrt(grid.PixelAreaArcmin2).Show()} arcmin. They were taken as equal, and "
                    + $"{SurveySchema.Pixel.Key} wide; leave that empty to use the header."
            );
            grid = null;
        }

        if (grid is null)
            return Beam.Map(gains.Where(gain => gain > 0), areaArcmin2);
        if (grid.HasTwoScales)
            Note("its CD and PC keywords give pixels of different sizes, and CD was taken. Remove the stale ones.");
        if (grid.Unapplied is { } unapplied)
            Note($"{unapplied}. If the map is wide, reproject it to ZEA.");
        return Beam.Histogram(
            gains
                .Zip(grid.RelativeAreas(), (gain, area) => (Gain: gain, AreaDeg2: area * areaArcmin2 / 3600))
                .Where(pixel => pixel.Gain > 0)
        );
    }

    private void CheckGains(IEnumerable<double> gains)
    {
        double peak = 0;
        long unusable = 0;
        foreach (double gain in gains)
        {
            if (gain >= 0)
                peak = Math.Max(peak, gain);
            else
                unusable++;
        }

        if (!(peak > 0 && Allowed.Gain.Test(peak)))
        {
            throw file.Refusal(
                $"its highest value is {peak.Show()}, and each must be {Allowed.Gain.Description}. Scale the map to peak at 1."
            );
        }

        if (Math.Abs(peak - 1) > 0.02)
            Note($"it peaks at {peak.Show()}, and was not rescaled: the threshold is taken to hold where the gain is 1.");
        if (unusable > 0)
            Note($"{Prose.Count(unusable, "blank or negative pixel")} were given no gain.");
    }

    private void Note(string message) => reading.NoteOnce("beam-map", file.Path, message);
}
