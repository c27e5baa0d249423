using System.Globalization;
using System.Text.Json;

namespace FrbBayes.Cli.Tests;

/// <summary>The values in tests/cases, which come from an independent implementation of the model.</summary>
public class ReferenceCaseTests
{
    public static IEnumerable<object[]> Cases =>
        from folder in Directory.GetDirectories(Repository.Case(""))
        from run in Runs(Path.GetFileName(folder))
        select new object[] { Path.GetFileName(folder), NameOf(run) };

    [Theory]
    [MemberData(nameof(Cases))]
    public void Gives_the_reference_values(string folder, string name)
    {
        JsonElement run = Runs(folder).Single(candidate => NameOf(candidate) == name);
        string[] Texts(string field) =>
            run.TryGetProperty(field, out JsonElement list) ? [.. list.EnumerateArray().Select(item => item.GetString()!)] : [];
        var tool = Tool.RunIn(Repository.Case(folder), [.. Texts("args"), "--json"]);
        if (Texts("refuses") is { Length: > 0 } words)
        {
            Assert.Equal(2, tool.ExitCode);
            Assert.All(words, word => Assert.Contains(word, tool.Errors, StringComparison.OrdinalIgnoreCase));
            return;
        }

        JsonElement result = tool.Json;
        Assert.Empty(
            Texts("warns")
                .Except(
                    result.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetProperty("code").GetString())
                )
        );
        Assert.All(run.GetProperty("expect").EnumerateObject(), expected =>
        {
            JsonElement found = expected
                .Name.Split('.')
                .Aggregate(result, (node, step) =>
                    node.ValueKind == JsonValueKind.Array
                        ? node[int.Parse(step, CultureInfo.InvariantCulture)]
                        : node.GetProperty(step)
                );
            Assert.Equal(expected.Value[0].GetDouble(), found.GetDouble(), expected.Value[1].GetDouble());
        });
    }

    private static JsonElement[] Runs(string folder) =>
        [.. JsonDocument.Parse(File.ReadAllText(Repository.Case($"{folder}/expected.json"))).RootElement.EnumerateArray()];

    private static string NameOf(JsonElement run) => $"{run.GetProperty("topic")}/{run.GetProperty("name")}";
}
