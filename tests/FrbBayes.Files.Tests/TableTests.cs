namespace FrbBayes.Files.Tests;

public sealed class TableTests : IDisposable
{
    private const string Header = "survey,time_hr,sensitivity_jy,fwhm_arcmin",
        One = Header + "\nA,100,0.5,14\n";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Header + "\nA,\"1,234.5\",0.5,14")]
    [InlineData(Header + "\nA,1 234.5,0.5,14")]
    [InlineData(Header + "\nA,1'234.5,5E−1,14")]
    [InlineData(Header + "\nA,1.2345×10^3,5×10⁻¹,14")]
    [InlineData(Header + "\nA,1234.5,0.5 ± 0.1,14")]
    [InlineData(Header + "\n" + Header + "\n# a note, with a \" in it\nA,1234.5,0.5,14,,\n,,,")]
    [InlineData("sep=;\nSurvey;Time (h);Threshold (mJy);FWHM (′)\nA;1.234,5;500;14")]
    [InlineData("Survey,Hours,Sens. (Jy),FWHM (arcmin)\nA,1234.5,0.5,14")]
    [InlineData("survey,TimeHr,sensitivity/mJy,FWHM in arcsec\nA,1234.5,500,840")]
    [InlineData("\"survey\" \"time_hr\" \"sensitivity_jy\" \"fwhm_arcmin\"\n\"1\" \"A\" 1234.5 0.5 14")]
    [InlineData("# survey time sensitivity fwhm\n# h Jy arcmin\nA 1234.5 0.5 14")]
    [InlineData("# survey, time_hr, sensitivity_jy, fwhm_arcmin\nA, 1234.5, 0.5, 14")]
    [InlineData("survey time (h) sensitivity (Jy) fwhm (arcmin)\nA 1234.5 0.5 14")]
    [InlineData("| survey | time_hr | sensitivity_jy | fwhm_arcmin |\n|---|--:|--:|--:|\n| A | 1234.5 | 0.5 | 14 |")]
    [InlineData("Survey, time and threshold of our searches\n" + Header + "\nA,1234.5,0.5,14")]
    [InlineData("survey,reference,time_hr,sensitivity_jy,fwhm_arcmin\nA,Smith,1234.5,0.5,14")]
    public void Reads_a_row_as_people_type_it(string table)
    {
        Survey survey = Assert.Single(Read(table).Surveys);
        Assert.Equal(
            ("A", 1234.5, 0.5, 14.0),
            (survey.Name, survey.TimeHours, survey.Threshold, ((RadialBeam)survey.Beam).FwhmArcmin)
        );
    }

    [Fact]
    public void An_empty_cell_and_a_name_with_a_space_do_not_shift_aligned_columns()
    {
        Dataset data = Read(
            "survey   beams time_hr sensitivity_jy fwhm_arcmin\nLaw 2015       166     0.12           30\nParkes   13    100 "
                + "    0.3            14"
        );
        Assert.Equal([("Law 2015", 1), ("Parkes", 13)], data.Surveys.Select(survey => (survey.Name, survey.Beams)));
    }

    [Theory]
    [InlineData("\"1.3, 0.4, 2\"", "", new[] { 1.3, 0.4, 2 })]
    [InlineData("\"1.3,0.4\"", "", new[] { 1.3, 0.4 })]
    [InlineData("[1.3 ± 0.1; >30]", "", new[] { 1.3, 30 })]
    [InlineData("\"400,500\"", "2", new[] { 400.0, 500 })]
    [InlineData("\"400,500\"", "1", new[] { 400500.0 })]
    [InlineData("400 500", "2", new[] { 400.0, 500 })]
    [InlineData("\"1,300, 400\"", "", new[] { 1300.0, 400 })]
    [InlineData("—", "", new double[0])]
    public void Reads_a_list_of_fluxes(string cell, string count, double[] fluxes) =>
        Assert.Equal(
            fluxes,
            Read($"{Header},flux_jy,n\nA,100,0.5,14,{cell},{count}").Surveys[0].Bursts.Select(burst => burst.Flux)
        );

    [Theory]
    [InlineData("survey,time,sensitivity_jy,fwhm_arcmin\nA,1,1,1", "line 1, column 'time'", "never guessed")]
    [InlineData("survey,time (fortnights),sensitivity_jy,fwhm_arcmin\nA,1,1,1", "'(fortnights)'", "h, d, s")]
    [InlineData("survey,time (Jy),sensitivity_jy,fwhm_arcmin\nA,1,1,1", "Jy is not a unit for it", "h, d, s")]
    [InlineData(Header + "\n,d,Jy,arcmin\nA,1,1,1", "'time_hr'", "also given as d")]
    [InlineData(Header + ",exposure_d\nA,1,1,1,1", "'exposure_d'", "means the same as 'time_hr'")]
    [InlineData("survey;time_hr;sensitivity_jy;fwhm_arcmin\nA;1.234;1;1", "'1.234'", "may group thousands")]
    [InlineData(Header + "\nA,\"1,234\",1,1", "'1,234'", "may group thousands")]
    [InlineData(Header + ",flux_jy\nA,1.5,1,1,\"400,500\"", "'400,500'", "one number or several")]
    [InlineData(Header + "\nA,6,376.4,0.295,14", "line 2", "5 cells under 4")]
    [InlineData(Header + "\nA,-9999,1,1", "'-9999'", "code for no value")]
    [InlineData(Header + "\nA,1e999,1,1", "'1e999'", "finite")]
    [InlineData(Header + "\n\n# note\nA,NaN,1,1", "line 4 (A), column 'time_hr'", "unknown")]
    [InlineData(Header + ",note\nA,1,1,1,\"5 inch\nB,1,1,1,x\nC,1,1,1,y", "near line", "quotation mark")]
    [InlineData(One + "a,1,1,1", "line 3", "line 2 has the same name")]
    [InlineData(One + "Total,100,0.5,14", "line 3", "totals")]
    [InlineData(One + "#REF!,100,0.5,14", "line 3", "#REF!")]
    [InlineData(Header + ",beam\nA,1,1,1,gausian", "'gausian'", "Did you mean 'gaussian'")]
    [InlineData(Header + ",lat_min_deg,lat_max_deg\nA,1,1,1,30,5", "'30'", "Swap")]
    [InlineData("survey time_hr sensitivity_jy fwhm_arcmin\nLaw 2015 166 0.12 30", "line 2", "quotes around names")]
    public void Refuses_with_the_place_and_the_cure(string table, string place, string cure)
    {
        string message = Assert.Throws<InputException>(() => Read(table)).Message;
        Assert.Contains("surveys.csv", message);
        Assert.Contains(place, message);
        Assert.Contains(cure, message);
    }

    [Theory]
    [InlineData("survey,flux_jy\nA,<0.3", "upper limit")]
    [InlineData("survey,flux_jy\nA,", "count it in the survey's n")]
    [InlineData("survey,snr\nA,12", "snr_threshold")]
    [InlineData("survey,corrected_flux_jy\nA,2", "offset_arcmin or gain")]
    [InlineData("survey,flux_jy,gain\nA,2,85", "not a percentage")]
    [InlineData("survey,flux_jy,gain,offset_arcmin\nA,2,0.5,3", "Keep one")]
    [InlineData("survey,flux_jy,flux_err_jy\nA,2,100", "error's unit")]
    public void Refuses_a_bad_burst(string bursts, string cure) =>
        Assert.Contains(cure, Assert.Throws<InputException>(() => Read(One, bursts)).Message);

    [Fact]
    public void Reports_every_problem_of_both_tables_at_once() =>
        Assert.Equal(
            4,
            Assert
                .Throws<InputException>(() => Read(Header + "\nA,x,0.5,14\nB,1,-1,14", "survey,flux_jy\nA,-2\nB,3\nC,1"))
                .Problems.Count
        );

    [Theory]
    [InlineData(
        "Survey Ref.,Tobs (days),sensitivity_jy,fwhm_arcmin\nA,1,1,1",
        "interpreted-header",
        "'Tobs (days)' as time in d"
    )]
    [InlineData(Header + ",beems\nA,1,1,1,13", "unused-column", "not taken for beams")]
    [InlineData(Header + ",beams\nA,1,1,1,13\nB,1,1,1,NaN\nC,1,1,1,", "empty-beams", "given for B and C, so 1")]
    [InlineData(One + "#2,100,0.5,14", "commented-rows", "line 3")]
    [InlineData(Header + "\nA,\"1,234\",0.5,1", "thousands", "grouping thousands")]
    public void Says_what_it_assumed(string table, string code, string words) =>
        Assert.Contains(Read(table).Notes, note => note.Code == code && note.Message.Contains(words));

    [Fact]
    public void A_table_written_as_the_docs_say_needs_no_remark() =>
        Assert.Empty(DataFiles.Read(Path.Combine(Repository.Root, "data", "examples", "spreadsheet.csv")).Notes);

    [Fact]
    public void A_standard_table_needs_no_remark() => Assert.Empty(Read(One, "survey,flux_jy\nA,1").Notes);

    [Theory]
    [InlineData("sensitivity_jy", "snr\nA,25", FluxUnit.Jy, 0.5, 1.25)]
    [InlineData("sensitivity_jy", "corrected_flux_jy,offset_arcmin\nA,4,7", FluxUnit.Jy, 0.5, 2)]
    [InlineData("sensitivity_jyms", "corrected_fluence_jyms,gain\nA,4,0.25", FluxUnit.JyMs, 0.5, 1)]
    [InlineData("sensitivity_jy", "fluence_jyms\nA,6", FluxUnit.Jy, 0.5, 2)]
    [InlineData("sensitivity_jy", "fluence_jyms,width_ms\nA,6,1.5", FluxUnit.Jy, 0.5, 4)]
    [InlineData("sensitivity_jyms", "flux_jy\nA,6", FluxUnit.Jy, 0.5 / 3, 6)]
    [InlineData("sensitivity_jyms", "flux_jy,fluence_jyms\nA,6,9", FluxUnit.JyMs, 0.5, 9)]
    public void Brings_every_measure_to_a_recorded_one(
        string threshold,
        string bursts,
        FluxUnit unit,
        double expectedThreshold,
        double flux
    )
    {
        Dataset data = Read($"survey,time_hr,{threshold},fwhm_arcmin,snr_threshold\nA,1,0.5,14,10", "survey," + bursts);
        Assert.Equal((unit, expectedThreshold), (data.Unit, data.Surveys[0].Threshold));
        Assert.Equal(flux, data.Surveys[0].Bursts[0].Flux, 1e-12);
    }

    [Fact]
    public void A_sentinel_is_no_covariate() => Assert.Empty(Read(Header + ",dm\nA,1,1,1,-9999").Surveys[0].Columns);

    [Fact]
    public void A_workbook_may_hold_both_tables_and_its_formula_errors_are_named()
    {
        byte[] book = TableForm.Workbook(
            (
                "notes",
                [
                    ["nothing here"],
                ]
            ),
            (
                "Bursts",
                [
                    ["survey", "flux_jy"],
                    ["A", 1.234],
                ]
            ),
            (
                "Surveys",
                [
                    [.. Header.Split(','), "beams"],
                    ["A", 1.0, 0.5, 14.0, "#DIV/0!"],
                ]
            )
        );
        Dataset data = DataFiles.Read(scratch.Write("both.xlsx", book));
        Assert.Equal(1.234, data.Surveys[0].Bursts[0].Flux);
        Assert.Equal(["formula-errors", "empty-beams"], data.Notes.Select(note => note.Code));
        Assert.Contains("E2", data.Notes[0].Message);
    }

    [Fact]
    public void Refuses_what_is_past_a_limit()
    {
        using (FileStream huge = File.Create(scratch["huge.csv"]))
            huge.SetLength(Sources.Limits.TableBytes + 1);
        Assert.Contains("limit", Assert.Throws<InputException>(() => DataFiles.Read(scratch["huge.csv"])).Message);
        string[] tables =
        [
            One + new string('9', 1_000_001),
            One + new string('\n', 5_100_000),
            Header + new string(',', 1001) + "\nA,1,1,1",
            $"# %ECSV 1.0\n# ---\n# meta: {new string('[', 500)}\nsurvey\nA",
        ];
        Assert.All(tables, table => Assert.Matches("limit|may have", Assert.Throws<InputException>(() => Read(table)).Message));

        // The archive's directory is made to declare 2 GiB for one entry.
        byte[] bomb = TableForm.Workbook(
            (
                "surveys",
                [
                    ["survey"],
                ]
            )
        );
        bomb[bomb.AsSpan().LastIndexOf("PK\x01\x02"u8) + 27] = 0x7F;
        Assert.Contains("unpacks", Assert.Throws<InputException>(() => DataFiles.Read(scratch.Write("bomb.xlsx", bomb))).Message);
    }

    private Dataset Read(string surveys, string? bursts = null) =>
        DataFiles.Read(scratch.Write("surveys.csv", surveys), bursts is null ? null : scratch.Write("bursts.csv", bursts));
}
