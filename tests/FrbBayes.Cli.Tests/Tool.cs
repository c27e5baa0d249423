using System.Diagnostics;
using System.Text.Json;
using FrbBayes.Cli.Output;

// Commands take paths relative to the working folder, which the whole process shares.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace FrbBayes.Cli.Tests;

/// <summary>One run of the command line.</summary>
internal sealed record Tool(int ExitCode, string Output, string Errors)
{
    public JsonElement Json => JsonDocument.Parse(Succeeded().Output).RootElement;

    public static Tool RunIn(string folder, params string[] args)
    {
        using StringWriter output = new(),
            errors = new();
        Directory.SetCurrentDirectory(folder);
        int code = CommandLine.Run(args, new Terminal(output, errors));
        Directory.SetCurrentDirectory(AppContext.BaseDirectory);
        return new Tool(code, output.ToString(), errors.ToString());
    }

    /// <summary>The same in a process of its own, which can be killed.</summary>
    public static Process Start(string folder, params string[] args) =>
        Process.Start(
            new ProcessStartInfo("dotnet", [typeof(CommandLine).Assembly.Location, .. args])
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;

    /// <summary>Splits a line as a shell would, minding double quotes.</summary>
    public static string[] Words(string line) =>
        [
            .. line.Split('"')
                .SelectMany((part, i) => i % 2 == 1 ? [part] : part.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
        ];

    public Tool Succeeded()
    {
        Assert.True(ExitCode == 0, Errors);
        return this;
    }
}
