using System.IO.Compression;
using System.Text;
using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Tests;

/// <summary>Each format's own ways of saying something, and of being damaged.</summary>
public sealed class FormatTests : IDisposable
{
    public const string Paper = """
        \documentclass{article}
        \begin{document}
        \begin{tabular}{ll} Dish & 64 m \\ \end{tabular}
        \begin{tabular}{@{}lrr@{}}
        \toprule
        \multirow{2}{*}{Survey} & \multicolumn{2}{c}{Measured} \\ \cmidrule(lr){2-3}
          & \begin{tabular}{c}Flux\\(mJy)\end{tabular} & Offset$^{1}$ \\
          & & ($^\prime$) \\
        (1) & (2) & (3) \\
        \midrule
        \multirow{2}{*}{\textbf{A}} & $1\,200^{+200}_{-40}$ & \ldots \\[2pt]
          & $\gtrsim 3\times10^{3}$\tnote{b} & 2.5 \\ % a remark
        % A & 7 & 1 \\
        \bottomrule
        \end{tabular}
        \end{document}
        """;

    public const string Described = """
        Byte-by-byte Description of file: t.dat
        --------------------------------------------------------------------------------
           Bytes Format Units   Label   Explanations
        --------------------------------------------------------------------------------
               1  A1    ---     l_Flux  Limit flag on Flux
           2-  5  I4    10-2Jy  Flux    Peak flux, over
                                         two lines
           7- 11  F5.1  arcsec  Offset  ?=-9.0 From the centre
        --------------------------------------------------------------------------------
        """;

