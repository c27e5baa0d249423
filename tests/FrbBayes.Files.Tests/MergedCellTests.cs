using System.Text;

namespace FrbBayes.Files.Tests;

public sealed class MergedCellTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_group_is_part_of_a_name_only_where_it_makes_one()
    {
        Burst burst = Assert.Single(
            Read(
                "A1:E1 A2:A3 B2:C2 D2:E2",
                ["Bursts of 2015"],
                ["survey", "Flux (mJy)", null, "Position"],
                [null, "value", "error", "Offset (arcsec)", "RA"],
                ["A", 2000.0, 100.0, 90.0, "12:00"]
            )
                .Surveys[0]
                .Bursts
        );
        Assert.Equal(new Burst(2) { RelativeFluxError = 0.05, OffsetArcmin = 1.5 }, burst);
    }

    [Fact]
    public void A_corrected_flux_under_a_group_is_not_taken_as_recorded() =>
        Assert.Equal(
            1,
            Read("A1:B1", ["Corrected"], ["flux (Jy)", "remark", "beam_gain"], [4.0, "none", 0.25]).Surveys[0].Bursts[0].Flux,
            1e-12
        );

    [Fact]
    public void An_entry_of_two_lines_is_one_burst() =>
        Assert.Single(
            Read("A2:A3 B2:B3", ["survey", "flux_jy", "remark"], ["A", 2.0, "first"], [null, null, "second"]).Surveys[0].Bursts
        );

    [Fact]
    public void A_number_shared_by_rows_is_named()
    {
        Dataset data = Read("B2:B3", ["flux_jy", "offset_arcmin"], [2.0, 3.0], [4.0]);
        Assert.Equal([3, 3], data.Surveys[0].Bursts.Select(burst => burst.OffsetArcmin));
        Assert.Contains("B3", Assert.Single(data.Notes, note => note.Code == "merged-cells").Message);
    }

    private Dataset Read(string ranges, params object?[][] rows)
    {
        const string Part = "xl/worksheets/sheet1.xml";
        byte[] book = TableForm.Workbook(("bursts", [.. rows]));
        string merges = string.Concat(ranges.Split(' ').Select(range => $"<mergeCell ref='{range}'/>"));
        string sheet = Encoding
            .UTF8.GetString(Workbooks.Part(book, Part))
            .Replace("</sheetData>", $"</sheetData><mergeCells>{merges}</mergeCells>");
        return DataFiles.Read(
            scratch.Write("known.csv", "survey,time_hr,sensitivity_jy,fwhm_arcmin\nA,1,0.5,14"),
            scratch.Write("book.xlsx", Workbooks.With(book, Part, Encoding.UTF8.GetBytes(sheet)))
        );
    }
}
