using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Sky.Likelihoods;

namespace FrbBayes.Sky.Findings;

/// <summary>
/// Refits without each burst. In a large data set only the brightest and faintest are tried, since flux is what gives leverage.
/// </summary>
internal static class InfluentialBursts
{
    private const int Reported = 5;

    public static BurstInfluence[] Find(RateModel model, MaximumLikelihood fit, IReadOnlyList<Survey> surveys, int threads)
    {
        Parameter[] estimated = [.. model.Parameters.Free.Where(parameter => fit.StandardError(parameter) is not null)];
        if (estimated.Length == 0)
            return [];

        (Survey Survey, Burst Burst, int Place)[] all =
        [
            .. surveys
                .SelectMany(survey => survey.Bursts.Select((burst, place) => (Survey: survey, Burst: burst, place)))
                .OrderBy(found => found.Burst.LogCorrectedFluxIn(found.Survey.Beam)),
        ];
        int each = Math.Clamp(20_000 / (all.Length + surveys.Count), Reported, 100);
        (Survey Survey, Burst Burst, int Place)[] tried = all.Length <= 2 * each ? all : [.. all[..each], .. all[^each..]];
        return
        [
            .. Workers
                .Map(tried.Length, threads, i =>
                {
                    (Survey own, Burst burst, int place) = tried[i];
                    Survey reduced = own with { Bursts = [.. own.Bursts.Where((_, other) => other != place)] };
                    var refit = new MaximumLikelihood(
                        model.ProblemOf([.. surveys.Select(survey => ReferenceEquals(survey, own) ? reduced : survey)])
                    );
                    double Shift(Parameter p) => (refit.Theta[p.Index] - fit.Theta[p.Index]) / fit.StandardError(p)!.Value;
                    return
                        estimated.Where(p => refit.StandardError(p) is not null).MaxBy(p => Math.Abs(Shift(p))) is not { } moved
                        ? null
                        : new BurstInfluence
                        {
                            Survey = own.Name,
                            Name = burst.Name,
                            Flux = burst.Flux,
                            Parameter = moved.Name,
                            Shift = Shift(moved),
                            EstimateWithout = moved.Natural(refit.Theta[moved.Index]),
                        };
                })
                .OfType<BurstInfluence>()
                .OrderByDescending(influence => Math.Abs(influence.Shift))
                .Take(Reported),
        ];
    }

    /// <summary>A table of the bursts, and a sentence on the first.</summary>
    public static DerivedResult Show(BurstInfluence[] bursts, Dataset data)
    {
        static string[] Row(BurstInfluence burst) =>
            [
                burst.Survey,
                burst.Name ?? "",
                burst.Flux.Plain(),
                $"{burst.Parameter} = {burst.EstimateWithout.Show()}",
                burst.Shift.Signed(2),
            ];
        BurstInfluence first = bursts[0];
        string sentence =
            $"The most influential burst is {first.Name ?? "the one"} of {first.Flux.Plain()} {data.UnitLabel} in "
            + $"{first.Survey}: without it the estimate of {first.Parameter} is {first.EstimateWithout.Show()} "
            + $"({first.Shift.Signed(1)} standard errors).";
        return new DerivedResult(bursts)
        {
            Sentences = [sentence],
            Table = new DerivedTable(
                "The bursts that move the maximum-likelihood fit most",
                ["survey", "burst", $"{data.Quantity} ({data.UnitLabel})", "without it", "shift in\nstandard errors"],
                [.. bursts.Select(Row)]
            ),
        };
    }
}
