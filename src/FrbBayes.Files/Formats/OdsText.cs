using System.Xml;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>The text in the cells of an ods workbook, and the styles that change what it says.</summary>
internal sealed class OdsText(SourceFile file, XmlReader xml)
{
    private const string Style = OdsFormat.Odf + "style:1.0";
    private const string Text = OdsFormat.Odf + "text:1.0";
    private readonly Dictionary<string, TextStyle> styles = [];
    private readonly char[] block = new char[256];
    private long charactersLeft = Limits.TableBytes;

    /// <summary>Takes the text-properties element of the style with this name.</summary>
    public void SeeStyle(string name)
    {
        // The position is a word or a percentage, and then a size.
        TextStyle position = xml.GetAttribute("text-position", Style)?.Split(' ')[0] switch
        {
            null or "0%" => TextStyle.Plain,
            "sub" or ['-', ..] => TextStyle.Lowered,
            _ => TextStyle.Raised,
        };
        string? line = xml.GetAttribute("text-line-through-style", Style) ?? xml.GetAttribute("text-line-through-type", Style);
        bool isStruck = line is not (null or "none");
        styles[name] = isStruck ? position | TextStyle.Struck : position;
    }

    public TextStyle StyleNamed(string? name) => styles.GetValueOrDefault(name ?? "");

    /// <summary>Paragraphs and runs of spaces are elements, and a comment on the cell is not part of it.</summary>
    public StyledText ReadCell()
    {
        var runs = new List<TextRun>();
        var open = new Stack<TextStyle>([TextStyle.Plain]);
        int depth = xml.Depth;
        long limit = Math.Max(charactersLeft - Limits.LineLength, 0);
        bool isEmpty = xml.IsEmptyElement;
        bool isInParagraph = false;
        void Add(string text)
        {
            runs.Add(new TextRun(text, open.Peek()));
            charactersLeft -= text.Length;
            if (charactersLeft < limit)
            {
                throw file.Refusal(
                    $"the text in this {OdsFormat.Name} is past the limit for a table. Leave out what is not needed."
                );
            }
        }

        while (!isEmpty && xml.Read() && xml.Depth > depth)
        {
            if (xml.Depth == depth + 1)
                isInParagraph = xml is { NodeType: XmlNodeType.Element, LocalName: "p" };
            if (!isInParagraph)
                continue;
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "p" or "line-break" })
                Add("\n");
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "s" or "tab" })
                Add(" ");
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "span", IsEmptyElement: false })
                open.Push(open.Peek() | StyleNamed(xml.GetAttribute("style-name", Text)));
            else if (xml is { NodeType: XmlNodeType.EndElement, LocalName: "span" })
                open.Pop();
            while (xml.HasValue && xml.ReadValueChunk(block, 0, block.Length) is > 0 and var read)
                Add(new string(block, 0, read));
        }

        return StyledText.Of(runs);
    }
}
