using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using FrbBayes.Files.Arrays;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Formats;

/// <summary>FITS tables, binary and ASCII (FITS Standard 4.0, section 7).</summary>
internal sealed partial class FitsFormat : ITableFormat
{
    public bool HasNamedTables => true;

    public bool Holds(TableSource source) => FitsHeader.Holds(source.File);

    public IEnumerable<RawTable> Read(TableSource source)
    {
        List<RawTable> tables =
        [
            .. FitsHeader.AllIn(source.File).Where(header => header.Kind is "BINTABLE" or "TABLE").Select(ReadTable),
        ];
        return tables.Count > 0
            ? tables
            : throw source.File.Refusal("this FITS file holds no table. Check that it is the right file.");
    }

    private static RawTable ReadTable(FitsHeader header, int index)
    {
        if (header.Text("ZTABLE") == "T")
            throw header.File.Refusal("its FITS table is tile-compressed. Unpack it with funpack.");
        if (header.Shape is not [var width, var length])
            throw header.Damage("a table's NAXIS is not 2");
        if (header.DataStart + width * length > header.File.Bytes.Length)
            throw header.Damage("it ends before its table does");

        var fields = new Field[header.Whole("TFIELDS", 0, 999)];
        RawTable.EnforceSize(header.File, fields.Length, length);
        for (int i = 0; i < fields.Length; i++)
        {
            fields[i] = new Field(header, i + 1, i == 0 ? 0 : fields[i - 1].End);
            if (fields[i].End > width)
                throw header.Damage($"column {i + 1} runs past the end of its rows");
        }

        var rows = new List<RawRow>();
        long characters = 0;
        for (int row = 0; row < length; row++)
        {
            int start = (int)(header.DataStart + row * width);
            var cells = new string[fields.Length];
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = fields[i].Cell(start);
                characters += cells[i].Length;
                if (characters > Limits.TableBytes)
                    throw RawTable.TooLarge(header.File);
            }

            rows.Add(new RawRow(row + 1, cells));
        }

        string[] Keywords(string stem) => [.. fields.Select((_, i) => RawTable.Tidy(header.Text($"{stem}{i + 1}") ?? ""))];
        string title = header.Text("EXTNAME") ?? $"table {index + 1}";
        return RawTable.Typed(header.File, title, Keywords("TTYPE"), Keywords("TUNIT"), rows) with
        {
            Declared =
            [
                .. fields.Select((field, i) => FitsTimes.Declare(header, i + 1) with { IsSinglePrecision = field.IsSingle }),
            ],
        };
    }

    [GeneratedRegex("^(?<repeat>[0-9]{0,9})(?<heap>[PQ]?)(?<type>[LXBIJKAEDCM])")]
    private static partial Regex BinaryForm();

    [GeneratedRegex(@"^(?<type>[AIFED])(?<width>[0-9]{1,9})(\.(?<decimals>[0-9]{1,2}))?")]
    private static partial Regex AsciiForm();

    private sealed class Field
    {
        private readonly FitsHeader header;
        private readonly long offset;
        private readonly char type;
        private readonly int repeat;
        private readonly int impliedDecimals;
        private readonly int pointerSize;
        private readonly double scale;
        private readonly double zero;
        private readonly string? noValue;
        private readonly bool isAscii;

        public Field(FitsHeader header, int number, long endOfPrevious)
        {
            this.header = header;
            isAscii = header.Kind == "TABLE";
            string text = header.Text($"TFORM{number}") ?? "";
            Match form = (isAscii ? AsciiForm() : BinaryForm()).Match(text);
            if (!form.Success)
                throw header.Damage($"TFORM{number} is {text.Quoted()}, which is no column format");
            int Part(string name, int absent) =>
                form.Groups[name].Length > 0 ? int.Parse(form.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : absent;

            type = form.Groups["type"].Value[0];
            repeat = Part(isAscii ? "width" : "repeat", 1);
            impliedDecimals = Part("decimals", 0);
            pointerSize = form.Groups["heap"].Value switch
            {
                "P" => 4,
                "Q" => 8,
                _ => 0,
            };
            scale = header.Real($"TSCAL{number}") ?? 1;
            zero = header.Real($"TZERO{number}") ?? 0;
            noValue = header.Text($"TNULL{number}");
            offset = isAscii ? header.Whole($"TBCOL{number}", 1, int.MaxValue) - 1 : endOfPrevious;
            End =
                offset
                + (
                    isAscii ? repeat
                    : pointerSize > 0 ? 2L * pointerSize * repeat
                    : Bytes(repeat)
                );
        }

        public long End { get; }

        public bool IsSingle => !isAscii && type == 'E' && zero == 0;

        private NumberType Number =>
            type switch
            {
                'I' => new('i', 2, true),
                'J' => new('i', 4, true),
                'K' => new('i', 8, true),
                'E' => new('f', 4, true),
                'D' => new('f', 8, true),
                'C' => new('c', 8, true),
                'M' => new('c', 16, true),
                _ => new('u', 1, true),
            };

        public string Cell(int rowStart)
        {
            ReadOnlySpan<byte> bytes = header.File.Bytes.AsSpan(rowStart + (int)offset, (int)(End - offset));
            if (isAscii)
                return FromAscii(RawTable.Tidy(Encoding.Latin1.GetString(bytes)));
            if (pointerSize > 0 && repeat > 0)
                bytes = InHeap(bytes);
            return type switch
            {
                'A' => BinaryCells.Text(bytes, Encoding.UTF8),
                'L' => BinaryCells.Flags(bytes),
                'X' => Convert.ToHexString(bytes),
                _ => BinaryCells.Numbers(bytes, Number, noValue, scale, zero),
            };
        }

        private long Bytes(long count) => type == 'X' ? (count + 7) / 8 : count * Number.Size;

        // An array of varying length lies after the rows. Its cell holds its length and its place.
        private ReadOnlySpan<byte> InHeap(ReadOnlySpan<byte> pointer)
        {
            var whole = new NumberType('u', pointerSize, true);
            long length = Bytes((long)Math.Min(whole.Read(pointer), int.MaxValue));
            double heap = header.DataStart + Math.Max(header.Real("THEAP") ?? header.ValueCount, 0);
            double start = heap + whole.Read(pointer[pointerSize..]);
            return start + length <= header.File.Bytes.Length
                ? header.File.Bytes.AsSpan((int)start, (int)length)
                : throw header.Damage("an array in its table lies past the end of the file");
        }

        private string FromAscii(string text)
        {
            if (text == noValue)
                return "";
            bool isNumber = double.TryParse(
                text.Replace('D', 'E'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double value
            );
            if (type == 'A' || !isNumber)
                return text;
            return (zero + scale * (text.Contains('.') ? value : value / Math.Pow(10, impliedDecimals))).Exact();
        }
    }
}
