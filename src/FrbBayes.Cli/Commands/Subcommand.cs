using System.CommandLine;
using FrbBayes.Cli.Options;
using FrbBayes.Cli.Output;

namespace FrbBayes.Cli.Commands;

/// <summary>One run of the tool: what was typed, and where its output goes.</summary>
internal sealed record Invocation(ParseResult Parsed, Terminal Terminal);

/// <summary>A command with examples for its help, the first of which also stands in the tool's.</summary>
internal abstract class Subcommand : Command
{
    protected Subcommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        Options.Add(Json);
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
}
