using System.Globalization;
using System.Text.Json;

namespace FrbBayes.Cli.Tests;

/// <summary>The runs in tests/cases, whose values come from an independent implementation. Its README gives the fields.</summary>
public sealed class ReferenceCaseTests : IDisposable
{
    // Each of these takes ten seconds or more.
    private static readonly string[] Slow = ["population/posterior", "repeater-no-cycle/no-cycle"];

    private static readonly bool RunsSlow = Environment.GetEnvironmentVariable("FRBBAYES_SLOW_CASES") == "1";
    private readonly Scratch scratch = new();

    public static IEnumerable<object[]> Cases =>
        from folder in Directory.GetDirectories(Repository.Case("")).Select(Path.GetFileName)
        from run in Runs(folder)
        where RunsSlow || !Slow.Contains($"{folder}/{run.GetProperty("name")}")
        select new object[] { folder, NameOf(run) };

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Cases))]
    public void Gives_the_reference_values(string folder, string name)
    {
        JsonElement run = Runs(folder).Single(candidate => NameOf(candidate) == name);
        string[] Texts(string field) =>
            run.TryGetProperty(field, out JsonElement list) ? [.. list.EnumerateArray().Select(item => item.GetString()!)] : [];
        Tool Run(string[] args) =>
            Tool.RunIn(Repository.Case(folder), [.. args.Select(word => word.Replace("$TMP", scratch["out"]))]);

        if (Texts("first") is { Length: > 0 } first)
            Run(first).Succeeded();
        Tool tool = Run([.. Texts("args"), "--json"]);
        string[] refusal = [.. Texts("refuses"), .. tool.ExitCode == CommandLine.BadInput ? Texts("or_refuses") : []];
        if (refusal.Length > 0)
        {
            // A case's own folder is named after its fault, and must not count as an explanation.
            string own = run.GetProperty("name").GetString()!;
            string said = Directory.Exists(Repository.Case($"{folder}/{own}")) ? tool.Errors.Replace(own, "") : tool.Errors;
            Assert.Equal(CommandLine.BadInput, tool.ExitCode);
            Assert.All(refusal, word => Assert.Contains(word, said, StringComparison.OrdinalIgnoreCase));
            return;
        }

        JsonElement result = tool.Json;
        string?[] codes = [.. At(result, "warnings").EnumerateArray().Select(warning => At(warning, "code").GetString())];
        if (run.TryGetProperty("or_warns", out JsonElement excuse) && codes.Contains(excuse.GetString()))
            return;
        Assert.Empty(Texts("warns").Except(codes));
        Assert.Empty(Texts("quiet").Intersect(codes));
        Assert.All(run.GetProperty("expect").EnumerateObject(), expected => Holds(expected.Value, At(result, expected.Name)));
    }

    private static void Holds(JsonElement valueAndTolerance, JsonElement found)
    {
        if (valueAndTolerance[0].ValueKind == JsonValueKind.Number)
            Assert.Equal(valueAndTolerance[0].GetDouble(), found.GetDouble(), valueAndTolerance[1].GetDouble());
        else
            Assert.True(JsonElement.DeepEquals(valueAndTolerance[0], found), $"It is {found.GetRawText()}.");
    }

    private static JsonElement At(JsonElement result, string path) =>
        path.Split('.')
            .Aggregate(result, (node, step) =>
                int.TryParse(step, CultureInfo.InvariantCulture, out int place) ? node[place] : node.GetProperty(step)
            );

    private static JsonElement[] Runs(string folder) =>
        [.. JsonDocument.Parse(File.ReadAllText(Repository.Case($"{folder}/expected.json"))).RootElement.EnumerateArray()];

    private static string NameOf(JsonElement run) => $"{run.GetProperty("topic")}/{run.GetProperty("name")}";
}
