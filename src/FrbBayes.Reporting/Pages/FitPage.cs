using FrbBayes.Inference.Fitting;

namespace FrbBayes.Reporting.Pages;

/// <summary>A fit: every kind of interval side by side, and whether to believe it.</summary>
internal static class FitPage
{
    public static Page Of(FitResult fit)
    {
        TextTable?[] tables =
        [
            Estimates(fit),
            .. DerivedTables.Of(fit.Derived),
            Rates(fit),
            Tests(fit),
            Multipliers(fit),
            Sampling(fit),
        ];
        string[] answer = [.. Answer(fit), .. Misfit(fit)];
        return new Page($"Fit to {Page.DataOf(fit)}", answer, [.. tables.OfType<TextTable>()], [new("", fit.Priors)]);
    }

    private static Precision PrecisionOf(FitResult fit, string name) =>
        new(fit.Mle.Parameters[name].Wald, fit.Mle.Parameters[name].Profile, fit.Posterior?.Parameters[name].Interval);

    private static IEnumerable<string> Answer(FitResult fit)
    {
        string rateUnit = fit.Model.Parameters.Rate.Meaning;
        string level = fit.Level.Percent();
        IEnumerable<string> derived = fit.Derived.SelectMany(result => result.Sentences);
        if (fit.UpperLimit is { } limit)
        {
            yield return $"Nothing was detected in a known time. With {level} confidence the rate is below "
                + $"{limit.Poisson.Show()} {rateUnit}, for {limit.Assumptions}.";
            foreach (string sentence in derived)
                yield return sentence;
            if (limit.Posterior is not null)
            {
                string doubt = limit.DependsOnLowerBound ? ", which depends on the lower bound of the prior" : "";
                yield return $"The posterior's {level} upper limit is {limit.Posterior.Show()}{doubt}.";
            }

            yield break;
        }

        string? Quote(Parameter parameter)
        {
            if (!fit.Model.Parameters.IsFree(parameter))
                return $"fixed at {fit.Fixed[parameter.Name].Plain()}";
            Precision precision = PrecisionOf(fit, parameter.Name);
            ParameterEstimate mle = fit.Mle.Parameters[parameter.Name];
            return fit.Posterior?.Parameters[parameter.Name] is { } posterior
                    ? precision.Show(posterior.Median, posterior.Interval)
                : mle.Estimate is null ? null
                : precision.Show(mle.Estimate, mle.Profile);
        }

        string rate =
            !fit.Model.Parameters.HasRate ? "The rate is unknown"
            : Quote(fit.Model.Parameters.Rate) is { } a ? $"The rate is {a} {rateUnit}"
            : "The rate has no estimate";
        string basis =
            fit.Model.Parameters.Free.Count == 0 ? ""
            : fit.Posterior is null ? $" (maximum likelihood, {level} profile intervals)"
            : $" (posterior medians, {level} intervals)";
        string Clause((Parameter Parameter, string Phrase) quoted) =>
            $"{quoted.Phrase} {(Quote(quoted.Parameter) is { } value ? $"is {value}" : "has no estimate")}";
        string[] clauses = [rate, .. fit.Model.Parameters.Quoted.Select(Clause)];
        yield return (clauses.Length > 1 ? $"{string.Join(", ", clauses[..^1])}, and {clauses[^1]}" : rate) + $"{basis}.";
        foreach (string sentence in derived)
            yield return sentence;
        if (fit.Posterior?.Converged == false)
        {
            yield return "The sampler has not converged, so do not quote these yet: see the warnings.";
        }
        else if (fit.Posterior?.Modes.Count > 1)
        {
            yield return $"The posterior has {fit.Posterior.Modes.Count} separate modes, which these numbers span: see the "
                + "warnings.";
        }
    }

    private static IEnumerable<string> Misfit(FitResult fit) =>
        fit.Warnings.Any(warning => warning.Code == WarningCodes.Misfit)
            ? ["The model does not fit the data, so these numbers may be wrong: see the warning misfit."]
            : [];

