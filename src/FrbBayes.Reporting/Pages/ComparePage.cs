using FrbBayes.Inference.Fitting;

namespace FrbBayes.Reporting.Pages;

/// <summary>A comparison: a row for each prior or model.</summary>
internal static class ComparePage
{
    public static Page Of(CompareResult result) =>
        new(
            $"Priors and models compared on {Page.DataOf(result)}",
            result.Verdict,
            [Estimates(result), Evidence(result), .. Widths(result)],
            [.. result.Models.Select(model => new NamedPriors(model.Name, model.Priors))]
        );

    private static TextTable Estimates(CompareResult result)
    {
        Parameter rate = result.Models[0].Model.Parameters.Rate;
        string[] names = [.. result.Models.SelectMany(model => model.Parameters.Keys).Distinct()];
        Precision[] precisions =
        [
            .. names.Select(name => new Precision(
                result.Models.Select(model => model.Parameters.GetValueOrDefault(name)?.Interval)
            )),
        ];
        IEnumerable<string> Cells(ComparedModel model, int i) =>
            [
                model.Parameters.GetValueOrDefault(names[i]) is { } own ? precisions[i].Show(own.Median, own.Interval)
                : model.Priors.TryGetValue(names[i], out string? value) ? $"= {value}"
                : "",
                model != result.Models[0] && model.Shifts.TryGetValue(names[i], out double shift) ? shift.Signed(1) : "",
            ];
        return new TextTable(
            $"Posterior medians and {result.Level.Percent()} intervals",
            ["model", .. names.SelectMany(name => (string[])[name, $"{name}\nshift"])],
            [
                .. result.Models.Select(model =>
                    (string[])[model.Name, .. Enumerable.Range(0, names.Length).SelectMany(i => Cells(model, i))]
                ),
            ],
            $"{rate.Name}: {rate.Meaning}",
            "A shift is how far a median lies from the first model's, in that model's posterior standard deviations. The "
                + "rate's is measured in its logarithm."
        ).WithoutEmptyColumns();
    }

    private static TextTable Evidence(CompareResult result)
    {
        static string WithError(double? value, double? error, int places) =>
            value is null
                ? Prose.Absent
                : value.Value.Decimals(places)
                    + (error is null ? "" : $" ± {Math.Max(error.Value, Math.Pow(10, -places)).Decimals(places)}");
        return new TextTable(
            "Evidence, and how well each model predicts data left out",
            ["model", "ln evidence", "ln Bayes factor\nover the first", "predictive\nscore", "score gained\nover the first"],
            [
                .. result.Models.Select(
                    (model, i) =>
                        new[]
                        {
                            model.Name,
                            WithError(model.LogEvidence, model.LogEvidenceError, 3),
                            i == 0 ? "" : model.LogBayesFactor?.Signed(2) ?? Prose.Absent,
                            WithError(model.ElpdLoo, model.ElpdLooSe, 1),
                            i == 0 ? "" : WithError(model.ElpdDifference, model.ElpdDifferenceSe, 1),
                        }
                ),
            ],
            "Higher is better. The score is the sum, over the groups, of the log probability of each given the others."
        ).WithoutEmptyColumns();
    }

    private static TextTable[] Widths(CompareResult result)
    {
        string[][] rows =
        [
            .. result.Models.SelectMany(model =>
                model.WidthSensitivities.Select(
                    (width, i) =>
                        new[]
                        {
                            i == 0 ? model.Name : "",
                            $"{width.Parameter} in {width.Model}",
                            width.Half?.Signed(2) ?? Prose.Absent,
                            width.Twice?.Signed(2) ?? Prose.Absent,
                        }
                )
            ),
        ];
        return rows.Length == 0
            ? []
            :
            [
                new(
                    "How each ln Bayes factor would move with the width of a flat prior",
                    ["model", "prior of", "half as wide", "twice as wide"],
                    rows
                )
                {
                    NameColumns = 2,
                },
            ];
    }
}
