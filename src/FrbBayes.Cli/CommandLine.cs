using System.CommandLine;
using System.CommandLine.Help;
using FrbBayes.Cli.Commands;
using FrbBayes.Cli.Output;

namespace FrbBayes.Cli;

/// <summary>Parses the arguments, runs a command, and turns every failure into a message and an exit code.</summary>
internal static class CommandLine
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    public static int Run(string[] args, Terminal terminal)
    {
        Subcommand[] commands =
        [
            new FitCommand(),
            new CompareCommand(),
            new CheckCommand(),
            new PlanCommand(),
            new RedshiftCommand(),
            new EvaluateCommand(),
            new SimulateCommand(),
            new CalibrateCommand(),
            new ImportCommand(),
            new PriorsCommand(),
        ];
        var root = new Command("frbbayes", "The rate of fast radio bursts, by maximum likelihood and Bayesian inference.")
        {
            new HelpOption(),
            new VersionOption(),
        };
        Array.ForEach(commands, root.Subcommands.Add);

        ParseResult parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        var command = parsed.CommandResult.Command as Subcommand;
        try
        {
            if (parsed.Action is HelpAction)
            {
                if (command is null)
                    parsed.Invoke(new InvocationConfiguration { Output = terminal.Out });
                else
                    Help.Write(command, terminal.Out);
                terminal.Out.WriteLine(
                    "Examples:\n"
                        + string.Join(
                            '\n',
                            (command?.Examples ?? commands.Select(each => each.Examples[0])).Select(example =>
                                "  frbbayes " + example
                            )
                        )
                );
            }
            else if (args is ["--describe"])
            {
                terminal.Out.Write(Help.Describe(commands));
            }
            else if (command is null && args is ["--version"])
            {
                terminal.Out.WriteLine(typeof(CommandLine).Assembly.GetName().Version!.ToString(3));
            }
            else
            {
                RefuseMisuse(parsed, root, args);
                command!.Run(new Invocation(parsed, terminal));
            }

            return Success;
        }
        catch (Exception error)
        {
            foreach (string problem in (error as InputException)?.Problems ?? [Describe(error)])
                terminal.Error(problem);
            return error is InputException or InferenceException ? BadInput : Failure;
        }
    }

    private static string Describe(Exception error) =>
        error is InferenceException or IOException or UnauthorizedAccessException or OutOfMemoryException
            ? error.Message
            : $"{error.GetType().Name}: {error.Message} This is a fault in FrbBayes; please report it with the command and "
                + "the data.";

    private static void RefuseMisuse(ParseResult parsed, Command root, string[] args)
    {
        Command command = parsed.CommandResult.Command;
        if (command == root)
        {
            string[] names = [.. root.Subcommands.Select(each => each.Name)];
            throw new InputException(
                $"{args[0].Quoted()} is not a command.{Spelling.Suggest(args[0], names)} The commands are "
                    + $"{Prose.List(names, names.Length)}."
            );
        }

        // The parser takes an unknown option for a positional argument, which would give a misleading message later.
        IEnumerable<string> loose = command
            .Arguments.SelectMany(argument => parsed.GetResult(argument)?.Tokens ?? [])
            .Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens);
        string[] problems =
        [
            .. loose
                .Where(word => word.StartsWith("--", StringComparison.Ordinal))
                .Select(word =>
                    $"{command.Name} has no option "
                    + $"{word.Quoted()}.{Spelling.Suggest(word.Split('=')[0], command.Options.Select(option => option.Name))}"
                ),
        ];
        problems = problems.Length > 0 ? problems : [.. parsed.Errors.Select(error => error.Message)];
        if (problems.Length > 0)
            throw new InputException([.. problems[..^1], $"{problems[^1]} See frbbayes {command.Name} --help."]);
    }
}
