using System.Text;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>Finds, for each sheet of an xls workbook in turn, the cells with raised, lowered or struck-out parts.</summary>
internal static class XlsStyledCells
{
    private const int SharedStrings = 0xFC;
    private const int SharedStringCell = 0xFD;

    public static List<List<(CellPlace Place, StyledText Text)>> In(SourceFile file)
    {
        IEnumerable<XlsRecord> records = XlsRecord.AllIn(file);
        List<TextStyle> fonts = XlsRecord.FontStyles(records);
        var shared = new Dictionary<int, StyledText>();
        var sheets = new List<List<(CellPlace, StyledText)>>();
        foreach (XlsRecord record in records)
        {
            if (record.Type == SharedStrings && fonts.Exists(font => font != TextStyle.Plain))
                shared = new StringTable(record, fonts).Read();
            else if (record.StartsSheet)
                sheets.Add([]);
            else if (record.Type == SharedStringCell && shared.TryGetValue(record.Long(6), out StyledText? text))
                sheets.LastOrDefault()?.Add((record.Place, text));
        }

        return sheets;
    }

    /// <summary>The shared strings ([MS-XLS] 2.5.293), which run on from one record into the next.</summary>
    private sealed class StringTable(XlsRecord record, List<TextStyle> fonts)
    {
        private const int IsWide = 1;
        private const int HasReadingAid = 4;
        private const int HasRuns = 8;
        private int offset = 4;

        /// <summary>Those that are not plain, by their numbers.</summary>
        public Dictionary<int, StyledText> Read()
        {
            var styled = new Dictionary<int, StyledText>();
            int count = Number(4);
            for (int i = 0; i < count && (offset < record.Length || record.IsContinued); i++)
            {
                List<TextRun> runs = NextString();
                if (runs.Exists(run => run.Style != TextStyle.Plain))
                    styled[i] = StyledText.Of(runs);
            }

            return styled;
        }

        private List<TextRun> NextString()
        {
            int length = Number(2);
            int flags = Number(1);
            int changes = (flags & HasRuns) != 0 ? Number(2) : 0;
            int aidBytes = (flags & HasReadingAid) != 0 ? Number(4) : 0;
            string text = Characters(length, flags);

            // Each change gives the character at which a font starts.
            var runs = new List<TextRun>();
            int start = 0;
            TextStyle style = TextStyle.Plain;
            for (int i = 0; i < changes; i++)
            {
                int end = Math.Clamp(Number(2), start, length);
                runs.Add(new TextRun(text[start..end], style));
                start = end;
                style = fonts.ElementAtOrDefault(Number(2));
            }

            runs.Add(new TextRun(text[start..], style));
            for (int i = 0; i < aidBytes; i++)
                Number(1);
            return runs;
        }

        // Where characters go on in a new record, it first says again how wide they are.
        private string Characters(int length, int flags)
        {
            var text = new StringBuilder();
            while (text.Length < length)
            {
                if (offset >= record.Length)
                    flags = Number(1);
                text.Append((char)Number((flags & IsWide) != 0 ? 2 : 1));
            }

            return text.ToString();
        }

        private int Number(int bytes)
        {
            int value = 0;
            for (int i = 0; i < bytes; i++)
            {
                if (offset >= record.Length)
                {
                    record = record.IsContinued ? record.Next : throw new InvalidDataException("its text is cut short");
                    offset = 0;
                }

                value |= record.Byte(offset++) << (8 * i);
            }

            return value;
        }
    }
}
