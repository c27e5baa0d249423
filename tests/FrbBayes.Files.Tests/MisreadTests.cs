namespace FrbBayes.Files.Tests;

/// <summary>Files that look sound, and would give a wrong number if something in them were passed over.</summary>
public sealed class MisreadTests : IDisposable
{
    private const string Surveys = "survey,time_hr,sensitivity_jy,fwhm_arcmin";
    private const string Ecsv = "# %ECSV 1.0\n# ---\n# datatype:\n# - {name: name}\n# - {name: flux, unit: mJy}\n";
    private const string Tabular = "\\begin{tabular}{ll}\nName & Flux (Jy) \\\\ \\hline\n";
    private const string End = "\n\\end{tabular}";
    private const string Dashes = "\n----------------------------------------\n";
    private const string Votable = "<VOTABLE><TABLE><FIELD name='flux_jy' datatype='double'/><TR><TD>1</TD></TR>";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("l_Flux,Flux (Jy)\n,1\n>,2")]
    [InlineData("f_Flux,Flux (Jy)\n,1\n>,2")]
    [InlineData("flux_jy,flux_flag\n1,\n2,≥")]
    [InlineData("l_flux,flux_jy\n1,,1\n2,>,2")]
    [InlineData("flux_jy\n1\n=>2")]
    [InlineData("Flux (10⁻³ Jy)\n1000\n>2000")]
    [InlineData("Flux (Jy);DM;z\n1;300;0\n>2;400;0")]
    [InlineData("Flux (Jy)\tRA, Dec\tz\n1\t3\t0\n>2\t4\t0")]
    [InlineData("burst_name  flux_jy  redshift\nFRB 1  1.0  0.34\nFRB 2  >2.  0.16")]
    [InlineData("|flux_jy|notes|\n|-|-|\n|1|a|\n\n|>2|")]
    [InlineData(Tabular + "a & 1 \\\\ \\iffalse b & 7 \\\\ \\fi c & $>2$" + End)]
    [InlineData(Tabular + "a & 1 \\\\\n\\begin{comment}\nb & 7 \\\\\n\\end{comment}\nc & $>2$" + End)]
    [InlineData(FormatTests.Described + "\n  100  -9.0\n> 200  -9.0" + Dashes)]
    [InlineData(FormatTests.Described + "\nNote (1): 12 or so." + Dashes + "  100  -9.0" + Dashes + "> 200  -9.0")]
    [InlineData(Tabular + "a & 1 \\\\ [1ex]\nc & $>2$ \\\\\n [-0.5\\baselineskip] \\bottomrule [1pt]" + End)]
    [InlineData(Tabular + "a & 1.0(1) \\\\ c & $>2$" + End)]
    [InlineData(Tabular + "a & $(10\\pm2)\\times10^{-1}$ \\\\ c & $>2$" + End)]
    [InlineData("flux [Jy],notes\n1,\"see\nthe burst name and flux\"\n>2,")]
    [InlineData("dm,\"Flux\n(Jy)\"\n300,1\n400,>2")]
    [InlineData("flux\n[Jy]\n1\n>2")]
    [InlineData(
        "<VOTABLE><TABLE ID='a'><FIELD name='flux' unit='beam**-1.mJy'/></TABLE><TABLE ref='a'><DATA><TR><TD>1000</TD></TR>"
            + "<TR><TD>&gt;2000</TD></TR></DATA></TABLE></VOTABLE>"
    )]
    public void Reads_a_flux_and_a_lower_limit(string table)
    {
        IReadOnlyList<Burst> bursts = Read(table).Surveys[0].Bursts;
        Assert.Equal([1, 2], bursts.Select(burst => burst.Flux));
        Assert.Equal([false, true], bursts.Select(burst => burst.IsLowerLimit));
    }

    [Theory]
    [InlineData("name\t\tflux_jy\tdm\nA long name\t0.8\t300", "fewer tabs")]
    [InlineData("name,flux_jy\na,1\nb,3\nMean,2", "summary of the other rows")]
    [InlineData("label,flux_jy\na,1\nb,3\nTotal:,4", "summary of the other rows")]
    [InlineData("flux_jy\n29 ± 1 × 10^-1", "power of ten")]
    [InlineData("name,flux (Jy),flux.mask\na,1,True", "a value is needed")]
    [InlineData(Ecsv + "name flux_jy\na 800", "also given as mJy")]
    [InlineData(FormatTests.Described, "no rows")]
    [InlineData("& \\multicolumn{2}{c}{log} \\\\\nName & Flux (Jy) & DM \\\\ \\hline\na & 1 & 2", "'log Flux (Jy)'")]
    [InlineData("Name & Flux \\\\\n& (log) \\\\\n& (Jy) \\\\ \\hline\na & 1", "'(log) (Jy)' is not known")]
    [InlineData("Name & Flux (mJy) \\\\\n& (Jy) \\\\ \\hline\na & 1", "'(mJy) (Jy)' is not known")]
    [InlineData("Name & Flux$^{\\rm corr}$ (Jy) \\\\\na & 1", "'Flux^corr (Jy)'")]
    [InlineData("name dm flux_jy z\nFRB 1 245.0 6.0\nFRB 2 347.0 2.6", "split after 'FRB'")]
    [InlineData("flux_jy\n\"120\n340\"", "'120; 340': this is not a number")]
    [InlineData("flux_jy,Gain\n1,8.2", "--map Gain=ignore")]
    [InlineData("# Peak flux of each burst, from Parkes\nb0,2.46\nb1,4.11", "no header row")]
    [InlineData("# flux values in Jy\n2.46\n4.11", "comment on line 1 is no header")]
    [InlineData("# Parkes flux\nb0 2.46\nb1 4.11", "a comment, read as the header")]
    [InlineData("level,notes\n1,\"a bright\nburst with flux\"\n2,x", "The columns found are 'level' and 'notes'")]
    [InlineData("<VOTABLE><TABLE ref='a'><DATA><TR><TD>1</TD></TR></DATA></TABLE></VOTABLE>", "takes its FIELDs from 'a'")]
    public void Is_refused(string table, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Read(table)).Message);

    [Theory]
    [InlineData("name,flux_jy,dm\na,1,300\nb,361", "short-rows")]
    [InlineData("number,dm,flux_jy,width_ms\n1,300,1,1\n2,500,,", "skipped-rows")]
    [InlineData(Votable + "<TR><TD>NaN</TD></TR></TABLE></VOTABLE>", "skipped-rows")]
    [InlineData(Votable + "</TABLE><INFO name='QUERY_STATUS' value='ERROR'/></VOTABLE>", "row-count")]
    [InlineData("name,sign,flux_jy\na,>,1", "unused-limits")]
    [InlineData("flux_jy,is_lower_limit\n1,True", "unused-limits")]
    [InlineData(Tabular + "a & 1\\tablenotemark{a}" + End, "footnotes")]
    [InlineData(Tabular + "a & $1^\\dagger$" + End, "footnotes")]
    [InlineData("|flux_jy|\n|-|\n|1[^1]|", "footnotes")]
    [InlineData("# Bursts\n|flux_jy|\n|-|\n|1|\n\nLater:\n\n|flux_jy|dm|\n|-|-|\n|2|3|", "sheet")]
    [InlineData(Ecsv + "name flux\na 800\n#2 900", "commented-rows")]
    [InlineData("flux_jy,gain (%)\n1,0.85\n2,100%", "small-percentages")]
    [InlineData("a,1\nname,flux_jy\nz,2", "skipped-rows")]
    [InlineData("flux_jy,flux_unit\n1,Jy\n2,mJy", "unused-units")]
    [InlineData("flux_jy,Units\n1,Jy\n2,mJy", "unused-units")]
    [InlineData("|name|flux_jy|\n|-|-|\n|~~a~~|1|", "struck-rows")]
    [InlineData(Tabular + "a & 1 \\\\ & 2" + End, "unnamed-rows")]
    [InlineData("Instrument,flux_jy\n1,1\n2,2", "mixed-telescopes")]
    [InlineData("Event ID,flux_jy\n12,1\n12,2", "repeated-name")]
    [InlineData("TelescopeName,flux_jy\nNorth,1\nSouth,2", "mixed-telescopes")]
    public void Is_named_in_a_warning(string table, string code) => Assert.Contains(code, Codes(Read(table)));

    [Theory]
    [InlineData("name,flux_jy,offset_arcmin,notes\na,1\nb,2,3,bright")]
    [InlineData("number,flux_jy,width_ms\n1,1,1\n2,,")]
    [InlineData("flux_jy,is_lower_limit\n1,False")]
    [InlineData("flux_jy,flux_unit,rms_unit,telescope_gain\n1,Jy,mJy,0.7\n2,Jy,mJy,0.6")]
    [InlineData("name & flux\\_jy & dm \\\\\nFRB$^a$ & $1\\times10^{0}$ & 3$^b$")]
    [InlineData("flux_jy,gain (%)\n1,0.85\n2,90")]
    public void Needs_no_warning(string table) => Assert.Empty(Codes(Read(table)).Except(["interpreted-header"]));

    [Theory]
    [InlineData("Total (all)", true)]
    [InlineData("All surveys", true)]
    [InlineData("All-sky", false)]
    public void A_survey_that_may_sum_up_the_others_is_named(string name, bool isNamed)
    {
        Dataset data = DataFiles.Read(scratch.Write("surveys.csv", $"{Surveys}\nA,1,1,14\nB,2,1,14\n{name},3,1,14"));
        Assert.Equal(isNamed, Codes(data).Contains("total-row"));
    }

    // astropy writes only those elements of PC that differ from the identity's.
    [Theory]
    [InlineData("PC1_1=2")]
    [InlineData("PC2_2=2")]
    public void One_element_of_a_maps_matrix_scales_its_pixels(string card) =>
        Close.Relative(4 * 2 * 0.01, WithBeam(Map(card)).Surveys[0].Beam.EffectiveAreaDeg2(1.5), 1e-12);

    [Theory]
    [InlineData("CD and PC", "PC1_1=1", "CD1_1=0.2", "CD2_2=0.2")]
    [InlineData("BUNIT", "BUNIT='voltage'")]
    public void A_maps_doubtful_header_is_named(string words, params string[] cards) =>
        Assert.Contains(words, Assert.Single(WithBeam(Map(cards)).Notes, note => note.Code == "beam-map").Message);

    [Fact]
    public void A_profile_that_peaks_below_one_is_named() =>
        Assert.Contains("beam-profile", Codes(WithBeam("radius_arcmin,gain\n0,0.5\n9,0"u8.ToArray())));

    [Fact]
    public void Minus_infinity_in_decibels_is_no_gain()
    {
        Beam linear = WithBeam("radius_arcmin,gain\n0,1\n4,0.1\n9,0"u8.ToArray()).Surveys[0].Beam;
        Beam inDecibels = WithBeam("radius_arcmin,gain_db\n0,0\n4,-10\n9,-inf"u8.ToArray()).Surveys[0].Beam;
        Close.Relative(linear.EffectiveAreaDeg2(1.5), inDecibels.EffectiveAreaDeg2(1.5), 1e-12);
    }

    [Fact]
    public void A_priors_unit_is_not_passed_over()
    {
        const string Prior = "s_break = LogUniform(1, 100, unit='Jy')";
        Assert.Empty(PriorFiles.Read(scratch.Write("plain.prior", Prior)).Choice.Notes);
        string scaled = scratch.Write("scaled.prior", Prior.Replace("Jy", "mJy"));
        var settings = new AnalysisSettings { Sampler = PosteriorMethod.None };
        FitResult fit = Analysis.Fit(DataFiles.Read(DataFiles.Lawrence2017), PriorFiles.Read("broken", scaled), settings);
        Assert.Contains("mJy", fit.Warnings.Single(warning => warning.Code == "prior-unit").Message);
    }

    private static byte[] Map(params string[] cards) =>
        ArrayFiles.Fits([1, 1, 1, 1], 2, -64, ["CTYPE1='RA---ZEA'", "CTYPE2='DEC--ZEA'", "CDELT1=0.1", "CDELT2=0.1", .. cards]);

    private static string[] Codes(Dataset data) => [.. data.Notes.Select(note => note.Code)];

    private Dataset WithBeam(byte[] beam)
    {
        scratch.Write("mine", beam);
        return DataFiles.Read(scratch.Write("surveys.csv", $"{Surveys},beam\nA,1,0.5,,mine"));
    }

    private Dataset Read(string bursts) =>
        DataFiles.Read(scratch.Write("known.csv", $"{Surveys}\nA,1,0.5,14"), scratch.Write("t.dat", bursts));
}
