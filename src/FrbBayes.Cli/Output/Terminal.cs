using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using FrbBayes.Reporting.Pages;
using Spectre.Console;

namespace FrbBayes.Cli.Output;

/// <summary>
/// Results go to standard output and all else to standard error, with colour and wrapping only at a terminal. No text is read as
/// markup.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool outputIsTerminal = false, bool errorIsTerminal = false)
{
    private const int ColumnGap = 2;
    private static readonly Style Bold = new(decoration: Decoration.Bold);

    public TextWriter Out => output;

    public void Show(Page page)
    {
        IAnsiConsole console = Open(output, outputIsTerminal);
        void Line(string text, Style? style = null, int indent = 0)
        {
            if (outputIsTerminal)
                console.Write(new Padder(new Text(text.Visible(), style ?? Style.Plain), new Padding(indent, 0, 0, 0)));
            else
                output.WriteLine(new string(' ', indent) + text.Visible());
        }

        Line(page.Title, Bold);
        foreach (TextTable table in page.Tables)
        {
            output.WriteLine();
            Line(table.Caption, Bold);
            foreach (TextTable part in table.Rows.Count > 0 ? table.SplitToFit(console.Profile.Width, ColumnGap) : [])
                Write(part, console);
            foreach (string note in table.Notes)
                Line(note, indent: 2);
        }

        if (page.Answer.Count > 0)
            output.WriteLine();
        foreach (string sentence in page.Answer)
            Line(sentence);
    }

    /// <summary>A page as it is printed into a file.</summary>
    public static string TextOf(Page page)
    {
        using var text = new StringWriter { NewLine = "\n" };
        new Terminal(text, text).Show(page);
        return text.ToString();
    }

    /// <summary>What a command says for itself, between the fields that all the JSON has.</summary>
    public static string Json(JsonObject fields)
    {
        fields.Insert(0, "format", 1);
        fields["warnings"] = new JsonArray();
        fields["note_codes"] = new JsonArray();
        using var text = new MemoryStream();
        var layout = new JsonWriterOptions
        {
            Indented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        };
        using (var writer = new Utf8JsonWriter(text, layout))
            fields.WriteTo(writer);
        return Encoding.UTF8.GetString(text.ToArray()) + "\n";
    }

    /// <summary>Only what puts the numbers in doubt is called a warning. Two codes for one cause share their message.</summary>
    public void Warn(IEnumerable<Warning> warnings)
    {
        foreach (Warning warning in warnings.DistinctBy(warning => warning.Message))
        {
            if (warning.Kind == WarningKind.Doubt)
                Labelled($"warning [{warning.Code}]: ", Color.Yellow, warning.Message);
            else
                Labelled($"note [{warning.Code}]: ", Color.Grey, warning.Message);
        }
    }

    public void Error(string problem) => Labelled("error: ", Color.Red, problem);

    public void Note(string note) => error.WriteLine(note.Visible());

    /// <summary>Does the work, and shows a bar with the time left if it is still going after a moment.</summary>
    public T WithProgress<T>(string label, Func<IProgress<double>?, T> work) =>
        errorIsTerminal ? ProgressBar.Run(() => Open(error, isTerminal: true), label, work) : work(null);

    public void WithProgress(string label, Action<IProgress<double>?> work) => WithProgress(label, progress =>
        {
            work(progress);
            return true;
        });

    private static IAnsiConsole Open(TextWriter writer, bool isTerminal)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = isTerminal ? AnsiSupport.Detect : AnsiSupport.No,
                ColorSystem = isTerminal ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
                Interactive = isTerminal ? InteractionSupport.Yes : InteractionSupport.No,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = isTerminal ? console.Profile.Width : 1000;
        return console;
    }

    private static void Write(TextTable source, IAnsiConsole console)
    {
        var grid = new Grid();
        foreach (int i in Enumerable.Range(0, source.Headers.Count))
        {
            grid.AddColumn(
                new GridColumn
                {
                    Alignment = i < source.NameColumns ? Justify.Left : Justify.Right,
                    Padding = new Padding(ColumnGap, 0, 0, 0),
                }
            );
        }

        // A header of one line sits on the lower of two.
        bool isTall = source.Headers.Any(header => header.Contains('\n'));
        grid.AddRow([
            .. source.Headers.Select(header => new Text(
                isTall && !header.Contains('\n') ? " \n" + header : header,
                new Style(decoration: Decoration.Italic)
            )),
        ]);
        foreach (IReadOnlyList<string> row in source.Rows)
            grid.AddRow([.. row.Select((cell, i) => new Text(cell.Visible(), i == 0 ? new Style(Color.Teal) : Style.Plain))]);
        console.Write(grid);
    }

    private void Labelled(string label, Color colour, string message)
    {
        if (errorIsTerminal)
        {
            Open(error, isTerminal: true)
                .Write(new Paragraph().Append(label, new Style(colour)).Append(message.Visible() + "\n"));
        }
        else
        {
            error.WriteLine(label + message.Visible());
        }
    }
}