    private static TextTable? Estimates(FitResult fit)
    {
        string[][] rows =
        [
            .. fit.Model.Parameters.Free.Select(parameter =>
            {
                Precision precision = PrecisionOf(fit, parameter.Name);
                ParameterEstimate mle = fit.Mle.Parameters[parameter.Name];
                ParameterSummary? posterior = fit.Posterior?.Parameters[parameter.Name];
                return new[]
                {
                    parameter.Name,
                    precision.Show(mle.Estimate) + (mle.AtBound ? " (bound)" : ""),
                    precision.Show(mle.Wald),
                    mle.ProfileRegions is not { } regions ? precision.Show(mle.Profile)
                    : regions.Count > 3 ? $"{regions.Count} parts in {precision.Show(mle.Profile)}"
                    : string.Join(" and ", regions.Select(part => precision.Show(part))),
                    precision.Show(mle.Bootstrap),
                    precision.Show(posterior?.Median),
                    precision.Show(posterior?.Interval),
                };
            }),
        ];
        IEnumerable<string> meanings = fit.Model.Parameters.Reported.Select(p =>
            $"{p.Name}: {p.Meaning}{(fit.Fixed.TryGetValue(p.Name, out double value) ? $" (fixed at {value.Plain()})" : "")}"
        );
        return new TextTable(
            $"Estimates and {fit.Level.Percent()} intervals",
            ["", "ML\nestimate", "Hessian\n(Wald)", "profile", "bootstrap", "posterior\nmedian", "posterior\ninterval"],
            rows,
            [.. meanings, $"ML: maximum likelihood, at ln L = {fit.Mle.LogLikelihood.Decimals(3)}"]
        ).WithoutEmptyColumns();
    }

    private static TextTable? Rates(FitResult fit) =>
        fit.Rates.Count == 0
            ? null
            : new TextTable(
                $"The rate ({fit.Model.Parameters.UnitOfRatesAbove})",
                [$"above ({fit.FluxUnit})", "ML\nestimate", "Hessian\n(Wald)", "posterior\nmedian", "posterior\ninterval"],
                [
                    .. fit.Rates.Select(rate =>
                    {
                        var precision = new Precision(rate.Wald, rate.Interval);
                        return new[]
                        {
                            rate.Flux.Plain(),
                            precision.Show(rate.Mle),
                            precision.Show(rate.Wald),
                            precision.Show(rate.Median),
                            precision.Show(rate.Interval),
                        };
                    }),
                ]
            ).WithoutEmptyColumns();

    private static TextTable? Tests(FitResult fit) =>
        fit.Mle.Tests.Count == 0
            ? null
            : new TextTable(
                "Likelihood-ratio tests",
                ["", "statistic", "p-value", "verdict"],
                [
                    .. fit.Mle.Tests.Select(test =>
                        new[]
                        {
                            $"{test.Parameter} = {test.Value.Plain()}",
                            test.Statistic.Decimals(2),
                            test.PValue.Show(2),
                            test.PValue < 1 - fit.Level ? "rejected" : "not rejected",
                        }
                    ),
                ]
            );

    private static TextTable? Multipliers(FitResult fit)
    {
        if (fit.Posterior?.Multipliers is not { Count: > 0 } all)
            return null;
        GroupMultiplier[] shown =
            all.Count <= Page.MostRows
                ? [.. all]
                : [.. all.OrderByDescending(group => Math.Abs(Math.Log(group.Mean))).Take(Page.MostRows)];
        return new TextTable(
            "Each group's rate over the common one",
            ["group", "median", "interval"],
            [
                .. shown.Select(group =>
                    new[]
                    {
                        group.Name,
                        group.Median.Decimals(2),
                        $"({group.Interval.Low.Decimals(2)}, {group.Interval.High.Decimals(2)})",
                    }
                ),
            ],
            [.. Page.CutNote(shown.Length, all.Count, "farthest from 1")]
        );
    }

    private static TextTable? Sampling(FitResult fit)
    {
        if (fit.Posterior is not { } posterior)
            return null;
        string[] evidence = posterior.LogEvidence is { } log
            ?
            [
                $"The log evidence is {log.Decimals(3)} ± {Math.Max(posterior.LogEvidenceError ?? 0, 0.001).Decimals(3)}, by "
                    + $"{(posterior.EvidenceMethod == "bridge" ? "bridge sampling" : "quadrature")}.",
            ]
            : [];
        string run = $"{posterior.Chains} × {posterior.DrawsPerChain.Grouped()} draws, seed {posterior.Seed}";
        if (posterior.Source.IsExact)
        {
            return new TextTable(
                $"Posterior: exact, by quadrature{(posterior.Converged ? "" : ", NOT CONVERGED")} ({run})",
                [],
                [],
                evidence
            );
        }

        static string Size(double? draws) => draws is { } known ? ((long)Math.Round(known)).Grouped() : Prose.Absent;
        return new TextTable(
            $"Sampler: {posterior.Sampler}, {(posterior.Converged ? "converged" : "NOT CONVERGED")} ({run}, "
                + $"{Prose.Count(posterior.Divergences, "divergence")})",
            ["", "R-hat", "bulk ESS", "tail ESS"],
            [
                .. posterior.Parameters.Select(pair =>
                    new[]
                    {
                        pair.Key,
                        pair.Value.RHat?.Decimals(3) ?? Prose.Absent,
                        Size(pair.Value.EssBulk),
                        Size(pair.Value.EssTail),
                    }
                ),
            ],
            evidence
        );
    }
}
