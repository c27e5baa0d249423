using System.Text.Json;
using FrbBayes.Files.Formats;
using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;

namespace FrbBayes.Files.Importers;

/// <summary>One of zdm's survey files: ECSV rows, under a header that describes the survey in JSON.</summary>
internal sealed class ZdmFile
{
    private readonly RawTable table;
    private readonly Dictionary<string, string> header = [];

    public ZdmFile(string path, Reading reading)
    {
        Source = reading.Record(SourceFile.Open(path, Limits.TableBytes));
        string text = TextDecoder.Decode(Source, reading);
        InputException Foreign(string why) =>
            Source.Refusal($"it is not one of zdm's survey files: {why}. Give an .ecsv file from zdm/data/Surveys.");
        table = EcsvFormat.Holds(text)
            ? FlagColumns.Apply(EcsvFormat.Read(Source, text, reading))
            : throw Foreign("it is not ECSV");
        try
        {
            using var json = JsonDocument.Parse(
                table.Metadata.GetValueOrDefault("survey_data") ?? throw Foreign("its header has no survey_data"),
                new JsonDocumentOptions { MaxDepth = Limits.Nesting }
            );
            Flatten(json.RootElement);
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException)
        {
            throw Foreign($"its survey_data is not valid JSON ({error.Message.TrimEnd('.')})");
        }
    }

    public SourceFile Source { get; }

    public IReadOnlyList<RawRow> Rows => table.Rows;

    /// <summary>
    /// A row's cell or, without a row, the header's value; failing that the other. Null where zdm marks it absent.
    /// </summary>
    public string? Text(string key, RawRow? row = null)
    {
        string? inHeader = Present(header.GetValueOrDefault(key));
        return row is { } given
            ? Cell(key, given) ?? inHeader
            : inHeader ?? Cell(key, Rows.Count > 0 ? Rows[0] : new RawRow(0, []));
    }

    public double? Number(string key, RawRow? row = null) =>
        Text(key, row) is not { } text
            ? null
            : ColumnText.Number(text)
                ?? throw new InputException(
                    $"{Source.Path}{(row is null ? "" : $", line {row.Value.Line}")}: {key} is {text.Quoted()}, which is not "
                        + "a number. Correct it."
                );

    /// <summary>The values in a column, without those that are absent.</summary>
    public double[] Column(string key) =>
        [.. Rows.Where(row => Cell(key, row) is not null).Select(row => Number(key, row)!.Value)];

    /// <summary>The header's value, unless it is absent or is <paramref name="zdmDefault"/>.</summary>
    public double? InHeader(string key, double? zdmDefault = null) =>
        Present(header.GetValueOrDefault(key)) is not null && Number(key) is var value && value != zdmDefault ? value : null;

    /// <summary>A property of the whole survey. As in zdm, the header's comes first, and then the mean of a column.</summary>
    public double? Field(string key, double? zdmDefault = null)
    {
        if (InHeader(key, zdmDefault) is { } value)
            return value;
        double[] column = Column(key);
        return column.Length == 0 ? Number(key)
            : column.All(cell => cell == column[0]) ? column[0]
            : column.Average();
    }

    public double Required(string key, double? zdmDefault = null) =>
        Field(key, zdmDefault) is > 0 and var value
            ? value
            : throw Source.Refusal($"it has no positive {key}, in a column or in its header. Add one.");

    private static string? Present(string? text) =>
        text is null or "MISSING" || CellText.IsMissing(text) || ColumnText.Number(text) == -1 ? null : text;

    private string? Cell(string key, RawRow row) =>
        Array.IndexOf(table.Header.Cells, key) is >= 0 and var column ? Present(row[column]) : null;

    private void Flatten(JsonElement element)
    {
        foreach (JsonProperty property in element.EnumerateObject())
        {
            if (property.Value.ValueKind == JsonValueKind.Object)
                Flatten(property.Value);
            else
                header[property.Name] = property.Value.ToString();
        }
    }
}
