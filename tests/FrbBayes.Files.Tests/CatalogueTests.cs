namespace FrbBayes.Files.Tests;

/// <summary>Other people's catalogues, and folders with more than one candidate for a table.</summary>
public sealed class CatalogueTests : IDisposable
{
    private const string Header = "survey,time_hr,sensitivity_jy,fwhm_arcmin,telescope";
    private const string One = Header + "\nparkes,100,0.5,14,dish 1\n";
    private const string Two = One + "GBT,50,0.2,9,dish 2\n";

    // The columns and habits of FRBCAT's and TNS's exports, with invented bursts.
    private const string Frbcat = """
        "frb_name","utc","telescope","rmp_dm","rmp_snr","rmp_flux"
        "FRB300101","2030/01/01 12:00:00.000","parkes","300&plusmn0.4","12","0.8"
        "FRB 300101","2030/01/01 12:00:00.000","Parkes","300.2&plusmn0.1","13","0.9"
        "FRB300102","2030/01/02 12:00:00.000","parkes","410","0","null"
        "FRB300103","2030/01/03 12:00:00.000","GBT","520","20","1.5"
        "FRB300104","2030/01/04 12:00:00.000","CHIME/FRB","630","15","4"
        """;

    private const string Tns = """
        "ID","Name","Obj. Type","Repeater of Primary Burst","Reporting Group/s","Discovery Mag/Flux","Remarks"
        "1","FRB 20300101A","FRB","","North","0.8",""
        "2","FRB 20300102A","FRB","20300101A","North","1.1",""
        "3","FRB 20300103A","FRB","","South","0",""
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Frbcat, "'rmp_dm'", "--map rmp_flux=flux_jy")]
    [InlineData(Tns, "'Obj. Type'", "--map 'Discovery Mag/Flux=flux_jy'")]
    [InlineData("Name,Flux,DM\nB,1,300", "'DM'", "--map Flux=flux_jy")]
    [InlineData("A list of each burst flux\nid,level\n1,2\n2,3\n3,4\n4,5", "'level'", "--map THEIRS=flux_jy")]
    [InlineData("id\tlevel\tnote\n1\t2\tthe burst has a high flux", "'level'", "--map THEIRS=flux_jy")]
    public void A_refusal_lists_the_columns_and_the_option_to_type(string catalogue, string column, string option)
    {
        string message = Assert.Throws<InputException>(() => Read(One, catalogue, new())).Message;
        Assert.Contains(column, message);
        Assert.Contains(option, message);
    }

    [Fact]
    public void An_export_reads_without_editing()
    {
        var options = new ReadOptions
        {
            Map = [("rmp_flux", "flux_jy")],
            Where = [("telescope", "PARKES")],
            CountUnmeasured = true,
            FirstOfEachName = true,
        };
        Survey survey = Assert.Single(Read(One.Replace("dish 1", "parkes"), Frbcat, options).Surveys);
        Assert.Equal((0.8, 1), (Assert.Single(survey.Bursts).Flux, survey.UnlistedBursts));

        options = new()
        {
            Map = [("discovery mag flux", "flux_mjy")],
            Where = [("Repeater of Primary Burst", "none")],
            CountUnmeasured = true,
        };
        Dataset data = Read(One, Tns, options);
        Assert.Equal((0.0008, 2), (data.Surveys[0].Bursts[0].Flux, data.Surveys[0].BurstCount));
        Assert.Contains(data.Notes, note => note.Code == "mixed-telescopes" && note.Message.Contains("'North' and 'South'"));
    }

    [Fact]
    public void Choosing_by_the_column_that_names_the_survey_drops_the_other_surveys_too()
    {
        var options = new ReadOptions
        {
            Map = [("rmp_flux", "flux_jy"), ("telescope", "survey")],
            Where = [("survey", "GBT")],
            CountUnmeasured = true,
        };
        Survey survey = Assert.Single(Read(Two, Frbcat, options).Surveys);
        Assert.Equal(("GBT", 1), (survey.Name, survey.BurstCount));
    }

    [Fact]
    public void A_column_of_both_tables_chooses_surveys_when_the_bursts_name_theirs()
    {
        Dataset data = Read(
            Two,
            "survey,flux_jy,telescope\nGBT,1,other\nparkes,2,dish 2",
            new() { Where = [("telescope", "dish 2")] }
        );
        Assert.Equal(1, Assert.Single(Assert.Single(data.Surveys).Bursts).Flux);
    }

    [Theory]
    [InlineData("levl", "flux_jy", "no table has a column 'levl'")]
    [InlineData("level", "flux_jy", "the file says mJy")]
    [InlineData("level", "flx_jy", "Did you mean 'flux_jy'")]
    public void A_map_that_does_not_fit_is_refused(string theirs, string ours, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<InputException>(() => Read(One, "name,level (mJy)\nB,700", new() { Map = [(theirs, ours)] })).Message
        );

    [Fact]
    public void A_map_wins_over_a_standard_name_and_tells_case_apart()
    {
        var options = new ReadOptions { Map = [("fitted", "flux"), ("E_Flux", "ignore")] };
        Burst burst = Read(One, "flux_jy,fitted_mjy,fitted (mJy),e_Flux,E_Flux\n,,,Jy,Jy\n9,1,2000,0.2,0.6", options)
            .Surveys[0]
            .Bursts[0];
        Assert.Equal((2, 0.1), (burst.Flux, burst.RelativeFluxError));
    }

    [Theory]
    [InlineData("name,flux_jy\nFRB 20300101A,1\nfrb20300101a,2", "repeated-name")]
    [InlineData("name,flux_jy\nb 1,1\nB1,2", "repeated-name")]
    [InlineData("name,flux_jy\nFRB300101,1\nFRB 20300101B,2", "repeated-name")]
    [InlineData("name,flux_jy\nFRB 20300101A,1\nFRB 300101A,2", "repeated-name")]
    [InlineData("name,flux_jy\nFRB 20300101A,1\nFRB 20300101B,2\nFRB300102,3\nFRB300101.2,4", null)]
    [InlineData("name,flux_jy,Repeater of\nFRB 20300101A,1,\nFRB 20300202A,2,FRB  20300101A", "repeated-source")]
    [InlineData("name,flux_jy,repeater_name\nB1,1,-9999\nB2,2,-9999\nB3,3,B3\nB4,4,R7", null)]
    [InlineData("flux_jy,excluded_flag\n1,0\n2,1", "flagged-rows")]
    [InlineData("flux_jy,Exclude\n1,\n2,yes", "flagged-rows")]
    [InlineData("flux_jy,excluded_flag\n1,0\n2,0", null)]
    [InlineData("Instrument,flux_jy\nMB20,1\nUWL,2", "mixed-telescopes")]
    [InlineData("Gain,flux_jy\n0.7,1\n0.6,2", "gain-column")]
    [InlineData("gain,flux_jy,tsys\n0.7,1,25\n0.6,2,25", "gain-column")]
    [InlineData("flux_jy\n800\n1400", "far-above-threshold")]
    [InlineData("name,flux_jy,beam_gain,telescope_diameter\nB1,800,0.7,64\nB2,1,0.6,65", null)]
    [InlineData("name,flux_jy,Reference,telescope\nB1,1,Smith,parkes\nB2,2,Jones,Parkes", null)]
    public void Warns_of_what_does_not_look_like_one_surveys_bursts(string bursts, string? code) =>
        Assert.Equal(code, Read(One, bursts, new()).Notes.SingleOrDefault(note => note.Code != "interpreted-header")?.Code);

    [Theory]
    [InlineData("", "none")]
    [InlineData("-9999", "-9999")]
    public void The_option_that_a_warning_gives_leaves_a_sources_repeats_out(string empty, string value)
    {
        string bursts = $"name,flux_jy,repeater_of_objid\nB1,1,{empty}\nB2,2,R\nB3,3,R\nB4,4,{empty}";
        Warning warning = Read(One, bursts, new()).Notes.Single(note => note.Code == "repeated-source");
        Assert.Contains($"--where repeater_of_objid={value}", warning.Message);

        Dataset cured = Read(One, bursts, new() { Where = [("repeater_of_objid", value)] });
        Assert.Equal([1, 4], cured.Surveys[0].Bursts.Select(burst => burst.Flux));
        Assert.DoesNotContain(cured.Notes, note => note.Code == "repeated-source");
    }

    [Fact]
    public void A_reference_is_the_survey_if_it_names_one_and_each_survey_may_have_its_own_b1()
    {
        Dataset data = Read(Two, "Reference,name,flux_jy\nGBT,B1,1\nparkes,B1,2", new());
        Assert.Equal([2, 1], data.Surveys.Select(survey => survey.Bursts[0].Flux));
        Assert.Equal("interpreted-header", Assert.Single(data.Notes).Code);
    }

    [Theory]
    [InlineData("bursts.csv bursts.md", 1, "bursts.md")]
    [InlineData("bursts.md Bursts.parquet", 2, "Bursts.parquet")]
    [InlineData("bursts.csv.bak", 0, "bursts.csv.bak")]
    [InlineData("bursts.tex", 0, "bursts.tex")]
    public void No_file_called_bursts_is_passed_over_unmentioned(string files, int bursts, string unread)
    {
        scratch.Write("surveys.csv", One);
        foreach (string file in files.Split(' '))
        {
            scratch.Write(
                file,
                Path.GetExtension(file) switch
                {
                    ".md" => "|flux_jy|\n|-|\n|1|\n|2|",
                    ".tex" => "We found no burst.",
                    _ => "flux_jy\n1",
                }
            );
        }

        Dataset data = DataFiles.Read(scratch.Root);
        Assert.Equal(bursts, data.Surveys[0].BurstCount);
        Assert.Contains(unread, Assert.Single(data.Notes, note => note.Code == "unread-file").Message.Split(". ")[0]);
    }

    [Fact]
    public void A_papers_copy_of_listed_fluxes_does_not_stop_a_folder_from_opening()
    {
        scratch.Write("surveys.csv", Header + ",flux_jy\nA,1,0.5,14,,1; 2");
        scratch.Write("bursts.md", "|flux_jy|\n|-|\n|1|\n|2|");
        Dataset data = DataFiles.Read(scratch.Root);
        Assert.Equal((2, "unread-file"), (data.Surveys[0].BurstCount, Assert.Single(data.Notes).Code));
    }

    [Fact]
    public void A_code_in_a_width_or_an_error_is_empty_only_on_request()
    {
        const string Bursts = "flux_jy,flux_err_jy,width_ms\n1,-9999,2\n2,0.5,0.0";
        Assert.Contains("add --count-unmeasured", Assert.Throws<InputException>(() => Read(One, Bursts, new())).Message);
        Dataset data = Read(One, Bursts, new() { CountUnmeasured = true });
        Assert.Equal([0, 0.25], data.Surveys[0].Bursts.Select(burst => burst.RelativeFluxError));
    }

    private Dataset Read(string surveys, string bursts, ReadOptions options)
    {
        scratch.Write("surveys.csv", surveys);
        scratch.Write("bursts.csv", bursts);
        return (Dataset)DataFiles.ReadWith(scratch.Root, options);
    }
}
