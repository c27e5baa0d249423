using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using FrbBayes.Analyses.Calibrate;

namespace FrbBayes.Files.Results;

/// <summary>Results as JSON: snake-case names, intervals as pairs, and null for whatever is not a finite number.</summary>
internal static class ResultJson
{
    /// <summary>For results and manifests.</summary>
    public static JsonContracts Indented { get; } = new(Options(indented: true));

    /// <summary>For a journal's lines.</summary>
    public static JsonContracts Compact { get; } = new(Options(indented: false));

    public static string Write(object result) => JsonSerializer.Serialize(result, result.GetType(), Indented) + "\n";

    private static JsonSerializerOptions Options(bool indented) =>
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            WriteIndented = indented,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
            DefaultIgnoreCondition = indented ? JsonIgnoreCondition.Never : JsonIgnoreCondition.WhenWritingNull,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            Converters = { new FiniteOrNull(), new IntervalAsPair() },
        };

    private static void WriteNumber(Utf8JsonWriter writer, double value)
    {
        if (double.IsFinite(value))
            writer.WriteNumberValue(value);
        else
            writer.WriteNullValue();
    }

    private sealed class FiniteOrNull : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
            WriteNumber(writer, value);
    }

    private sealed class IntervalAsPair : JsonConverter<Interval>
    {
        public override Interval Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            static double End(ref Utf8JsonReader reader, double open) =>
                reader.Read() && reader.TokenType == JsonTokenType.Null ? open : reader.GetDouble();
            var interval = new Interval(End(ref reader, double.NegativeInfinity), End(ref reader, double.PositiveInfinity));
            reader.Read();
            return interval;
        }

        public override void Write(Utf8JsonWriter writer, Interval value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            WriteNumber(writer, value.Low);
            WriteNumber(writer, value.High);
            writer.WriteEndArray();
        }
    }
}

[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(FitResult))]
[JsonSerializable(typeof(CompareResult))]
[JsonSerializable(typeof(CheckResult))]
[JsonSerializable(typeof(PlanResult))]
[JsonSerializable(typeof(EvaluationResult))]
[JsonSerializable(typeof(RedshiftResult))]
[JsonSerializable(typeof(SimulationResult))]
[JsonSerializable(typeof(CoverageResult))]
[JsonSerializable(typeof(RankResult))]
[JsonSerializable(typeof(ImportResult))]
[JsonSerializable(typeof(RunManifest))]
[JsonSerializable(typeof(FitRecord))]
[JsonSerializable(typeof(Replicate))]
internal sealed partial class JsonContracts : JsonSerializerContext;
