using System.Globalization;

namespace FrbBayes.Files.Tests;

/// <summary>Text parted by white space can line up by chance, and must then never give another column's numbers.</summary>
public sealed class AlignedTextTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Any_spacing_gives_the_fluences_or_a_refusal()
    {
        string surveys = scratch.Write("known.csv", "survey,time_hr,sensitivity_jyms,fwhm_arcmin\nA,1,0.5,14");
        Seeded.ForAll(4000, random =>
        {
            double[] fluences = [.. Enumerable.Range(0, 2 + random.Next(5)).Select(_ => (6 + random.Next(120)) / 10.0)];
            string prefix = random.Pick("", "B", "FRB ", "FRB 300");
            string[] Column(string name, Func<int, FormattableString> cell) =>
                [name, .. fluences.Select((_, row) => cell(row).ToString(CultureInfo.InvariantCulture))];
            string[][] columns =
            [
                Column(random.Pick("fluence_jyms", "Fluence (Jy ms)"), row => $"{fluences[row]:F1}"),
                Column(random.Pick("name", "burst_name", "id"), row => $"{prefix}{row + 1}"),
                Column(random.Pick("dm", "DM (pc/cc)", "dispersion_measure"), _ => $"{100 + random.Next(1200)}.0"),
                Column(random.Pick("z", "redshift"), _ => $"0.{10 + random.Next(90)}"),
            ];
            string text = LaidOut([.. columns.OrderBy(_ => random.Next(100))], random.Pick(" ", "  ", "\t"), random.Next(3));

            double[] read = [];
            Exception? failure = Record.Exception(() =>
                read = [.. DataFiles.Read(surveys, scratch.Write("bursts.txt", text)).Surveys[0].Bursts.Select(b => b.Flux)]
            );

            // Only a space inside a name leaves room for doubt.
            bool isRefused = failure is InputException && prefix.Contains(' ');
            Assert.True(isRefused || read.SequenceEqual(fluences), $"{text}\n{failure?.Message}");
        });
    }

    private static string LaidOut(string[][] columns, string gap, int padding)
    {
        string Cell(string[] column, int row) =>
            padding switch
            {
                0 => column[row],
                1 => column[row].PadLeft(column.Max(cell => cell.Length)),
                _ => column[row].PadRight(column.Max(cell => cell.Length)),
            };
        string Line(int row) => string.Join(gap, columns.Select(column => Cell(column, row)));
        return string.Join('\n', Enumerable.Range(0, columns[0].Length).Select(Line));
    }
}
