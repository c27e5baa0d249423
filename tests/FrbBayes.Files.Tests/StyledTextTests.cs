using System.Text;

namespace FrbBayes.Files.Tests;

/// <summary>
/// One workbook as LibreOffice saves it in three formats. Its long notes spread the text of the xls over several records.
/// </summary>
public sealed class StyledTextTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Books => ["book.xlsx", "book.xls", "book.ods"];

    public static string PathOf(string book) => Path.Combine(Repository.Root, "tests", "styled-text", book);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Books))]
    public void Powers_and_errors_are_read_and_a_struck_word_is_named(string book)
    {
        Dataset data = WithBursts(PathOf(book));
        Assert.Equal([1.2, 2, 3, 4], data.Surveys[0].Bursts.Select(burst => Math.Round(burst.Flux, 12)));
        Close.Relative(0.1, data.Surveys[0].Bursts[1].RelativeFluxError, 1e-12);
        Assert.Contains("rows 5.", data.Notes.Single(note => note.Code == "struck-rows").Message);
    }

    [Theory]
    [MemberData(nameof(Books))]
    public void A_raised_digit_or_a_second_line_does_not_join_a_number(string book)
    {
        string message = Assert.Throws<InputException>(() => DataFiles.Read(PathOf(book))).Message;
        Assert.All(["'10³'", "'0.5¹'", "'120; 340'"], cell => Assert.Contains($"{cell}: this is not a number", message));
    }

    [Fact]
    public void Text_may_be_styled_within_the_sheet_itself()
    {
        const string Sheet = """
            <worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>
            <row r="1"><c r="A1" t="inlineStr"><is><t>flux_jy</t></is></c></row>
            <row r="2"><c r="A2" t="inlineStr"><is>
            <r><t>5×10</t></r><r><rPr><vertAlign val="superscript"/></rPr><t>2</t></r>
            </is></c></row>
            </sheetData></worksheet>
            """;
        byte[] book = File.ReadAllBytes(PathOf("book.xlsx"));
        string path = scratch.Write("book", Workbooks.With(book, "xl/worksheets/sheet2.xml", Encoding.UTF8.GetBytes(Sheet)));
        Assert.Equal(500, Assert.Single(WithBursts(path).Surveys[0].Bursts).Flux);
    }

    private Dataset WithBursts(string book) =>
        DataFiles.Read(scratch.Write("known.csv", "survey,time_hr,sensitivity_jy,fwhm_arcmin\nA,1,0.5,14"), book);
}
