using System.CommandLine;
using FrbBayes.Cli.Options;
using FrbBayes.Cli.Output;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Cli.Commands;

/// <summary>One run of the tool: what was typed, and where its output goes.</summary>
internal sealed record Invocation(ParseResult Parsed, Terminal Terminal);

/// <summary>A command with examples for its help, the first of which also stands in the tool's.</summary>
internal abstract class Subcommand : GroupedCommand
{
    // For a program that runs the command, and wants both the prose and the numbers.
    private readonly Option<string?> jsonFile = new("--json-file") { Hidden = true };

    protected Subcommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        Add(Heading.Output, Json, jsonFile);
    }

    public string[] Examples { get; }

    protected Option<bool> Json { get; } = Flag.Switch("--json", "Print JSON instead of tables.");

    public abstract void Run(Invocation invocation);

    protected T With<T>(T symbol)
        where T : Symbol
    {
        if (symbol is Option option)
            Options.Add(option);
        if (symbol is Argument argument)
            Arguments.Add(argument);
        return symbol;
    }

    /// <summary>Every command prints its answer through this. Each form is made only if it is wanted.</summary>
    protected void Print(Invocation invocation, Func<string> json, Func<Page> page)
    {
        if (invocation.Parsed.GetValue(Json))
            invocation.Terminal.Out.Write(json());
        else
            invocation.Terminal.Show(page());
        if (invocation.Parsed.GetValue(jsonFile) is { } path)
            File.WriteAllText(path, json());
    }
}
