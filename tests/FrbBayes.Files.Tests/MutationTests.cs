using System.Text;

namespace FrbBayes.Files.Tests;

/// <summary>Whatever its bytes, a file gives a result or a clean refusal, and gives it promptly.</summary>
public sealed class MutationTests : IDisposable
{
    private const string Surveys = "survey,time_hr,sensitivity_jy,fwhm_arcmin,beam,pixel_arcmin,efficiency\nA,1,1,14,";
    private const int Mutations = 3000;
    private static readonly byte[] Telling = Encoding.ASCII.GetBytes("\0\n\r\t \"'#,;.-+e09()[]{}=*>&!:|\\$^_<%");
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("as-typed/one-table.csv")]
    [InlineData("as-typed/european.csv")]
    [InlineData("as-typed/astropy.ecsv")]
    [InlineData("interferometers/surveys.csv")]
    public Task A_surveys_table(string name) => Survives(File.ReadAllBytes(Repository.Case(name)), path => DataFiles.Read(path));

    [Theory]
    [InlineData("aastex/surveys.tex")]
    [InlineData("latex/surveys.tex")]
    [InlineData("ipac/surveys.tbl")]
    [InlineData("markdown/surveys.md")]
    [InlineData("mrt/surveys.mrt")]
    [InlineData("votable-tabledata/surveys.vot")]
    [InlineData("votable-binary2/surveys.vot")]
    [InlineData("fits-table/surveys.fits")]
    [InlineData("ecsv-newline/surveys.ecsv")]
    [InlineData("csv-gzip/surveys.csv.gz")]
    [InlineData("xls/book.xls")]
    [InlineData("ods/book.ods")]
    public Task Each_format(string name) =>
        Survives(File.ReadAllBytes(Repository.Case($"as-saved/{name}")), path => DataFiles.Read(path));

    // A change to the archive's own bytes seldom gets past its checksum to the sheet.
    [Theory]
    [InlineData("ods/book.ods", "content.xml")]
    [InlineData("merged-header/surveys.xlsx", "xl/worksheets/sheet1.xml")]
    [InlineData("merged-header/surveys.xlsx", "xl/styles.xml")]
    public Task The_xml_inside_a_workbook(string name, string part)
    {
        byte[] book = File.ReadAllBytes(Repository.Case($"as-saved/{name}"));
        return Survives(
            Workbooks.Part(book, part),
            path => DataFiles.Read(scratch.Write("book", Workbooks.With(book, part, File.ReadAllBytes(path)))),
            Mutations / 3
        );
    }

    [Theory]
    [InlineData("book.xls", null)]
    [InlineData("book.xlsx", "xl/sharedStrings.xml")]
    [InlineData("book.ods", "content.xml")]
    public Task Styled_text(string name, string? part)
    {
        string surveys = scratch.Write("known.csv", Surveys + ",,");
        byte[] book = File.ReadAllBytes(StyledTextTests.PathOf(name));
        string Whole(string path) =>
            part is null ? path : scratch.Write("book", Workbooks.With(book, part, File.ReadAllBytes(path)));
        byte[] original = part is null ? book : Workbooks.Part(book, part);
        return Survives(original, path => DataFiles.Read(surveys, Whole(path)), Mutations / 3);
    }

    [Theory]
    [InlineData(FormatTests.Paper)]
    [InlineData("name\t\tf_flux\tflux_jy\tflux.mask\tdm\na\t\t>\t1\tFalse\t3\nb\t\t\t2\tFalse")]
    [InlineData(FormatTests.Described + "\n  120  -9.0\n> 300 150.0")]
    [InlineData(
        "|name|Gain|flux|flux_unit|telescope|Reference|\n|-|-|-|-|-|-|\n|*B*|50%|$1^{+1}_{-1}$|Jy|x|A|\n|b|0.4|2&plusmn1|mJy|y|A|"
    )]
    public Task A_catalogue(string table)
    {
        string surveys = scratch.Write("known.csv", Surveys + ",,");
        return Survives(Encoding.UTF8.GetBytes(table), path => DataFiles.Read(surveys, path));
    }

    [Theory]
    [InlineData("map-car-high")]
    [InlineData("map-stokes-first")]
    public Task A_projected_map(string name) =>
        SurvivesBeside(File.ReadAllBytes(Repository.Case($"as-saved/{name}/beam.fits")), "file,,", Mutations / 3);

    [Fact]
    public Task Aligned_text() =>
        Survives(
            """
            # survey   time  sensitivity_jy  fwhm (deg)  flux_jy
            #   -  h  -  -  -
              Law 2015   1.5   0.1             0.5         0.4 ± 0.1
              "B b"      2     0.2             1
            """u8.ToArray(),
            path => DataFiles.Read(path)
        );

    [Fact]
    public Task A_workbook() =>
        Survives(
            TableForm.Workbook(
                (
                    "surveys",
                    [
                        ["survey", "time_hr", "sensitivity_jy", "fwhm_arcmin"],
                        ["A", 1.0, 2.0, 3.0],
                    ]
                )
            ),
            path => DataFiles.Read(path)
        );

    [Fact]
    public Task A_bursts_table() =>
        Survives(
            """
            survey,corrected_flux_jy,offset_arcmin,flux_err_jy,lat_deg
            Sidelobes,>3.5,12,0.1,-4
            Open array,2e1,0,,
            """u8.ToArray(),
            path => DataFiles.Read(Repository.Case("interferometers/surveys.csv"), path)
        );

    [Theory]
    [InlineData("radius_arcmin,gain\n0,1\n4,0.5\n9,0", "file,,")]
    [InlineData("gain,area_deg2\n1,2\n0.5,3e1", "file,,")]
    [InlineData("efficiency,weight\n1,2\n0.5,3", ",,file")]
    public Task A_beam_or_efficiency_table(string table, string cells) => SurvivesBeside(Encoding.UTF8.GetBytes(table), cells);

    [Fact]
    public Task A_layout() =>
        SurvivesBeside("x_arcmin,y_arcmin,fwhm_arcmin,gain\n0,0,14,1\n9,1e1,12,0.8"u8.ToArray(), "file,,", Mutations / 10);

    [Fact]
    public Task An_npy_map() => SurvivesBeside(ArrayFiles.Npy([1, 0.5, 0.2, 0], "2, 2"), "file,1,");

    [Fact]
    public Task A_fits_map() =>
        SurvivesBeside(
            ArrayFiles.Fits([1, 0.5, 0.2, 0], 2, -32, "CDELT1=1", "CDELT2=1", "CUNIT1='deg'", "CUNIT2='deg'", "BSCALE=1"),
            "file,,"
        );

    [Fact]
    public Task A_prior_file() =>
        Survives(
            """
            a = LogUniform(minimum=10**-3, maximum=np.inf, name='a')
            b = Beta(2, 3, 0.1, (4 + 1) / 2) # x
            scatter = Gamma(1, 2); s_break = StudentT(3)
            """u8.ToArray(),
            path => PriorFiles.Read(path)
        );

    [Fact]
    public Task A_zdm_file() =>
        Survives(
            Encoding.UTF8.GetBytes(ImporterTests.Zdm.Replace("\"BEAM\": \"mine\"", "\"BMETHOD\": 0")),
            path => ZdmImporter.Import([path], scratch["out"]),
            Mutations / 3
        );

    [Fact]
    public Task A_chime_catalogue() =>
        Survives(
            File.ReadAllBytes(Repository.Case("catalogues/second-catalog.csv")),
            path => ChimeImporter.Import(path, scratch["out"]),
            Mutations / 10
        );

    private Task SurvivesBeside(byte[] original, string cells, int count = Mutations)
    {
        string surveys = scratch.Write("surveys.csv", Surveys + cells);
        return Survives(original, _ => DataFiles.Read(surveys).Surveys[0].Beam.EffectiveAreaDeg2(1.5), count);
    }

    // The time-out only turns a hang into a failure; it measures nothing.
    private Task Survives(byte[] original, Action<string> read, int count = Mutations) =>
        Task.Run(() =>
            {
                read(scratch.Write("file", original));
                Seeded.ForAll(count, random =>
                {
                    List<byte> bytes = [.. original];
                    for (int edits = 1 + random.Next(3); edits > 0 && bytes.Count > 0; edits--)
                    {
                        // Most edits go to the first kilobyte, where the headers are.
                        int at = random.Next(random.Next(4) > 0 ? Math.Min(bytes.Count, 1000) : bytes.Count);
                        byte other = random.Flip() ? random.Pick(Telling) : (byte)random.Next(256);
                        random.Pick<Action>(
                            () => bytes[at] = other,
                            () => bytes[at] = other,
                            () => bytes.Insert(at, other),
                            () => bytes.RemoveRange(at, Math.Min(random.Pick(1, 1, 9, 9999), bytes.Count - at)),
                            () => bytes.InsertRange(at, bytes.GetRange(at, Math.Min(random.Next(30), bytes.Count - at)))
                        )();
                    }

                    Exception? failure = Record.Exception(() => read(scratch.Write("file", [.. bytes])));
                    Assert.True(
                        failure is null or InputException,
                        $"{failure}\n{Encoding.Latin1.GetString([.. bytes.Take(1000)])}"
                    );
                });
            })
            .WaitAsync(TimeSpan.FromMinutes(10));
}
