using System.Text.Json;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Importers;

/// <summary>One of zdm's survey files: ECSV rows, over defaults that its header holds as JSON.</summary>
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
        table = EcsvTable.Holds(text) ? EcsvTable.Read(Source, text, reading) : throw Foreign("it is not ECSV");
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

    /// <summary>A row's cell, or else the header's value; null where zdm marks it absent.</summary>
    public string? Text(string key, RawRow? row = null)
    {
        static string? Present(string? text) =>
            text is null or "MISSING" || CellText.IsMissing(text) || SurveyColumns.Number(text) == -1 ? null : text;
        int column = Array.IndexOf(table.Header.Cells, key);
        return Present(column < 0 ? null : (row ?? table.Rows.FirstOrDefault(new RawRow(0, [])))[column])
            ?? Present(header.GetValueOrDefault(key));
    }

    public double? Number(string key, RawRow? row = null) =>
        Text(key, row) is not { } text
            ? null
            : SurveyColumns.Number(text)
                ?? throw new InputException(
                    $"{Source.Path}{(row is null ? "" : $", line {row.Value.Line}")}: {key} is {text.Quoted()}, which is not "
                        + "a number. Correct it."
                );

    /// <summary>
    /// The distinct values of a quantity that should describe the whole survey, and their median over the rows.
    /// </summary>
    public (double Median, int Distinct)? Typical(string key)
    {
        double[] values = [.. Rows.Select(row => Number(key, row)).DefaultIfEmpty(Number(key)).OfType<double>().Order()];
        return values.Length == 0
            ? null
            : ((values[(values.Length - 1) / 2] + values[values.Length / 2]) / 2, values.Distinct().Count());
    }

    public double Required(string key) =>
        Typical(key)?.Median is > 0 and var value
            ? value
            : throw Source.Refusal($"it has no positive {key}, in a column or in its header. Add one.");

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
