using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace FrbBayes.Cli.Tests;

/// <summary>The options that a message suggests are read out of it and tried: each must be accepted, and must help.</summary>
public sealed partial class AdviceTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // The last argument is how many suggestions the message has.
    [Theory]
    [InlineData("lawrence2017", "--sampler none", "below-threshold", 2)]
    [InlineData("lawrence2017", "--sampler none --pivot 1e6", "bootstrap-pivot", 1)]
    [InlineData("lawrence2017", "--sampler exact --exclude \"Champion 2016\"", "few-bursts", 1)]
    [InlineData("lawrence2017", "--draws 30", "high-r-hat", 1)]
    [InlineData("no-detections", "--sampler exact", "limit-depends-on-prior", 1)]
    [InlineData("repeater-silent", "--sampler exact", "limit-depends-on-prior", 1)]
    [InlineData("overdispersed", "--sampler none", "misfit", 1)]
    [InlineData("repeater-moody", "--sampler none", "misfit", 1)]
    [InlineData("repeater-moody", "--sampler none --prior clustered", "misfit", 1)]
    [InlineData("repeater-thresholds", "--sampler none --merge-s 0.1", "misfit", 1)]
    [InlineData("repeater-clustered", "--sampler none --overdispersion", "misfit", 1)]
    [InlineData("repeater-clustered", "--sampler none --prior clustered", "short-waits", 1)]
    [InlineData("bent", "--sampler none", "misfit", 1)]
    [InlineData("bent", "--sampler exact --draws 500", "misfit", 1)]
    [InlineData("components", "--sampler none --prior clustered", "misfit", 1)]
    [InlineData("twice", "--sampler none", "misfit", 2)]
    public void Each_option_that_a_warning_suggests_ends_that_warning(string data, string options, string code, int count)
    {
        string command = $"fit {Data(data)} {options}";
        string[] followed = Followed(command, MessageOf(Json(command), code)!);
        Assert.Equal(count, followed.Length);
        Assert.All(followed, next => Assert.DoesNotMatch("^(?!Dropped).", MessageOf(Json(next), code) ?? ""));
    }

    [Theory]
    [InlineData("repeater-clustered")]
    [InlineData("bent-surveys")]
    public void Where_a_misfit_has_two_cures_each_fits_far_better(string data)
    {
        static double LogLikelihood(JsonElement fit) => fit.GetProperty("mle").GetProperty("log_likelihood").GetDouble();
        string command = $"fit {Data(data)} --sampler none";
        JsonElement first = Json(command);
        string[] followed = Followed(command, MessageOf(first, "misfit")!);
        Assert.Equal(2, followed.Length);
        Assert.All(followed, next => Assert.InRange(LogLikelihood(Json(next)) - LogLikelihood(first), 5, double.MaxValue));
    }

    [Fact]
    public void Many_bursts_below_threshold_are_named_as_the_cause_of_a_misfit()
    {
        string command = $"fit {Data("faint")} --sampler none";
        string next = Followed(command, MessageOf(Json(command), "misfit")!)[0];
        Assert.EndsWith("--below-threshold drop", next);
        Assert.Null(MessageOf(Json(next), "misfit"));
    }

    [Theory]
    [InlineData("bent", "", "--prior broken")]
    [InlineData("overdispersed", "", "--overdispersion")]
    [InlineData("repeater-clustered", "--overdispersion", "--prior clustered")]
    [InlineData("cut-off", "--prior broken", null)]
    public void A_check_suggests_what_is_not_yet_in_the_model(string data, string options, string? suggestion)
    {
        JsonElement check = Json($"check {Data(data)} {options} --draws 300");
        string findings = string.Join(' ', check.GetProperty("findings").EnumerateArray().Select(one => one.GetString()));
        Assert.NotNull(MessageOf(check, "misfit"));
        Assert.Equal(suggestion, Suggestion().Matches(findings).SingleOrDefault()?.Value);
    }

    [Theory]
    [InlineData("fit lawrence2017 --prior broken --sampler exact --draws 200", 1)]
    [InlineData("fit twice --prior clustered --sampler none", 1)]
    [InlineData("calibrate lawrence2017 --sbc --replicates 5", 1)]
    [InlineData("calibrate synthetic-repeater --sbc --replicates 5", 1)]
    public void The_options_that_a_refusal_suggests_are_accepted(string command, int count)
    {
        Data("twice");
        Tool refused = Run(command);
        Assert.Equal(2, refused.ExitCode);

        // A refusal first names the option at fault.
        string[] followed = Followed(command, refused.Errors[refused.Errors.IndexOf(". ", StringComparison.Ordinal)..]);
        Assert.Equal(count, followed.Length);
        Assert.All(followed, next => Run(next).Succeeded());
    }

    [Fact]
    public void A_comparison_leaves_out_a_bundled_alternative_that_the_data_exclude()
    {
        string command = $"compare {Data("counts")} --draws 300";
        JsonElement result = Json(command);
        Assert.Equal(["default", "overdispersed"], NamesOf(result));
        Assert.NotNull(MessageOf(result, "skipped-alternatives"));
        Assert.Equal(2, Run($"{command} default clustered overdispersed").ExitCode);
    }

    [Fact]
    public void A_comparison_switches_off_a_term_that_the_options_have_switched_on() =>
        Assert.Equal(["default", "scatter = 0"], NamesOf(Json($"compare {Data("counts")} --overdispersion --draws 300")));

    [Theory]
    [InlineData("fit lawrence2017 --sampler none", "--draws 10 --chains 2 --warmup 5 --target-accept 0.9")]
    [InlineData("fit lawrence2017 --sampler exact --draws 100", "--warmup 5")]
    [InlineData("check lawrence2017 --draws 100", "--bootstrap 10")]
    [InlineData("compare lawrence2017 default flat --draws 100", "--target-accept 0.9")]
    [InlineData("plan lawrence2017 --time-hr 9 --sensitivity-jy 1 --fwhm-arcmin 9 --draws 100", "--warmup 5")]
    [InlineData("calibrate lawrence2017 --replicates 3 --sampler none", "--draws 10")]
    [InlineData("simulate lawrence2017 --out mock", "--sampler nuts --level 0.9")]
    public void An_option_without_effect_is_named_in_a_note(string command, string options)
    {
        static IEnumerable<string> Numbers(JsonElement result) =>
            result
                .EnumerateObject()
                .Where(field => field.Name is not ("warnings" or "note_codes" or "level"))
                .Select(field => field.ToString());
        JsonElement without = Json(command);
        JsonElement with = Json($"{command} {options}");
        Assert.Null(MessageOf(without, "unused-option"));
        Assert.Equal(Numbers(without), Numbers(with));
        string? note = MessageOf(with, "unused-option");
        Assert.All(options.Split(' ').Where(word => word[0] == '-'), name => Assert.Contains(name, note));
    }

    [Fact]
    public void The_terminal_puts_the_worst_first_and_notes_last()
    {
        Tool tool = Run("fit lawrence2017 --prior b=4 --sampler none --timing").Succeeded();
        Assert.Equal(
            ["warning [misfit]", "warning [below-threshold]", "note [unused-option]"],
            tool.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(':')[0])
        );
        Assert.EndsWith("see the warning misfit.", tool.Output.TrimEnd());
    }

    /// <summary>The command with each of a message's suggestions in turn, in place of whatever that replaces.</summary>
    private static string[] Followed(string command, string message)
    {
        string Follow(Match suggestion)
        {
            string options = suggestion.Groups["options"].Value;
            string replaced = suggestion.Groups["replaced"].Value;
            string kept = replaced.Length > 0 ? command.Replace(replaced, "") : command;
            string name = options.Split(' ')[0];
            return $"{(name == "--prior" ? kept : Regex.Replace(kept, $@"{name} \S+", ""))} {options}";
        }

        return [.. Suggestion().Matches(message).Select(Follow)];
    }

    private static IEnumerable<string?> NamesOf(JsonElement comparison) =>
        comparison.GetProperty("models").EnumerateArray().Select(model => model.GetProperty("name").GetString());

    private static string? MessageOf(JsonElement result, string code) =>
        result
            .GetProperty("warnings")
            .EnumerateArray()
            .Where(warning => warning.GetProperty("code").GetString() == code)
            .Select(warning => warning.GetProperty("message").GetString())
            .FirstOrDefault();

    // Fluxes and times are even quantiles, so that no verdict hangs on a seed.
    private string Data(string name)
    {
        static IEnumerable<double> Shares(int count) => Enumerable.Range(0, count).Select(i => (i + 0.5) / count);
        static string Exact(double value) => value.ToString("R", CultureInfo.InvariantCulture);
        static double Bent(double share) => share > 0.3 ? Math.Pow(share, -1 / 0.5) : 11.1 * Math.Pow(share / 0.3, -1 / 3.0);
        static string Row(string survey, double threshold, IEnumerable<double> fluxes) =>
            $"{survey},1e4,{threshold},tophat,1,{string.Join(';', fluxes.Where(flux => flux > 0).Select(Exact))}\n";
        string Surveys(string rows) =>
            scratch.Write($"{name}/surveys.csv", "survey,time_hr,sensitivity_jy,beam,area_deg2,flux_jy\n" + rows);

        // Exponential waits of mean 100 s in a scrambled order, with a second row so many seconds after each burst.
        void Source(double secondsLater)
        {
            double[] waits = [.. Shares(200).Select(share => -100 * Math.Log(share))];
            double time = 0;
            IEnumerable<double> seconds = waits.Select((_, i) => time += waits[i * 77 % 200]);
            IEnumerable<double> mjds = seconds.SelectMany(t => (double[])[t, t + secondsLater], (_, t) => 60_000 + t / 86_400);
            scratch.Write($"{name}/sessions.csv", "session,start_mjd,duration_s\nA,60000,20050\n");
            scratch.Write($"{name}/bursts.csv", "mjd\n" + string.Join('\n', mjds.Select(Exact)));
        }

        switch (name)
        {
            case "lawrence2017":
                break;
            case "bent":
                Surveys(Row("A", 1, Shares(300).Select(Bent)));
                break;
            case "bent-surveys":
                double[] all = [.. Shares(600).Select(Bent)];
                Surveys(Row("A", 1, all) + Row("B", 8, all.Where(flux => flux > 8)) + Row("C", 30, all.Where(flux => flux > 30)));
                break;
            case "cut-off":
                Surveys(Row("A", 1, Shares(100).Select(share => 5 + share)));
                break;
            case "faint":
                Surveys(Row("A", 1, Shares(300).Select(share => 0.7 / share)));
                break;
            case "components":
                Source(secondsLater: 0.02);
                break;
            case "counts":
                string[] rows = [.. ((int[])[0, 7, 1, 0, 12, 3]).Select((n, i) => $"S{i},{60_000 + i},3600,{n}")];
                scratch.Write($"{name}/sessions.csv", "session,start_mjd,duration_s,n\n" + string.Join('\n', rows));
                break;
            case "twice":
                Source(secondsLater: 0);
                break;
            default:
                return $"\"{Repository.Case(name)}\"";
        }

        return name;
    }

    private JsonElement Json(string command) => Run($"{command} --seed 1 --json").Json;

    private Tool Run(string command) => Tool.RunIn(scratch.Root, Tool.Words(command));

    // One or more options with their values, and perhaps what they replace.
    [GeneratedRegex(
        """(?<options>(?:--overdispersion|--[a-z-]+ (?:"[^"]+"|[a-z]+|\d+(?:\.\d+)?(?:e-?\d+)?))"""
            + """(?: --[a-z-]+ (?:"[^"]+"|\d+(?:\.\d+)?))*)"""
            + "(?: in place of (?<replaced>--sampler exact))?"
    )]
    private static partial Regex Suggestion();
}
