using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using FrbBayes.Cli.Options;

namespace FrbBayes.Cli.Commands;

/// <summary>What the commands say of themselves: as text for people, and as JSON for the Python package.</summary>
internal static partial class Help
{
    private const int NameWidth = 30;
    private const int LineWidth = 120;

    public static void Write(Subcommand command, TextWriter output)
    {
        static string Usage(Argument argument)
        {
            string name = $"<{argument.Name}>{(argument.Arity.MaximumNumberOfValues > 1 ? "..." : "")}";
            return argument.Arity.MinimumNumberOfValues == 0 ? $"[{name}]" : name;
        }

        output.WriteLine($"Description:\n  {command.Description}\n");
        output.WriteLine($"Usage:\n  frbbayes {command.Name} {string.Join(' ', command.Arguments.Select(Usage))} [options]\n");
        WriteSection("Arguments", command.Arguments.Select(argument => ($"<{argument.Name}>", argument.Description)), output);
        foreach (IGrouping<Heading, Option> group in command.Groups)
        {
            WriteSection(
                $"{group.Key}",
                group.Select(option => (
                    option.HelpName is { } value ? $"{option.Name} <{value}>" : option.Name,
                    (string?)(option.Description + (option.Required ? " Required." : ""))
                )),
                output
            );
        }
    }

    /// <summary>Each command's options, a line each: its name in Python, heading, type, value and description.</summary>
    public static string Describe(IEnumerable<Subcommand> commands)
    {
        static string InPython(string text) => OptionName().Replace(text, option => option.Value[2..].Replace('-', '_'));
        static string Line(Option option, Heading heading)
        {
            Type type = Nullable.GetUnderlyingType(option.ValueType) ?? option.ValueType;
            string[] fields = [option.Name, $"{heading}", type.Name, option.HelpName ?? "", option.Description ?? ""];
            IEnumerable<JsonEncodedText> encoded = fields.Select(field =>
                JsonEncodedText.Encode(InPython(field), JavaScriptEncoder.UnsafeRelaxedJsonEscaping)
            );
            return $"    [\"{string.Join("\", \"", encoded)}\"]";
        }

        static IEnumerable<string> Lines(Subcommand command) =>
            from options in command.Groups
            from option in options
            where option.Name != "--json"
            select Line(option, options.Key);
        IEnumerable<string> lists = commands.Select(each => $"  \"{each.Name}\": [\n{string.Join(",\n", Lines(each))}\n  ]");
        return $"{{\n{string.Join(",\n", lists)}\n}}\n";
    }

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex OptionName();

    private static void WriteSection(string heading, IEnumerable<(string Name, string? Description)> rows, TextWriter output)
    {
        string indent = new(' ', NameWidth);
        output.WriteLine($"{heading}:");
        foreach ((string name, string? description) in rows)
        {
            string line = $"  {name} ";
            foreach ((int place, string word) in (description ?? "").Split(' ').Index())
            {
                if (place == 0 ? line.Length > NameWidth : line.Length + 1 + word.Length > LineWidth)
                {
                    output.WriteLine(line.TrimEnd());
                    line = indent;
                }

                line = $"{line.PadRight(NameWidth)} {word}";
            }

            output.WriteLine(line);
        }

        output.WriteLine();
    }
}
