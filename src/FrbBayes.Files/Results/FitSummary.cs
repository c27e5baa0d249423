using System.Text.Json;

namespace FrbBayes.Files.Results;

/// <summary>What a fit's summary.json says of how it was made. Every version has written these fields.</summary>
internal sealed class FitSummary
{
    public FitSummary(JsonElement json)
    {
        Settings = new AnalysisSettings
        {
            Seed = json.GetProperty("seed").GetInt64(),
            Level = json.GetProperty("level").GetDouble(),
            Pivot = json.GetProperty("pivot").GetDouble(),
            Sampler = PosteriorMethod.None,
        };
        if (json.GetProperty("posterior") is { ValueKind: JsonValueKind.Object } posterior)
        {
            Settings = Settings with
            {
                Sampler = Enum.TryParse(Text(posterior, "sampler"), ignoreCase: true, out PosteriorMethod own) ? own : default,
                Chains = posterior.GetProperty("chains").GetInt32(),
                Draws = posterior.GetProperty("draws_per_chain").GetInt32(),
            };
        }

        JsonElement data = json.GetProperty("data");
        Rows = data.GetProperty("surveys").GetInt32();
        Bursts = data.GetProperty("bursts").GetInt64();
        Inputs = [.. json.GetProperty("inputs").EnumerateArray().Select(f => new InputFile(Text(f, "name"), Text(f, "sha256")))];
        IEnumerable<JsonElement> warnings = json.GetProperty("warnings").EnumerateArray();
        Warnings = [.. warnings.Select(warning => new Warning(Text(warning, "code"), Text(warning, "message")))];
        Priors = json.GetProperty("priors").EnumerateObject().ToDictionary(prior => prior.Name, prior => $"{prior.Value}");
        Maximum = MaximumOf(json.GetProperty("mle"));
    }

    public AnalysisSettings Settings { get; }

    public int Rows { get; }

    public long Bursts { get; }

    public IReadOnlyList<InputFile> Inputs { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    public IReadOnlyDictionary<string, string> Priors { get; }

    /// <summary>Null if some parameter has no estimate.</summary>
    public Checkpoint? Maximum { get; }

    /// <summary>The priors as statements. The range that a prior was cut to is the model's, which cuts it again.</summary>
    public IEnumerable<string> PriorLines => Priors.Select(prior => $"{prior.Key} = {prior.Value.Split(" on ")[0]}");

    private static string Text(JsonElement json, string field) => $"{json.GetProperty(field)}";

    private static Checkpoint? MaximumOf(JsonElement mle)
    {
        static double Number(JsonElement json) => json.ValueKind == JsonValueKind.Number ? json.GetDouble() : double.NaN;
        var point = new Checkpoint(
            mle.GetProperty("parameters")
                .EnumerateObject()
                .ToDictionary(parameter => parameter.Name, parameter => Number(parameter.Value.GetProperty("estimate"))),
            Number(mle.GetProperty("log_likelihood"))
        );
        return point.Values.Values.Append(point.LogLikelihood).All(double.IsFinite) ? point : null;
    }
}
