using System.Diagnostics;

namespace FrbBayes.Cli.Tests;

/// <summary>A calibration gives the same bytes however it was divided or interrupted.</summary>
public sealed class LongRunTests : IDisposable
{
    private const string Coverage = "calibrate lawrence2017 default jeffreys --replicates 300";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Coverage)]
    [InlineData(
        "calibrate lawrence2017 --sbc --sampler hmc --replicates 60 --prior a=LogUniform(100,3000) --prior b=Uniform(0.5,2)"
    )]
    public void Shards_and_threads_change_nothing(string command)
    {
        string whole = Run($"{command} --seed 4 --threads 1 --out whole --json").Output;
        Assert.Equal(whole, Run($"{command} --seed 4 --threads 2 --json").Output);

        // One shard never runs, and the later commands take the seed from the folder.
        Run($"{command} --seed 4 --shard 2/3 --out shards").Succeeded();
        Run($"{command} --shard 0/3 --out shards").Succeeded();
        Assert.False(File.Exists(scratch["shards/summary.json"]));
        Assert.Contains("Resuming", Run($"{command} --out shards").Errors);
        Assert.Equal(scratch.Listing("whole"), scratch.Listing("shards"));
    }

    [Fact]
    public async Task Ctrl_C_while_writing_leaves_the_earlier_run_and_nothing_else()
    {
        if (!OperatingSystem.IsLinux())
            return;
        Run("fit --seed 1 --draws 100 --out results").Succeeded();
        string[] before = scratch.Listing("results");

        // A test run in the background inherits a SIGINT that is ignored, which env undoes.
        string[] command = ["--default-signal=INT", "dotnet", typeof(CommandLine).Assembly.Location];
        var start = new ProcessStartInfo("env", [.. command, .. Tool.Words("fit --seed 2 --draws 200000 --out results")])
        {
            WorkingDirectory = scratch.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        while (!process.HasExited && Directory.GetDirectories(scratch["results"], ".*").Length == 0)
            await Task.Delay(10);
        using Process signal = Process.Start("sh", ["-c", $"kill -INT {process.Id}"]);
        await process.WaitForExitAsync();
        Assert.Equal(CommandLine.Interrupted, process.ExitCode);
        Assert.Equal(before, scratch.Listing("results"));
    }

    [Fact]
    public async Task A_killed_run_resumes_to_the_same_bytes()
    {
        const string Command = "calibrate lawrence2017 --replicates 4000 --seed 4";
        Run($"{Command} --out whole").Succeeded();
        using (Process process = Tool.Start(scratch.Root, Tool.Words($"{Command} --threads 1 --out killed")))
        {
            while (
                !process.HasExited
                && !(
                    Directory.Exists(scratch["killed/journals"])
                    && new DirectoryInfo(scratch["killed/journals"]).GetFiles().Sum(file => file.Length) > 20_000
                )
            )
            {
                await Task.Delay(5);
            }

            process.Kill();
            await process.WaitForExitAsync();
        }

        await File.AppendAllTextAsync(
            Directory.GetFiles(scratch["killed/journals"]).Single(),
            "{\"index\":3999,\"bursts\":1,\"fi"
        );
        Assert.Contains("Resuming", Run($"{Command} --out killed").Errors);
        Assert.Equal(scratch.Listing("whole"), scratch.Listing("killed"));
    }

    [Theory]
    [InlineData("--seed 5", "--seed (there 4, here 5)")]
    [InlineData("--level 0.9", "--level")]
    [InlineData("--truth b=1", "--truth")]
    [InlineData("--overdispersion", "priors")]
    [InlineData("--where kind=dish", "the data")]
    public void A_different_run_in_the_same_folder_is_refused(string change, string words)
    {
        Run($"{Coverage} --seed 4 --shard 0/50 --out run").Succeeded();
        string[] before = scratch.Listing("run");
        Tool tool = Run($"{Coverage} {change} --out run");
        Assert.Equal(2, tool.ExitCode);
        Assert.Contains(words, tool.Errors);
        Assert.Equal(before, scratch.Listing("run"));
    }

    // Saved runs must open in every later release. This one was saved by the first, and is never to be regenerated.
    [Fact]
    public void A_run_saved_in_format_1_opens_whole()
    {
        foreach (string name in (string[])["run.json", "replicates.jsonl"])
        {
            scratch.Write(
                $"old/{name}",
                File.ReadAllBytes(Path.Combine(Repository.Root, "tests", "saved-runs", "format-1", name))
            );
        }

        Assert.Contains("Resuming: 5 of 5", Run("calibrate lawrence2017 --replicates 5 --out old").Succeeded().Errors);
    }

    private Tool Run(string command) => Tool.RunIn(scratch.Root, Tool.Words(command));
}