    private const string DescribedRows = "\n  120  -9.0\n> 300 150.0\n";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Paper)]
    [InlineData("Flux (Jy) & Offset (arcmin) \\\\\n1.2 & \\dots \\\\\n$>$3 & 2.5 \\\\")]
    [InlineData(
        "\\begin{longtable}{cc}\\caption{x}\\\\ flux\\_jy & offset\\_arcmin\\\\\\endfirsthead a & b\\\\\\endhead 1.2 & "
            + "$\\cdots$\\\\ $>3$ & 2.5\\end{longtable}"
    )]
    [InlineData(
        "# Notes\n\nText.\n\n| **Flux** (Jy) | `offset_arcmin` |\n|--:|:-:|\n| 1.2<sup>a</sup> | — |\n| &gt;3[^1] | $2.5$ "
            + "|\n\nWe took |b| > 5 | or so | here."
    )]
    [InlineData(
        "\\note = 1\n|   flux|offset|\n| double|     d|\n|     Jy|arcmin|\n|   null|   -99|\n     1.2  -99.0\n      >3    2.5"
    )]
    [InlineData("|flux|offset|\n|Jy|arcmin|\n|-|-|\n|1.2||\n|-|-|\n|>3|2.5|\n|-|-|")]
    [InlineData("flux (mJy) & offset (arcmin)\\\\\n$1.2\\times10^\\mathrm{3}$ & \\ldots\\ldots\\\\ $>3000^\\text{a}$ & 2.5")]
    [InlineData(Described + DescribedRows)]
    [InlineData("flux,flux_unit,offset_arcmin\n1200,mJy,\n>3,Jy,2.5")]
    [InlineData("flux (MJy),offset_arcmin\n1.2e-6,\n>3e-6,2.5")]
    [InlineData("FluxMJy,offset_arcmin\n1200,\n>3000,2.5")]
    [InlineData(
        "flux_jy,offset_arcmin\n1.2<span className='supsub'><sup>0.2</sup><sub>0.04</sub></span>,null\n&gt;3&plusmn0.1,2.5"
    )]
    [InlineData(
        "<!DOCTYPE VOTABLE SYSTEM 'absent.dtd'><VOTABLE><TABLE><FIELD name='flux' unit='Jy' datatype='char'/><FIELD "
            + "name='offset' unit='arcsec' datatype='int'><VALUES "
            + "null='-1'/></FIELD><DATA><TABLEDATA><TR><TD>1.2</TD><TD>-1</TD></TR>"
            + "<TR><TD><![CDATA[>3]]></TD><TD>150</TD></TR></TABLEDATA></DATA></TABLE></VOTABLE>"
    )]
    public void Reads_a_flux_and_a_limit_with_an_offset(string table)
    {
        AssertTheTwoBursts(Read(Encoding.UTF8.GetBytes(table)));
        AssertTheTwoBursts(Read(Gzipped(Encoding.UTF8.GetBytes(table))));
    }

    [Fact]
    public void A_paper_says_what_was_passed_over()
    {
        Dataset data = Read(Encoding.UTF8.GetBytes(Paper));
        Assert.Equal(0.1, data.Surveys[0].Bursts[0].RelativeFluxError, 1e-12);
        Assert.Equal(
            ["asymmetric-error", "commented-rows", "interpreted-header", "sheet"],
            data.Notes.Select(note => note.Code).Order()
        );
    }

    [Fact]
    public void A_readme_describes_its_table_and_is_an_input()
    {
        scratch.Write("ReadMe", "t.dat  11  3  Bursts\n" + Described.Replace("t.dat", "other.dat t*.dat"));
        Dataset data = Read(Encoding.UTF8.GetBytes(DescribedRows));
        AssertTheTwoBursts(data);
        Assert.Contains(data.Inputs, input => input.Name == "ReadMe");
        Assert.Contains(data.Notes, note => note.Code == "row-count");
    }

    [Theory]
    [InlineData("name fluence_jyms dm\n3001 0.8 300.0\n3002 1.4 361.3")]
    [InlineData("burst_name fluence_jyms dm\n300101 0.8 300.0\n300102 1.4 361.3")]
    [InlineData("burst_name  fluence_jyms  dm\n30010  0.8  300.0\n30020  1.4  361.3")]
    [InlineData("# name fluence_jyms\n1 0.8\n2 1.4")]
    [InlineData("name   dm  fluence_jyms\nFRB 1      0.8\nFRB 2      1.4")]
    public void Spaces_do_not_shift_columns(string table) =>
        Assert.Equal([0.8, 1.4], Read(Encoding.UTF8.GetBytes(table), "jyms").Surveys[0].Bursts.Select(burst => burst.Flux));

    [Theory]
    [InlineData("burst_name fluence_jyms dm\n300101 0.8 300.0\n300102 1.4", "aligned text")]
    [InlineData("\\begin{tabular}{c}\nflux\\_jy\\\\1", "LaTeX table is damaged")]
    [InlineData("\\begin{tabular}{c}\nflux\\_jy\\\\{1\\end{tabular}", "braces")]
    [InlineData("\\begin{tabular}{r@{.}l}\nflux\\_jy & \\\\1 & 5\\end{tabular}", "two columns")]
    [InlineData("\\begin{tabular}{c}\nflux\\_jy\\\\$\\half 3$\\end{tabular}", "not a number")]
    [InlineData(Described + "\n   120  -9.0", "not in the bytes")]
    [InlineData("|flux_jy|\n| double|\n      1.25", "IPAC table is damaged")]
    [InlineData("# %ECSV 1.0\n# ---\nflux_jy name\n1 \"open", "ECSV file is damaged")]
    [InlineData("<VOTABLE><TABLE><FIELD name='flux_jy'/><TR>", "VOTable is damaged")]
    [InlineData(
        "<VOTABLE><TABLE><FIELD name='flux_jy' datatype='double'/><STREAM>AAAA</STREAM></TABLE></VOTABLE>",
        "ends inside a row"
    )]
    [InlineData("<VOTABLE><TABLE><FIELD name='flux_jy'/><STREAM href='rows.bin'/></TABLE></VOTABLE>", "another file")]
    [InlineData("<html><table><tr><td>flux_jy", "HTML")]
    [InlineData("[{\"flux_jy\": 1}]", "JSON")]
    [InlineData("flux_jy,l_flux_jy\n1,<", "upper limit")]
    [InlineData("flux,flux_unit\n1,Jy\n2,ABMag", "unit given in this row")]
    [InlineData("flux_jy,snr (dB)\n1,12", "dB is not a unit for it")]
    public void A_refusal_names_the_format_or_the_fault(string table, string words) =>
        Assert.Contains(words, Refusal(Encoding.UTF8.GetBytes(table)));

    [Fact]
    public void A_logarithm_is_not_taken_for_its_value() =>
        Assert.Contains("logarithm", Refusal(Encoding.UTF8.GetBytes(Described.Replace("10-2Jy", "[Jy]  ") + DescribedRows)));

    [Theory]
    [InlineData("as-saved/fits-table/bursts.fits", "FITS file is damaged")]
    [InlineData("as-saved/beside-xls/bursts.xls", "xls workbook")]
    [InlineData("as-saved/ods/book.ods", "(ods) workbook is damaged")]
    [InlineData("as-saved/hidden-rows/bursts.xlsx", "xlsx workbook")]
    [InlineData("as-saved/votable-binary2/bursts.vot", "VOTable is damaged")]
    public void A_file_cut_short_is_named_for_what_it_was(string name, string words)
    {
        byte[] bytes = File.ReadAllBytes(Repository.Case(name));
        Assert.Contains(words, Refusal(bytes[..(bytes.Length * 7 / 10)]));
    }

    [Theory]
    [InlineData(CompressionLevel.Optimal)]
    [InlineData(CompressionLevel.NoCompression)]
    public void A_gzip_file_cut_anywhere_is_refused_and_two_joined_are_one(CompressionLevel level)
    {
        byte[] packed = Gzipped("flux_jy\n1\n2\n3\n4\n5\n6\n"u8.ToArray(), level);
        Assert.All(Enumerable.Range(2, packed.Length - 2), length =>
            Assert.Contains("gzip file is damaged", Refusal(packed[..length]))
        );
        Assert.Equal(7, Read([.. packed, .. Gzipped("7\n"u8.ToArray())]).Surveys[0].BurstCount);
    }

    [Theory]
    [InlineData("Fluence (Jy Ms)", 1)]
    [InlineData("FLUENCE_JY_MS", 1)]
    [InlineData("FluenceJyMs", 1)]
    [InlineData("fluence (Jy Ms)", 1e9)]
    [InlineData("Fluence (MJy ms)", 1e6)]
    [InlineData("Fluence (10^3 Jy ms)", 1e3)]
    public void A_capital_m_is_mega_only_where_case_means_something(string header, double jyMs) =>
        Close.Relative(jyMs, Read(Encoding.UTF8.GetBytes($"name,{header}\nB,1"), "jyms").Surveys[0].Bursts[0].Flux, 1e-15);

    [Theory]
    [InlineData("Den\u00E9va", "DENE\u0301VA", true)]
    [InlineData("\u212Bngstr\u00F6m", "A\u030Angstro\u0308m", true)]
    [InlineData("Vi\u1EC7t", "Vie\u0302\u0323t", true)]
    [InlineData("\uD55C", "\u1112\u1161\u11AB", true)]
    [InlineData("Den\u00E9va", "Deneva", false)]
    public void Names_are_the_same_in_either_normal_form(string first, string second, bool areSame) =>
        Assert.Equal(areSame, new HashSet<string>([first], Names.Comparer).Contains(second));

    private static byte[] Gzipped(byte[] bytes, CompressionLevel level = CompressionLevel.Optimal)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, level))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    private static void AssertTheTwoBursts(Dataset data) =>
        Assert.Equal(
            [(1.2, false, null), (3, true, 2.5)],
            data.Surveys[0].Bursts.Select(burst => (Math.Round(burst.Flux, 12), burst.IsLowerLimit, burst.OffsetArcmin))
        );

    private string Refusal(byte[] bursts) => Assert.Throws<InputException>(() => Read(bursts)).Message;

    private Dataset Read(byte[] bursts, string unit = "jy") =>
        DataFiles.Read(
            scratch.Write("known.csv", $"survey,time_hr,sensitivity_{unit},fwhm_arcmin\nA,1,0.5,14"),
            scratch.Write("t.dat", bursts)
        );
}
