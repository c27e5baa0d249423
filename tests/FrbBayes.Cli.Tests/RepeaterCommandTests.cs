using System.Globalization;
using System.Text.Json;

namespace FrbBayes.Cli.Tests;

/// <summary>A repeating source's tables and options, as users write them.</summary>
public sealed class RepeaterCommandTests : IDisposable
{
    private const string Sessions = "session,start_mjd,duration_s,telescope\nA,60000.25,3600,GBT\nB,60001.5,7200,FAST\n";
    private const string Bursts = "mjd\n60000.26\n60001.53125\n60001.5625\n";
    private const string Deep = "session,start_mjd,duration_s,sensitivity_jyms\nA,60000.25,3600,1\nB,60001.5,7200,3\n";
    private const string Counts = "session,start_mjd,duration_s,sensitivity_jyms,n\nA,60000.25,3600,1,4\nB,60001.5,7200,3,2\n";
    private const string Fluences = "mjd,fluence_jyms\n60000.26,1.5\n60000.27,1.2\n60000.270001,2.5\n60001.53,4\n";
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData(
        "session,start,end\nA,2023-02-25T06:00:00,2023-02-25 07:00\nB,2023-02-26T20:00:00+08:00,2023-02-26T14:00Z\n",
        Bursts
    )]
    [InlineData(
        "Session;Start (MJD);Duration (h)\nB;60001,5;2\nA;60000,25;1\n",
        "TOA;name\n60001,5625;c\n60000,26;a\n60001,53125;b\n"
    )]
    [InlineData("session,start_mjd,end_mjd,duration_min,n\nA,60000.25,60000.2917,60,1\nB,60001.5,,120,2\n", Bursts)]
    [InlineData(Sessions, "utc,session\n2023-02-25T06:14:24.000000000,a\n2023-02-26 12:45:00,B\n2023-02-26T13:30:00,\n")]
    public void Other_ways_to_write_the_times_give_the_same_fit(string sessions, string bursts)
    {
        double LogLikelihood(Tool tool) => tool.Json.GetProperty("mle").GetProperty("log_likelihood").GetDouble();
        const string Command = "fit data --prior clustered --sampler none --json";
        Assert.Equal(LogLikelihood(Run(Command, Sessions, Bursts)), LogLikelihood(Run(Command, sessions, bursts)), 1e-7);
    }

    [Theory]
    [InlineData("", Sessions, "mjd\n60000.247\n", "line 2|nearest is 'A'|starts 259 s later|barycentric")]
    [InlineData("", Sessions, "mjd\n60003\n", "nearest is 'B'|ended 1.42 days earlier")]
    [InlineData("", Sessions, "mjd\n2460000.76\n", "subtract 2400000.5")]
    [InlineData("", Sessions, "time\n812.5\n", "not an MJD")]
    [InlineData("", Sessions, "mjd,session\n60000.26,B\n", "outside its session, 'B'")]
    [InlineData("", Sessions + "C,60000.255,900,VLA\n", Bursts, "both 'A' and 'C'|column session")]
    [InlineData("", Sessions + "C,60005,-900,VLA\n", Bursts, "line 4 (C)|positive")]
    [InlineData("", Sessions + "C,2460005.5,900,VLA\n", Bursts, "line 4 (C)|subtract 2400000.5")]
    [InlineData("", Sessions + "Total,120001.75,10800,\n", Bursts, "row of totals")]
    [InlineData("", Sessions + "a,60005,900,VLA\n", Bursts, "same name")]
    [InlineData("", "session,start_mjd,duration_s,n\nA,60000.25,3600,0\n", "mjd\n60000.26\n", "has 1 in this session")]
    [InlineData(
        "",
        "session,start_mjd,duration_s,sensitivity_jyms\nA,60000.25,3600,1\nB,60001.5,7200,\n",
        Bursts,
        "every session"
    )]
    [InlineData("--prior clustered", Sessions, Bursts + "60000.26\n", "one instant|--merge-s")]
    [InlineData("--prior broken", Sessions, Bursts, "no thresholds")]
    [InlineData("--prior a=5", Sessions, Bursts, "no parameter 'a'")]
    [InlineData("--prior euclidean", Sessions, Bursts, "no thresholds")]
    [InlineData("--flux-error 0.2", Sessions, Bursts, "--flux-error needs sessions with thresholds")]
    [InlineData("--min-fluence 1", Sessions, Bursts, "--min-fluence needs sessions with thresholds")]
    [InlineData("--min-fluence 2", Deep, "mjd,fluence_jyms\n60000.26,>1.5\n", "cannot tell which side")]
    [InlineData("--min-fluence 2 --flux-error 0.2", Deep, Fluences, "cannot be combined")]
    [InlineData("--prior clustered", Counts, Bursts, "shape needs the time of every burst|--overdispersion")]
    [InlineData("--merge-s 1", Counts, Bursts, "--merge-s needs the time of every burst")]
    [InlineData("--min-fluence 2", Counts, Bursts, "--min-fluence needs the fluence of every burst")]
    [InlineData("--prior periodic --prior period=LogUniform(1e-9,9)", Sessions, Bursts, "trial periods|lower bound")]
    [InlineData("--slack-s -1", Sessions, Bursts, "Give a time in seconds")]
    [InlineData("--rate-at 2", Sessions, Bursts, "need sessions with thresholds")]
    public void Bad_input_is_refused_with_its_place_and_cure(string options, string sessions, string bursts, string words)
    {
        Tool tool = Run($"fit data {options}", sessions, bursts);
        Assert.Equal(2, tool.ExitCode);
        Assert.All(words.Split('|'), word => Assert.Contains(word, tool.Errors));
    }

    [Theory]
    [InlineData("--prior clustered", "no parameter 'shape' for surveys")]
    [InlineData("--prior rate=5", "no parameter 'rate' for surveys")]
    [InlineData("--merge-s 1", "Leave it out for surveys")]
    [InlineData("--slack-s 1", "Leave it out for surveys")]
    public void Surveys_refuse_what_is_a_sources_alone(string options, string words) =>
        Assert.Contains(words, Tool.RunIn(scratch.Root, Tool.Words($"fit lawrence2017 {options}")).Errors);

    [Fact]
    public void A_folder_with_both_tables_fits_its_surveys_and_says_so()
    {
        scratch.Write("data/surveys.csv", "survey,time_hr,sensitivity_jy,fwhm_arcmin\nDish,1000,1,14\n");
        JsonElement fit = Run("fit data --sampler none --json", Sessions, "survey,flux_jy\nDish,2\n").Json;
        Assert.True(fit.GetProperty("priors").TryGetProperty("a", out _));
        Assert.Contains("sessions.csv", fit.GetProperty("warnings").ToString());
    }

    [Fact]
    public void Selection_takes_a_sessions_bursts_with_it()
    {
        Run("fit data --sampler none", Sessions, Bursts);
        Tool tool = Tool.RunIn(
            scratch.Root,
            Tool.Words("fit data/sessions.csv --bursts data/bursts.csv --where telescope=fast --json")
        );
        Assert.Equal(
            24,
            tool.Json.GetProperty("mle").GetProperty("parameters").GetProperty("rate").GetProperty("estimate").GetDouble(),
            1e-6
        );
    }

    [Fact]
    public void The_cut_at_completeness_follows_the_merging_and_raises_only_lower_thresholds()
    {
        JsonElement Fit(string options, string sessions, string bursts) =>
            Run($"fit data --sampler none --json {options}", sessions, bursts).Json.GetProperty("mle").GetProperty("parameters");
        JsonElement cut = Fit("--merge-s 0.1 --min-fluence 2", Deep, Fluences);
        JsonElement byHand = Fit("--merge-s 0.1", Deep.Replace("3600,1", "3600,2"), Fluences.Replace("60000.26,1.5\n", ""));
        Assert.Equal(byHand.ToString(), cut.ToString());
    }

    [Fact]
    public void A_cycle_is_drawn_and_described_and_its_saved_fit_plans_from_the_same_date()
    {
        Tool Command(string line) => Tool.RunIn(scratch.Root, Tool.Words(line)).Succeeded();
        JsonElement fit = Command("fit synthetic-periodic --prior periodic --draws 300 --seed 1 --out cycle --json").Json;
        Assert.Contains("von Mises", File.ReadAllText(scratch["cycle/report.html"]));

        // The columns end with x, y and their ranges.
        double[][] Points(string figure, string series) =>
            [
                .. File.ReadLines(scratch[$"cycle/figures/{figure}.csv"])
                    .Where(line => line.Contains($",{series},"))
                    .Select(line => line.Split(',')[^6..^4].Select(x => double.Parse(x, CultureInfo.InvariantCulture)).ToArray()),
            ];
        Assert.Equal(12.6, Points("periods", "a cycle of that period").MaxBy(point => point[1])![0], 0.1);
        Assert.Equal(0, Points("folded", "observed").MaxBy(point => point[1])![0], 0.1);

        JsonElement plan = Command("plan cycle --time-hr 1 --start-mjd 60700 --draws 300 --json").Json;
        Assert.Equal(fit.GetProperty("cycle").ToString(), plan.GetProperty("cycle").ToString());
    }

    [Fact]
    public void A_simulated_folder_reads_back_even_with_waits_too_short_for_an_mjd()
    {
        Tool Command(string line) => Tool.RunIn(scratch.Root, Tool.Words(line));
        JsonElement made = Command(
            "simulate synthetic-repeater --truth shape=0.13 --truth rate=300 --seed 1 --out mock --json"
        ).Json;
        JsonElement read = Command("fit mock --prior clustered --sampler none --json").Json;
        Assert.Equal(made.GetProperty("data").ToString(), read.GetProperty("data").ToString());
    }

    [Theory]
    [InlineData("fit", "corner fluences intervals timeline traces waits")]
    [InlineData("check", "counts fluences timeline waits")]
    public void The_report_has_the_sources_figures_and_bytes_that_threads_do_not_change(string command, string figures)
    {
        foreach (int threads in (int[])[1, 3])
        {
            Tool.RunIn(
                    scratch.Root,
                    Tool.Words(
                        $"{command} synthetic-repeater --prior clustered --draws 300 --seed 1 --threads {threads} --out {threads}"
                    )
                )
                .Succeeded();
        }

        Assert.Equal(scratch.Listing("1"), scratch.Listing("3"));
        Assert.Equal(
            figures.Split(' '),
            Directory.GetFiles(scratch["1/figures"], "*.pdf").Select(Path.GetFileNameWithoutExtension).Order()
        );
        Assert.Contains("Oppermann", File.ReadAllText(scratch["1/report.html"]));
    }

    public void Dispose() => scratch.Dispose();

    private Tool Run(string command, string sessions, string bursts)
    {
        scratch.Write("data/sessions.csv", sessions);
        scratch.Write("data/bursts.csv", bursts);
        return Tool.RunIn(scratch.Root, Tool.Words(command));
    }
}
