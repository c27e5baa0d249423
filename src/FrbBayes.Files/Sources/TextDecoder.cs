using System.Text;
using System.Text.Unicode;

namespace FrbBayes.Files.Sources;

/// <summary>Turns a file into text with line feeds, whatever its encoding and line ends.</summary>
internal static class TextDecoder
{
    public static string Decode(SourceFile file, Reading? reading = null)
    {
        string text = WithAnyLines(file, reading);
        text = text.Replace("\r\r\n", "\n").ReplaceLineEndings("\n");
        if (text.Contains('\0'))
            throw file.Refusal("this is not a text file. Save it as plain text or, if it is a table, as CSV or .xlsx.");

        int number = 0;
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
        {
            if (++number > Limits.Rows + Limits.LinesBeforeHeader)
            {
                throw file.Refusal(
                    $"it has more than the limit of {Limits.Rows.Grouped()} rows. Leave out the rows that are not needed."
                );
            }

            if (line.Length > Limits.LineLength)
            {
                throw new InputException(
                    $"{file.Path}, line {number}: it is longer than the limit of {Limits.LineLength.Grouped()} "
                        + "characters. Put each burst on a row of its own."
                );
            }
        }

        return text;
    }

    /// <summary>The text with its own line ends, and no limit on its lines.</summary>
    public static string WithAnyLines(SourceFile file, Reading? reading)
    {
        Encoding? encoding = Detect(file.Bytes);
        if (encoding is null)
        {
            reading?.NoteOnce(
                "encoding",
                file.Path,
                "not UTF-8, and read as Windows-1252. If a name looks wrong, save it as UTF-8."
            );
            encoding = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        }

        // Byte-order marks also turn up inside files that were joined, and DOS ends a file with Ctrl-Z.
        return encoding.GetString(file.Bytes).Replace("\uFEFF", "").Replace("\u200B", "").TrimEnd('\x1A', '\0');
    }

    /// <summary>Enough of a file to tell its format by.</summary>
    public static string Start(SourceFile file)
    {
        ReadOnlySpan<byte> start = file.Bytes.AsSpan(0, Math.Min(file.Bytes.Length, 8192));
        return (Detect(start) ?? Encoding.UTF8).GetString(start).TrimStart('\uFEFF');
    }

    private static Encoding? Detect(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
        };
}
