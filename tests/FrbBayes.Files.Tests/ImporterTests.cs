namespace FrbBayes.Files.Tests;

public sealed class ImporterTests : IDisposable
{
    public const string Zdm = """
        # %ECSV 1.0
        # ---
        # meta: !!omap
        # - {survey_data: '{"observing": {"NORM_FRB": 2, "TOBS": 10},
        #     "telescope": {"BEAM": "mine", "NBEAMS": 36, "DIAM": 12, "SNRTHRESH": 5, "THRESH": 1}}'}
        TNS SNR SNRTHRESH THRESH B FBAR
        one 20 10 4 0.5 1200
        two -1 10 4 -1 1200
        three 30 "" 4 MISSING 1200
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Zdm_rows_beyond_norm_frb_become_a_survey_of_unknown_time()
    {
        scratch.Write("BeamData/mine_bins.npy", ArrayFiles.Npy([-2, -1, 0], "3,"));
        scratch.Write("BeamData/mine_hist.npy", ArrayFiles.Npy([0.002, 0.001], "2,"));
        ImportResult result = ZdmImporter.Import([scratch.Write("Surveys/mine.ecsv", Zdm)], scratch["out"]);
        IReadOnlyList<Survey> surveys = DataFiles.Read(scratch["out"]).Surveys;
        Assert.Equal(
            [("mine", 240.0, 2, 1.0, 4.0), ("mine", null, 1, 1.0, 4.0)],
            surveys.Select(s => (s.Group, s.TimeHours, s.BurstCount, s.Beams, s.Threshold))
        );
        Assert.Equal(
            [(8.0, 0.5), (24.0, null)],
            surveys.SelectMany(survey => survey.Bursts).Select(burst => (burst.Flux, burst.Gain))
        );
        Close.Relative((0.002 * 1e-3 + 0.001 * 0.1) * 3282.80635, surveys[0].Beam.EffectiveAreaDeg2(2), 1e-8);
        Assert.Contains("1 of them without a fluence", result.Kept[0]);
    }

    [Fact]
    public void Zdm_beam_method_zero_is_a_set_of_gaussians()
    {
        ZdmImporter.Import([scratch.Write("mine.ecsv", Zdm.Replace("\"TOBS\": 10", "\"BMETHOD\": 0"))], scratch["out"]);
        Survey survey = Assert.Single(DataFiles.Read(scratch["out"]).Surveys);
        Assert.Equal((null, 36), (survey.TimeHours, survey.Beams));
        Assert.Equal(87.32, ((RadialBeam)survey.Beam).FwhmArcmin!.Value, 0.01);
    }

    [Fact]
    public void Zdm_gives_its_dms_redshifts_and_resolution_and_says_what_it_leaves()
    {
        string text = """
            # %ECSV 1.0
            # ---
            # meta: !!omap
            # - {survey_data: '{"observing": {"TOBS": 10, "MAX_IDT": 4096, "MAX_IW": 12, "MAX_LOC_DMEG": 900},
            #     "telescope": {"BMETHOD": 0, "DIAM": 12, "SNRTHRESH": 5, "THRESH": 2}}'}
            TNS SNR DM DMG Z FBAR BW TRES FRES
            one 20 362.4 40 0.32 1196 336 1.265 1
            two 30 589 50 -1 1196 336 1.265 1
            """;
        ImportResult result = ZdmImporter.Import([scratch.Write("mine.ecsv", text)], scratch["out"]);
        Survey survey = Assert.Single(DataFiles.Read(scratch["out"]).Surveys);
        Assert.Equal(
            (1.265, 1, 45, 3055, 900),
            (survey.SampleMs, survey.ChannelMhz, survey.DmMilkyWay, survey.MaxDm, survey.MaxRedshiftDm)
        );
        Assert.Equal([(362.4, 40, 0.32), (589, 50, null)], survey.Bursts.Select(b => (b.Dm, b.DmMilkyWay, b.Redshift)));
        Assert.Contains(result.Dropped, line => line.Contains("MAX_IW"));
    }

    [Fact]
    public void Chime_gives_its_dms_and_says_that_its_selection_is_left_out()
    {
        string catalogue = scratch.Write(
            "cat.csv",
            "tns_name,repeater_name,bonsai_snr,sub_num,excluded_flag,dm_fitb,dm_exc_ne2001\n"
                + "A,-9999,24,0,0,715.8093,644.2\nB,-9999,30,0,0,-9999,-9999"
        );
        ImportResult result = ChimeImporter.Import(catalogue, scratch["out"]);
        IReadOnlyList<Burst> bursts = DataFiles.Read(scratch["out"]).Surveys[0].Bursts;
        Assert.Equal([(715.8093, 71.6), (null, null)], bursts.Select(burst => (burst.Dm, burst.DmMilkyWay)));
        Assert.Contains(result.Dropped, line => line.Contains("selection function"));
    }

    [Fact]
    public void Chime_keeps_first_components_of_clean_single_bursts_unless_asked()
    {
        string catalogue = scratch.Write(
            "cat.csv",
            "tns_name,repeater_name,bonsai_snr,sub_num,excluded_flag\nA,-9999,24,0,0\nA,-9999,24,1,0\n"
                + "B,R1,30,0,0\nC,-9999,30,0,1\nD,-9999,11.9,0,0\nE,-9999,-9999,0,0"
        );
        ImportResult result = ChimeImporter.Import(catalogue, scratch["out"]);
        Assert.Equal(new Burst(10) { Name = "A" }, Assert.Single(DataFiles.Read(scratch["out"]).Surveys[0].Bursts));
        Assert.Equal(5, result.Dropped.Count(line => char.IsDigit(line[0])));
        Assert.Equal(
            4,
            ChimeImporter
                .Import(
                    catalogue,
                    scratch["out"],
                    new()
                    {
                        MinSnr = 10,
                        IncludeRepeaters = true,
                        IncludeExcluded = true,
                    }
                )
                .Data.Bursts
        );
    }

    [Theory]
    [InlineData("zdm-bthresh/Surveys/Cropped.ecsv", 2142.442, 1.6)]
    [InlineData("zdm-header-thresh/Surveys/Both.ecsv", 1605.09334, 1.5)]
    [InlineData("zdm-drift-subfolder/Surveys/Transit/Strip.ecsv", 1755.33895, 3.1)]
    public void Zdm_fields_give_the_reference_rates(string file, double rate, double tolerance)
    {
        ZdmImporter.Import([Repository.Case($"as-saved/{file}")], scratch["out"]);
        FitResult fit = Analysis.Fit(DataFiles.Read(scratch["out"]), PriorFiles.Read(), new() { Sampler = PosteriorMethod.None });
        Assert.Equal(rate, fit.Mle.Parameters["a"].Estimate!.Value, tolerance);
    }

    // Gains of 0.25 and 1 with sizes 2 and 1 make a fifth and four fifths of a Euclidean rate.
    [Theory]
    [InlineData("mine", "\"BTHRESH\": 0.15", 240, 3)]
    [InlineData("mine", "\"BTHRESH\": 0.25", 240, 1)]
    [InlineData("mine", "\"BTHRESH\": 0.25, \"BMETHOD\": 3", 240, 3)]
    [InlineData("mine", "\"DRIFT_SCAN\": 2", 72, 10)]
    [InlineData("chime_bound_0_of_30", "\"NBINS\": 1", 72, 10)]
    public void Zdm_histograms_are_cut_and_drift_as_in_zdm(string beam, string fields, double hours, double steradians)
    {
        scratch.Write($"BeamData/{beam}_bins.npy", ArrayFiles.Npy([0.25, 1], "2,"));
        scratch.Write($"BeamData/{beam}_hist.npy", ArrayFiles.Npy([2, 1], "2,"));
        ZdmImporter.Import(
            [scratch.Write("Surveys/a/b/mine.ecsv", Zdm.Replace("\"mine\"", $"\"{beam}\", {fields}"))],
            scratch["out"]
        );
        Survey survey = DataFiles.Read(scratch["out"]).Surveys[0];
        Assert.Equal(hours, survey.TimeHours);
        Close.Relative(steradians * 3282.80635, survey.Beam.EffectiveAreaDeg2(0), 1e-8);
    }

    [Fact]
    public void Zdm_placeholders_go_and_repeaters_and_a_second_threshold_are_named()
    {
        string table = Zdm.Replace("\"BEAM\": \"mine\"", "\"BMETHOD\": 0").Replace("TNS SNR", "TNS NREP SNR");
        table = table.Replace("one", "one 3").Replace("two", "DUMMY 1").Replace("three", "three 1");
        ImportResult result = ZdmImporter.Import([scratch.Write("mine.ecsv", table)], scratch["out"]);
        Assert.Equal([1, 1], DataFiles.Read(scratch["out"]).Surveys.Select(survey => survey.BurstCount));
        Assert.Subset(
            result.Warnings.Select(warning => warning.Code).ToHashSet(),
            new HashSet<string> { "placeholder", "repeaters", "one-ms-fluences" }
        );
        result = ZdmImporter.Import([Repository.Case("as-saved/zdm-header-thresh/Surveys/Both.ecsv")], scratch["out"]);
        Assert.Contains(result.Warnings, warning => warning.Code == "two-thresholds");
    }

    [Fact]
    public void Chime_leaves_out_sidelobe_events_and_takes_empty_cells_for_nulls()
    {
        string table = File.ReadAllText(Repository.Case("catalogues/second-catalog.csv")) + "B5,,,15,,,\nB6,,0,,,0,0\n";
        Assert.Equal(4, ChimeImporter.Import(scratch.Write("cat.csv", table), scratch["out"]).Data.Bursts);
    }

    [PublicFilesFact]
    public void The_real_files_give_the_reference_indices()
    {
        double? Index(string folder) =>
            Analysis
                .Fit(DataFiles.Read(scratch[folder]), PriorFiles.Read(), new AnalysisSettings { Sampler = PosteriorMethod.None })
                .Mle.Parameters["b"]
                .Estimate;
        string[] surveys = Directory.GetFiles(PublicFiles.At("zdm/Surveys"));
        Assert.Equal(
            88,
            ZdmImporter
                .Import(surveys.Where(path => !path.EndsWith("DSA.ecsv", StringComparison.Ordinal)), scratch["zdm"])
                .Data.Bursts
        );
        Close.Relative(1.48106, Index("zdm"), 1e-5);
        Assert.Equal(67, ZdmImporter.Import([PublicFiles.At("zdm/Surveys/DSA.ecsv")], scratch["dsa"]).Data.Bursts);
        Assert.Equal(288, ChimeImporter.Import(PublicFiles.At("catalogues/chimefrbcat1.csv"), scratch["chime"]).Data.Bursts);
        Close.Relative(1.65093, Index("chime"), 1e-5);
    }
}
