using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using FrbBayes.Calibration;
using FrbBayes.Files.Sources;
using FrbBayes.Model;

namespace FrbBayes.Files.Results;

/// <summary>
/// Everything but the seed that a calibration's replicates depend on, as text that two runs can be compared by.
/// </summary>
internal static class RunIdentity
{
    public static IReadOnlyDictionary<string, string> Of(Experiment experiment)
    {
        (Dataset data, AnalysisSettings settings) = (experiment.Study.Data, experiment.Study.Settings);
        static string Text(IConvertible? value) => value?.ToString(CultureInfo.InvariantCulture) ?? "default";
        static string Pairs<T>(IEnumerable<KeyValuePair<string, T>> pairs, Func<T, string> text) =>
            string.Join("; ", pairs.Select(pair => $"{pair.Key} = {text(pair.Value)}"));

        // The files' bytes, and what selection, --width-ms and --map made of them.
        IEnumerable<string> content = data
            .Inputs.Select(input => input.Sha256)
            .Concat(
                data.Surveys.Select(survey =>
                    $"{survey.Name}\t{survey.Threshold.Exact()}\t{survey.BurstCount}\t{survey.Bursts.Sum(burst => burst.Flux).Show(10)}"
                )
            )
            .Concat(data.Notes.Where(note => note.Code == Reading.MapCode).Select(note => note.Message));
        return new OrderedDictionary<string, string>
        {
            ["data"] = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', content)))),
            ["priors"] = string.Join(
                " | ",
                experiment.Models.Select(model => Pairs(model.Reported.ByName(p => $"{model.Priors[p.Index]}"), prior => prior))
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
