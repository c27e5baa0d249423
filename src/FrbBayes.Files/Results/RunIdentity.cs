using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using FrbBayes.Analyses.Calibrate;
using FrbBayes.Files.Sources;
using FrbBayes.Modelling;

namespace FrbBayes.Files.Results;

/// <summary>
/// Everything but the seed that a calibration's replicates depend on, as text that two runs can be compared by.
/// </summary>
internal static class RunIdentity
{
    public static IReadOnlyDictionary<string, string> Of(Experiment experiment)
    {
        Observations data = experiment.Study.Data;
        AnalysisSettings settings = experiment.Study.Settings;
        static string Text(IConvertible? value) => value?.ToString(CultureInfo.InvariantCulture) ?? "default";
        static string Pairs<T>(IEnumerable<KeyValuePair<string, T>> pairs, Func<T, string> text) =>
            string.Join("; ", pairs.Select(pair => $"{pair.Key} = {text(pair.Value)}"));

        // The files' bytes, and what selection, --width-ms and --map made of them.
        string[] content =
        [
            .. data.Provenance.Inputs.Select(input => input.Sha256),
            .. data.Fingerprint(),
            .. data.Provenance.Notes.Where(note => note.Code == Reading.MapCode).Select(note => note.Message),
        ];
        return new OrderedDictionary<string, string>
        {
            ["data"] = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', content)))),
            ["priors"] = string.Join(
                " | ",
                experiment.Models.Select(model =>
                    Pairs(model.Parameters.Reported.ByName(p => $"{model.Parameters.PriorOf(p)}"), prior => prior)
                )
            ),
            ["--sbc"] = Text(experiment is RankExperiment),
            ["--truth"] = Pairs(settings.Truth.OrderBy(pair => pair.Key, StringComparer.Ordinal), Prose.Exact),
            ["--replicates"] = Text(settings.Replicates),
            ["--sampler"] = Text(settings.Sampler),
            ["--chains"] = Text(settings.Chains),
            ["--draws"] = Text(settings.Draws),
            ["--warmup"] = Text(settings.Warmup),
            ["--target-accept"] = Text(settings.TargetAcceptance),
            ["--bootstrap"] = Text(settings.BootstrapDraws),
            ["--level"] = Text(settings.Level),
            ["--pivot"] = Text(settings.Pivot),
            ["--flux-error"] = Text(settings.SimulatedFluxError),
        };
    }
}
