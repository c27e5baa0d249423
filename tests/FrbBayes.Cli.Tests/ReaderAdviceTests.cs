using System.Text.Json;
using System.Text.RegularExpressions;

namespace FrbBayes.Cli.Tests;

/// <summary>Takes the option that a reader suggests out of its message, and holds the result to that of a plain table.</summary>
public sealed partial class ReaderAdviceTests : IDisposable
{
    private const string Survey = "survey,time_hr,sensitivity_jy,fwhm_arcmin\nA,100,1,14";
    private const string Fluxes = "flux_jy\n2\n5";
    private const string Session = "session,start_mjd,duration_hr\nA,60000,12";
    private const string Times = "mjd\n60000.100001\n60000.2";
    private const string Ecsv = "# %ECSV 1.0\n# ---\n# datatype:\n";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // The label picks one of several options, as the user who knows the unit would.
    [Theory]
    [InlineData("flux\n2000\n5000", "(for mJy)")]
    [InlineData("Flux (milli)\n2000\n5000", "(for mJy)")]
    [InlineData("dm,my_flux\n1,2000\n1,5000", "(for mJy)")]
    [InlineData(Ecsv + "# - {name: my_flux, unit: mJy}\nmy_flux\n2000\n5000", "")]
    [InlineData("flux_jy,Peak flux (Jy)\n2,7\n5,9", "")]
    [InlineData("flux_jy,Width (bins)\n2,7\n5,9", "ignore")]
    [InlineData(Ecsv + "# - {name: flux_jy}\n# - {name: e_flux, unit: '[Jy]'}\nflux_jy e_flux\n2 -1\n5 -1", "")]
    [InlineData("flux_jy,beam_gain\n2,8.2\n5,8.2", "")]
    [InlineData("flux_jy,Gain\n2,0.7\n5,0.7", "")]
    [InlineData("name,flux_jy\na,2\na,3\nb,5", "")]
    [InlineData("flux_jy,excluded\n2,\n3,yes\n5,", "")]
    [InlineData("flux_jy,telescope\n2,North Dish\n3,South\n5,North Dish", "")]
    [InlineData("flux_jy,repeater_name\n2,-9999\n3,R\n4,R\n5,-9999", "")]
    [InlineData("survey,flux_jy\nA,2\nElsewhere,3\nA,5", "")]
    [InlineData("flux_jy,width_ms\n2,0\n5,1", "")]
    public void Advice_on_a_catalogue_gives_the_plain_fit(string bursts, string label) =>
        AssertSame(Fit("surveys", Survey, Fluxes), Advised("surveys", Survey, bursts, label));

    [Theory]
    [InlineData("session,start_mjd,duration\nA,60000,0.5", Times, "(for d)")]
    [InlineData("session,start_mjd,scan_duration (min)\nA,60000,720", Times, "")]
    [InlineData("session,start_mjd,duration_hr,time (s)\nA,60000,12,7", "time\n60000.100001\n60000.2", "")]
    [InlineData("session,start_mjd,duration_s\nA,60000,43100", "mjd\n60000.100001\n60000.5", "")]
    [InlineData(Session, "mjd,source\n60000.100001,R 1\n60000.15,R 2\n60000.2,R 1", "")]
    [InlineData(
        "session,start_mjd,duration_hr,target\nA,60000,12,R1\nB,60001,3,R2",
        "mjd,source\n60000.100001,R1\n60000.15,R2\n60000.2,R1",
        ""
    )]
    public void Advice_on_a_log_gives_the_plain_fit(string sessions, string bursts, string label) =>
        AssertSame(Fit("sessions", Session, Times), Advised("sessions", sessions, bursts, label));

    [Fact]
    public void Advice_on_components_gives_the_plain_fit_less_the_dead_time()
    {
        // Each of the two events hides 0.1 s, and the second lasts for 1e-7 days.
        double liveSeconds = 43_200 - 2 * 0.1 - 0.00864;
        string shortened = FormattableString.Invariant($"session,start_mjd,duration_s\nA,60000,{liveSeconds}");
        AssertSame(Fit("sessions", shortened, Times), Advised("sessions", Session, Times + "\n60000.2000001", ""));
    }

    [Theory]
    [InlineData("flux_jy\n2\n0\n5")]
    [InlineData("flux_jy,name\n2,a\n5,b\n,c")]
    public void An_unmeasured_burst_still_counts(string bursts) =>
        AssertSame(
            Fit("surveys", "survey,time_hr,sensitivity_jy,fwhm_arcmin,n\nA,100,1,14,3", Fluxes),
            Advised("surveys", Survey, bursts, "")
        );

