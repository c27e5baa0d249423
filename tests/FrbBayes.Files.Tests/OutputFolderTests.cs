using FrbBayes.Files.Output;

namespace FrbBayes.Files.Tests;

public sealed class OutputFolderTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Any_stale_file_goes_and_the_users_own_stay()
    {
        Run("old", "figures/new-kind.pdf", "figures/edited.svg", "results.tex");
        scratch.Write("out/figures/edited.svg", "mine");
        scratch.Write("out/figures/poster.png", "mine");
        scratch.Write("out/report.html", "mine");
        Run("new", "results.tex", "report.html");
        Assert.Equal(["figures/edited.svg", "figures/poster.png", "replaced-1/report.html"], Holding("mine"));
        Assert.Empty(Holding("old"));
    }

    [Fact]
    public void A_folder_without_a_list_is_cleared_by_what_its_report_holds()
    {
        scratch.Write("out/report.html", $"<img alt=\"traces\" src=\"data:image/png;base64,{Convert.ToBase64String("old"u8)}\">");
        foreach (
            string name in (string[])
                ["figures/traces.png", "figures/traces.svg", "figures/copy.png", "stan/chain-4.csv", "draws.csv"]
        )
        {
            scratch.Write($"out/{name}", "old");
        }

        scratch.Write("out/figures/corner.png", "mine");
        scratch.Write("out/stan/chain-notes.csv", "mine");
        scratch.Write("out/summary.json", "{\"command\": \"fit\"}");
        Run("new", "report.html");
        Assert.Equal(["figures/copy.png"], Holding("old"));
        Assert.Equal(["figures/corner.png", "stan/chain-notes.csv"], Holding("mine"));
    }

    [Theory]
    [InlineData("a")]
    [InlineData("c")]
    public void A_rename_that_fails_leaves_the_old_run_whole(string blocked)
    {
        Run("old", "b", "stale");
        Directory.CreateDirectory(scratch[$"out/{blocked}"]);
        string[] before = scratch.Listing("out");
        Assert.ThrowsAny<IOException>(() => Run("new", "a", "b", "c"));
        Assert.Equal(before, scratch.Listing("out"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void The_renames_of_a_killed_run_are_undone_by_the_next(int done)
    {
        Run("old", "a");
        string[] before = scratch.Listing("out");
        const string Staging = ".frbbayes-staging-killed";
        string[][] plan =
        [
            ["summary.json", $"{Staging}/old/summary.json"],
            ["a", $"{Staging}/old/a"],
            [$"{Staging}/new/a", "a"],
            [$"{Staging}/new/summary.json", "summary.json"],
        ];
        scratch.Write($"out/{Staging}/new/a", "new");
        scratch.Write($"out/{Staging}/new/summary.json", "new");
        scratch.Write($"out/{Staging}/plan", string.Concat(plan.Select(move => $"{move[0]}\t{move[1]}\n")));
        Directory.CreateDirectory(scratch[$"out/{Staging}/old"]);
        foreach (string[] move in plan[..done])
            File.Move(scratch[$"out/{move[0]}"], scratch[$"out/{move[1]}"]);

        OutputFolder.ForResults(scratch["out"], "fit").Dispose();
        Assert.Equal(before, scratch.Listing("out"));
    }

    [Fact]
    public void A_file_in_the_way_of_a_folder_is_named()
    {
        string file = scratch.Write("out/figures", "mine");
        Assert.Contains("is a file", Assert.Throws<InputException>(() => OutputFolder.ForResults($"{file}/a/b", "fit")).Message);
        Assert.Contains("figures stands where", Assert.Throws<InputException>(() => Run("new", "figures/corner.png")).Message);
        Assert.Equal(["figures"], Holding("mine"));
    }

    private void Run(string text, params string[] names)
    {
        using var output = OutputFolder.ForResults(scratch["out"], "fit");
        foreach (string name in names)
            output.WriteText(name, text);
        output.WriteText(OutputFolder.SummaryName, $"{{\"command\": \"fit\", \"run\": \"{text}\"}}");
        output.Commit();
    }

    private IEnumerable<string> Holding(string text) =>
        Directory
            .GetFiles(scratch["out"], "*", SearchOption.AllDirectories)
            .Where(path => File.ReadAllText(path) == text)
            .Select(path => Path.GetRelativePath(scratch["out"], path).Replace('\\', '/'))
            .Order(StringComparer.Ordinal);
}
