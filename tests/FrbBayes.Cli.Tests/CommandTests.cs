using System.Globalization;
using System.Xml.Linq;

namespace FrbBayes.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Fit_alone_shows_every_interval_on_the_papers_data_and_says_so()
    {
        Tool tool = Run("fit --seed 1").Succeeded();
        Assert.Matches(@"a +587 +\(353, 977\) +\(336, 938\) +\(2\d\d, 9\d\d\) +5\d\d +\(3\d\d, \d\d\d\)", tool.Output);
        Assert.Contains("nuts, converged", tool.Output);
        Assert.Contains("using lawrence2017", tool.Errors);
        Assert.DoesNotContain('\x1B', tool.Output + tool.Errors);
    }

    [Theory]
    [InlineData("fit")]
    [InlineData("compare lawrence2017 default flat")]
    [InlineData("check lawrence2017")]
    [InlineData("plan lawrence2017 --time-hr 100 --sensitivity-jy 0.2 --fwhm-arcmin 14")]
    [InlineData("calibrate lawrence2017 --replicates 5")]
    public void Timing_is_reported_only_when_asked_for(string command)
    {
        Assert.True(Run($"{command} --json --timing").Json.GetProperty("timing").GetProperty("sampling_s").GetDouble() > 0);
        Assert.False(Run($"{command} --json").Json.TryGetProperty("timing", out _));
    }

    [Theory]
    [InlineData("fti", "Did you mean 'fit'")]
    [InlineData("fit --drwas 5", "Did you mean '--draws'")]
    [InlineData("fit --sampler nut", "Did you mean 'nuts'")]
    [InlineData("fit --level 95", "between 0 and 1")]
    [InlineData("fit --level 0,95", "decimal point")]
    [InlineData("fit --draws 0", "from 1")]
    [InlineData("fit --draws 200000000 --chains 1000", "fit in memory")]
    [InlineData("fit --seed", "--seed")]
    [InlineData("fit nowhere", "no file 'nowhere'")]
    [InlineData("fit lawrence2071", "Did you mean 'lawrence2017'")]
    [InlineData("fit --where high_latitude", "COLUMN=VALUE")]
    [InlineData("fit --where high_latitude=2", "holds '1' and '0'")]
    [InlineData("fit --exclude Lorimer2007", "Did you mean 'Lorimer 2007'")]
    [InlineData("fit --below-threshold error", "0.18 < 0.28")]
    [InlineData("fit --flux-error 30", "0.3 for 30%")]
    [InlineData("fit --prior broken --sampler exact", "up to 3 free parameters")]
    [InlineData("check lawrence2017 --sampler none", "needs a posterior")]
    [InlineData("plan lawrence2017", "--time-hr")]
    [InlineData("plan lawrence2017 --time-hr 5 --fwhm-arcmin 3", "sensitivity_jy")]
    [InlineData("simulate lawrence2017", "--out")]
    [InlineData("simulate lawrence2017 --truth a=1e12 --out x", "Lower a")]
    [InlineData("simulate lawrence2017 --truth bb=1 --out x", "Did you mean 'b'")]
    [InlineData("calibrate lawrence2017 --shard 0/2", "--out")]
    [InlineData("calibrate lawrence2017 --shard 2/2 --out x", "from 0 to N − 1")]
    [InlineData("import zmd file --out x", "Did you mean 'zdm'")]
    [InlineData("priors flatt", "Did you mean 'flat'")]
    public void Bad_usage_exits_2_with_a_cure(string command, string cure)
    {
        Tool tool = Run(command);
        Assert.Equal((2, ""), (tool.ExitCode, tool.Output));
        Assert.Contains(cure, tool.Errors);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Root));
    }

    [Fact]
    public void Problems_of_data_priors_and_options_come_at_once() =>
        Assert.Equal(3, Run("fit nowhere --prior nothing --chains 0").Errors.Split("error: ").Length - 1);

    [Fact]
    public void Help_has_examples_and_version_is_a_number()
    {
        Assert.All((string[])["", "--help", "fit -h", "simulate --help"], command =>
            Assert.Contains("Examples:\n  frbbayes ", Run(command).Succeeded().Output)
        );
        Assert.Matches(@"^\d+\.\d+\.\d+\s$", Run("--version").Output);
    }

    [Theory]
    [InlineData("fit lawrence2017 --overdispersion --draws 500")]
    [InlineData("fit lawrence2017 --sampler exact --draws 500")]
    [InlineData("compare lawrence2017 default euclidean")]
    [InlineData("check lawrence2017")]
    [InlineData("plan lawrence2017 --time-hr 100 --sensitivity-jy 0.1 --fwhm-arcmin 30")]
    public void One_thread_and_two_write_the_same_bytes(string command)
    {
        Assert.Equal(
            Run($"{command} --seed 3 --threads 1 --out one").Succeeded().Output,
            Run($"{command} --seed 3 --threads 2 --out two").Output
        );
        Assert.Equal(scratch.Listing("one"), scratch.Listing("two"));
    }

    [Fact]
    public void A_chosen_seed_is_reported_and_the_reports_command_reproduces_the_run()
    {
        long seed = Run("fit lawrence2017 --draws 100 --prior b=1.5 --json --out first")
            .Json.GetProperty("posterior")
            .GetProperty("seed")
            .GetInt64();
        string command = File.ReadAllText(scratch["first/report.html"]).Split("<pre>frbbayes ")[1].Split("</pre>")[0];
        Assert.Contains($"--seed {seed}", command);
        Run(command).Succeeded();
        Assert.Equal(scratch.Listing("first"), scratch.Listing("results"));
    }

    [Fact]
    public void Draws_keep_every_digit()
    {
        Run("fit lawrence2017 --draws 100 --seed 1 --out out").Succeeded();
        string[] lines = File.ReadAllLines(scratch["out/draws.csv"]);
        FitResult fit = Analysis.Fit(
            Files.DataFiles.Read("lawrence2017"),
            Files.PriorFiles.Read(),
            new AnalysisSettings { Seed = 1, Draws = 100 }
        );
        Assert.Equal(".chain,.iteration,a,b", lines[0]);
        Assert.StartsWith("4,100,", lines[^1]);
        Assert.Equal(
            fit.Posterior!.Draws("a").ToArray(),
            lines[1..].Select(line => double.Parse(line.Split(',')[2], CultureInfo.InvariantCulture))
        );
    }

    [Fact]
    public void Earlier_results_survive_a_failure_and_leave_nothing_stale_after_a_success()
    {
        Run("fit --draws 100 --seed 1 --out out").Succeeded();
        string[] before = scratch.Listing("out");
        Assert.Equal(2, Run("fit --prior spectral --out out").ExitCode);
        Assert.Contains("results of fit", Run("check lawrence2017 --out out").Errors);
        FitResult other = Analysis.Fit(
            Files.DataFiles.Read("lawrence2017"),
            Files.PriorFiles.Read(),
            new AnalysisSettings { Draws = 50 }
        );
        Assert.ThrowsAny<Exception>(() =>
            Files.ResultFiles.Write(other, scratch["out"], new Dictionary<string, byte[]> { ["no\0name"] = [] })
        );
        Assert.Equal(before, scratch.Listing("out"));

        scratch.Write("out/notes.txt", "mine");
        Run("fit --sampler none --out out").Succeeded();
        Assert.Equal(
            (false, false, true),
            (
                File.Exists(scratch["out/draws.csv"]),
                File.Exists(scratch["out/figures/traces.png"]),
                File.Exists(scratch["out/notes.txt"])
            )
        );
    }

    [Fact]
    public void Simulate_does_not_overwrite_real_data()
    {
        scratch.Write("mine/surveys.csv", File.ReadAllText(Repository.Case("lawrence2017/surveys.csv")));
        Assert.Contains("would be lost", Run("simulate lawrence2017 --out mine").Errors);
        long bursts = Run("simulate lawrence2017 --truth a=1e4 --out mock --json")
            .Json.GetProperty("data")
            .GetProperty("bursts")
            .GetInt64();
        Assert.Equal(bursts, Run("fit mock --sampler none --json").Json.GetProperty("data").GetProperty("bursts").GetInt64());
    }

    [Fact]
    public void Names_stay_text_in_every_output()
    {
        const string Name = "<b>[red]x[/] & 5% $_\\y";
        scratch.Write(
            "surveys.csv",
            $"survey,time_hr,sensitivity_jy,fwhm_arcmin,flux_jy\n{Name},9000,0.3,14,1;2;0.5\n\x1B[2Jwipe,9000,0.3,14,0.4"
        );
        Tool tool = Run("check surveys.csv --out out").Succeeded();
        Assert.Contains(Name, tool.Output);
        Assert.DoesNotContain('\x1B', tool.Output + tool.Errors);
        Assert.DoesNotContain("<b>", File.ReadAllText(scratch["out/report.html"]));
        Assert.Contains(@"{$<$b$>$[red]x[/] \& 5\% \$\_\textbackslash{}y}", File.ReadAllText(scratch["out/results.tex"]));
        Assert.Contains(XDocument.Load(scratch["out/figures/counts.svg"]).Descendants(), element =>
            element.Name.LocalName == "text" && element.Value.Trim() == Name
        );
    }

    [Theory]
    [InlineData("lawrence2017", "", "corner intervals rate rate-half-power surveys survival traces")]
    [InlineData("lawrence2017", "--prior euclidean --sampler none", "corner intervals rate rate-half-power surveys survival")]
    [InlineData("lawrence2017", "--prior a=500 --prior b=1", "rate rate-half-power surveys survival")]
    [InlineData("lawrence2017", "--draws 1 --chains 1", "corner intervals rate rate-half-power surveys survival traces")]
    [InlineData("no-detections", "", "corner intervals rate rate-half-power surveys traces")]
    [InlineData("no-detections", "--sampler none", "rate rate-half-power surveys")]
    [InlineData("incomplete", "--where time_hr=unknown", "corner intervals survival traces")]
    [InlineData(
        "beams",
        "--prior broken --overdispersion --flux-error 0.2 --draws 50 --warmup 100",
        "corner intervals rate rate-half-power surveys survival traces"
    )]
    public void A_fit_draws_the_figures_that_its_data_allow(string data, string options, string figures)
    {
        Run($"fit \"{Repository.Case(data)}\" {options} --seed 1 --out out").Succeeded();
        Assert.Equal(
            figures.Split(' '),
            Directory.GetFiles(scratch["out/figures"], "*.png").Select(Path.GetFileNameWithoutExtension).Order()
        );
        Assert.All(figures.Split(' '), figure =>
            Assert.Contains(XDocument.Load(scratch[$"out/figures/{figure}.svg"]).Descendants(), element =>
                element.Name.LocalName == "text"
            )
        );
    }

    [Theory]
    [InlineData("--prior latitude --prior spectral --overdispersion")]
    [InlineData(
        "--prior \"b_bright = 2; s_break = 5; spectral_index = -1; latitude_gradient = 1; beta_lat_min_deg = Normal(0, 0.1)\""
    )]
    public void Terms_work_together_in_every_command(string terms)
    {
        string data = $"\"{Repository.Case("sky-and-spectrum")}\" {terms} --draws 300 --warmup 300 --seed 1 --json";
        double Number(string command, Func<System.Text.Json.JsonElement, System.Text.Json.JsonElement> pick) =>
            pick(Run(command).Json).GetDouble();
        double first = Number($"check {data} --out check", json => json.GetProperty("groups")[0].GetProperty("median_expected"));
        string planned =
            "--time-hr 15000 --sensitivity-jy 0.3 --fwhm-arcmin 28 --column lat_min_deg=0 --column lat_max_deg=5 --column "
            + "freq_mhz=700";
        Close.Relative(
            first,
            Number($"plan {data} {planned}", json =>
                json.GetProperty("surveys")[0].GetProperty("posterior").GetProperty("median_expected_bursts")
            ),
            1e-6
        );
        Assert.InRange(
            Number($"compare {data} default euclidean --out compare", json =>
                json.GetProperty("models")[1].GetProperty("log_bayes_factor")
            ),
            -9,
            5
        );
        Assert.Equal(4, Number($"calibrate {data} --replicates 4", json => json.GetProperty("fitted")));
    }

    private Tool Run(string command) => Tool.RunIn(scratch.Root, Tool.Words(command));
}