    [Theory]
    [InlineData("flux_jy,Gain,Tsys\n2,0.7,20\n5,0.5,20")]
    [InlineData(Ecsv + "# - {name: flux_jy}\n# - {name: Gain, unit: K/Jy}\nflux_jy Gain\n2 0.7\n5 0.5")]
    public void A_gain_that_was_left_out_can_be_read(string bursts) =>
        AssertSame(Fit("surveys", Survey, "flux_jy,gain\n2,0.7\n5,0.5"), Advised("surveys", Survey, bursts, ""));

    [Fact]
    public void A_map_that_contradicts_the_file_is_corrected() =>
        AssertSame(
            Fit("surveys", Survey, Fluxes),
            Advised("surveys", Survey, "Level (mJy)\n2000\n5000", "=flux", "--map", "Level=flux_jy")
        );

    [Fact]
    public void A_burst_below_threshold_can_be_kept_after_all() =>
        AssertSame(
            Fit("surveys", Survey, Fluxes + "\n0.5"),
            Advised("surveys", Survey, Fluxes + "\n0.5", "keep", "--below-threshold", "error")
        );

    [Fact]
    public void Advice_on_a_misspelt_column_reads_it() =>
        AssertSame(
            Fit("surveys", Survey, "flux_jy,offset_arcmin\n2,3\n5,6"),
            Advised("surveys", Survey, "flux_jy,offset_amn\n2,0.05\n5,0.1", "(for deg)")
        );

    [Theory]
    [InlineData("sessions", "session,start_mjd,duration_hr,n\nA,60000,12,1", Times)]
    [InlineData("surveys", "survey,time_hr,sensitivity_jy,fwhm_arcmin,n (Jy)\nA,100,1,14,4", "flux_jy\n")]
    [InlineData("surveys", Survey, Ecsv + "# - {name: flux, unit: '[Jy]'}\nflux\n0.3")]
    [InlineData("surveys", Survey, "flux_jy,flux_jy\n2,0.1")]
    public void No_option_is_offered_that_would_lose_or_misread_the_bursts(string kind, string rows, string bursts)
    {
        Tool refused = Fit(kind, rows, bursts);
        Assert.Equal(2, refused.ExitCode);
        Assert.DoesNotContain("--", refused.Errors);
    }

    [Fact]
    public void Below_threshold_is_honoured_beside_a_flux_error()
    {
        Tool dropped = Fit("surveys", Survey, Fluxes + "\n0.5", "--flux-error", "0.3", "--below-threshold", "drop");
        AssertSame(Fit("surveys", Survey, Fluxes, "--flux-error", "0.3"), dropped);
        Assert.Equal(2, Fit("surveys", Survey, Fluxes + "\n0.5", "--flux-error", "0.3", "--below-threshold", "error").ExitCode);
    }

    private static void AssertSame(Tool expected, Tool actual)
    {
        static double LogLikelihood(Tool tool) => tool.Json.GetProperty("mle").GetProperty("log_likelihood").GetDouble();
        Assert.Equal(expected.Json.GetProperty("data").ToString(), actual.Json.GetProperty("data").ToString());
        Assert.Equal(LogLikelihood(expected), LogLikelihood(actual), 1e-6);
    }

    [GeneratedRegex(
        @"(?<flag>--map|--where|--slack-s|--merge-s|--below-threshold) "
            + @"(?:'(?<value>[^']*)'|(?<value>[^ ,;)]*[^\s,;).]))(?: \(for [^)]*\))?"
            + "|(?<flag>--count-unmeasured|--first-of-each-name)"
    )]
    private static partial Regex Suggestion();

    private Tool Advised(string kind, string rows, string bursts, string label, params string[] firstOptions)
    {
        Tool first = Fit(kind, rows, bursts, firstOptions);
        IEnumerable<JsonElement> warnings = first.ExitCode == 0 ? first.Json.GetProperty("warnings").EnumerateArray() : [];
        IEnumerable<string?> messages = warnings.Select(warning => warning.GetProperty("message").GetString());
        string said = Regex.Replace(string.Join(' ', messages.Append(first.Errors)), @"\s+", " ");
        Match? option = Suggestion().Matches(said).FirstOrDefault(match => match.Value.Contains(label));
        Assert.True(option is not null, said);
        string[] words = [option.Groups["flag"].Value, option.Groups["value"].Value];
        return Fit(kind, rows, bursts, Array.FindAll(words, word => word.Length > 0));
    }

    private Tool Fit(string kind, string rows, string bursts, params string[] options)
    {
        scratch.Write($"{kind}.csv", rows);
        scratch.Write("bursts.dat", bursts);
        return Tool.RunIn(scratch.Root, ["fit", ".", "--sampler", "none", "--json", .. options]);
    }
}
