using System.Globalization;
using System.Text.Json;

namespace FrbBayes.Cli.Tests;

/// <summary>A saved fit in place of the data, and the likelihood at chosen points.</summary>
public sealed class SavedFitCommandTests : IDisposable
{
    private const string Choices = "--exclude \"Law 2015\" --flux-error 0.2 --prior \"b = Normal(1.2, 0.3)\" --pivot 2 --seed 4";
    private const string Exact = "--sampler exact --draws 100";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("check", "", "groups", "expected")]
    [InlineData("plan", "--time-hr 100 --sensitivity-jy 0.2 --fwhm-arcmin 14", "surveys", "posterior.p_detection")]
    [InlineData("compare", "default overdispersed", "models", "log_evidence")]
    public void A_fit_stands_for_its_data_and_priors(string command, string rest, string list, string field)
    {
        double[] Numbers(string line) =>
            [
                .. from row in Run(line).Json.GetProperty(list).EnumerateArray()
                select field.Split('.').Aggregate(row, (node, step) => node.GetProperty(step)).GetDouble(),
            ];
        Run($"fit lawrence2017 {Choices} {Exact} --out run").Succeeded();
        double[] direct = Numbers($"{command} lawrence2017 {rest} {Choices} {Exact} --json");

        Assert.NotEmpty(direct);
        Assert.Equal(direct, Numbers($"{command} run {rest} {Exact} --json"), (one, other) => Math.Abs(one - other) < 1e-6);
    }

    [Fact]
    public void A_fit_refuses_options_that_would_change_its_data_and_fits_to_other_data()
    {
        Run("fit lawrence2017 --sampler none --out all").Succeeded();
        Run("fit lawrence2017 --sampler none --exclude \"Law 2015\" --out fewer").Succeeded();
        Assert.Contains("--where cannot change them", Refusal("check all --where high_latitude=1"));
        Assert.Contains("in 11 surveys", Refusal("compare all fewer"));
        Assert.Contains("--prior population", Refusal("redshift all --dm 500"));
    }

    [Fact]
    public void A_fit_by_the_first_release_needs_its_data()
    {
        string run = $"\"{Path.Combine(Repository.Root, "tests", "saved-runs", "fit-1.0")}\"";
        Assert.Contains("--data", Refusal($"check {run}"));
        Assert.Contains("docs/upgrading.md", Refusal($"check {run} --data lawrence2017"));
        JsonElement check = Run($"check {run} --data lawrence2017 --flux-error 0.2 --json").Json;
        Assert.Equal(2, check.GetProperty("pivot").GetDouble());
        Assert.StartsWith("Normal(1.2, 0.5)", check.GetProperty("priors").GetProperty("b").GetString());
    }

    [Fact]
    public void Evaluate_gives_the_papers_formula()
    {
        scratch.Write("surveys.csv", "survey,time_hr,sensitivity_jy,fwhm_arcmin,flux_jy\nOnly,2400,0.5,60,0.7;3\n");
        scratch.Write("points.csv", ",a,b,\n0,600,1.5,\n1,2000,0.8,\n");
        JsonElement[] points = [.. Run("evaluate surveys.csv points.csv --json").Json.GetProperty("points").EnumerateArray()];

        // A Gaussian beam of half-power radius R sees π R² / (b ln 2) of sky at the threshold's rate.
        double skyDays = 100 * Math.PI * 0.25 / Math.Log(2) / (4 * 180 * 180 / Math.PI);
        double Expected(double a, double b) => skyDays * a / b * Math.Pow(0.5, -b);
        double LogLikelihood(double a, double b) => 2 * Math.Log(a) - b * Math.Log(0.7 * 3) - Expected(a, b);
        Assert.Equal(Expected(600, 1.5), points[0].GetProperty("expected").GetProperty("Only").GetDouble(), 1e-9);
        Assert.Equal(
            LogLikelihood(2000, 0.8) - LogLikelihood(600, 1.5),
            points[1].GetProperty("log_likelihood").GetDouble() - points[0].GetProperty("log_likelihood").GetDouble(),
            1e-9
        );
    }

    [Theory]
    [InlineData("lawrence2017 --overdispersion")]
    [InlineData("synthetic-repeater --prior clustered")]
    public void Evaluate_gives_a_fits_own_maximum(string subject)
    {
        JsonElement best = Run($"fit {subject} --sampler none --json").Json.GetProperty("mle");
        JsonProperty[] parameters = [.. best.GetProperty("parameters").EnumerateObject()];
        IEnumerable<string> values = parameters.Select(each =>
            each.Value.GetProperty("estimate").GetDouble().ToString(CultureInfo.InvariantCulture)
        );
        scratch.Write("best.csv", $"{string.Join(',', parameters.Select(each => each.Name))}\n{string.Join(',', values)}\n");

        JsonElement point = Run($"evaluate {subject} best.csv --json").Json.GetProperty("points")[0];
        Assert.Equal(best.GetProperty("log_likelihood").GetDouble(), point.GetProperty("log_likelihood").GetDouble(), 1e-8);
    }

    [Theory]
    [InlineData("default")]
    [InlineData("shape=1")]
    public void Evaluate_expects_the_events_that_are_left_after_merging(string prior)
    {
        // 500 Poisson bursts an hour, of which those within a second of the one before begin no event.
        var source = (RepeatingSource)Files.DataFiles.ReadWith(Repository.Case("repeater-busy"), new Files.ReadOptions());
        double events = source.Sessions.Single().DurationSeconds * 500 / 3600 * Math.Exp(-500.0 / 3600);
        scratch.Write("points.csv", "rate\n12000\n");
        Tool tool = Run($"evaluate \"{Repository.Case("repeater-busy")}\" points.csv --merge-s 1 --prior {prior} --json");
        JsonElement expected = tool.Json.GetProperty("points")[0].GetProperty("expected");
        Assert.Equal(events, expected.GetProperty("A").GetDouble(), 0.02 * events);
    }

    [Fact]
    public void Fits_help_groups_its_options() =>
        Assert.Matches(@"(?s)Data:.*--where.*Model:.*--prior.*Computing:.*--seed.*Output:.*--out ", Run("fit --help").Output);

    [Fact]
    public void The_python_package_lists_the_present_options() =>
        Assert.True(
            File.ReadAllText(Path.Combine(Repository.Root, "python", "frbbayes", "keywords.json")) == Run("--describe").Output,
            "An option has changed. Run: dotnet run --project src/FrbBayes.Cli -- --describe > python/frbbayes/keywords.json"
        );

    private Tool Run(string line) => Tool.RunIn(scratch.Root, Tool.Words(line));

    private string Refusal(string line)
    {
        Tool tool = Run(line);
        Assert.Equal(CommandLine.BadInput, tool.ExitCode);
        return tool.Errors;
    }
}
