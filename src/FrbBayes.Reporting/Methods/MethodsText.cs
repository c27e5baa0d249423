using FrbBayes.Inference.Fitting;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Reporting.Methods;

/// <summary>A work to cite: as the text names it, and as a bibliography lists it.</summary>
internal sealed record Reference(string Authors, int Year, string Entry);

/// <summary>A paragraph to paste into a paper, and the works that it cites.</summary>
internal sealed class MethodsText
{
    private static readonly Reference Nuts = new("Hoffman & Gelman", 2014, "Hoffman, M. D., & Gelman, A. 2014, JMLR, 15, 1593");
    private static readonly Reference Hamiltonian = new("Betancourt", 2017, "Betancourt, M. 2017, arXiv:1701.02434");
    private static readonly Reference Metropolis = new(
        "Haario et al.",
        2001,
        "Haario, H., Saksman, E., & Tamminen, J. 2001, Bernoulli, 7, 223"
    );
    private static readonly Reference Jumps = new(
        "Pompe et al.",
        2020,
        "Pompe, E., Holmes, C., & Łatuszyński, K. 2020, Annals of Statistics, 48, 2930"
    );
    private static readonly Reference Diagnostics = new(
        "Vehtari et al.",
        2021,
        "Vehtari, A., Gelman, A., Simpson, D., Carpenter, B., & Bürkner, P.-C. 2021, Bayesian Analysis, 16, 667"
    );
    private static readonly Reference Bridge = new(
        "Meng & Wong",
        1996,
        "Meng, X.-L., & Wong, W. H. 1996, Statistica Sinica, 6, 831"
    );
    private static readonly Reference Ranks = new(
        "Talts et al.",
        2018,
        "Talts, S., Betancourt, M., Simpson, D., Vehtari, A., & Gelman, A. 2018, arXiv:1804.06788"
    );

    private readonly List<string> sentences = [];
    private readonly List<Reference> cited = [];

    public string Paragraph => string.Join(' ', sentences);

    public IEnumerable<string> References => cited.Select(reference => reference.Entry).Distinct().Order(StringComparer.Ordinal);

    public static MethodsText Of(AnalysisResult result, Page page, IModelReport own)
    {
        var text = new MethodsText();
        own.Describe(text, [.. page.Priors.SelectMany(model => model.Priors.Keys)]);
        bool usesPriors = result is not (FitResult { Posterior: null } or SimulationResult);
        if (usesPriors)
        {
            foreach ((string model, IReadOnlyDictionary<string, string> priors) in page.Priors)
                text.Add($"The priors{(page.Priors.Count > 1 ? $" of model '{model}'" : "")} were {Listed(priors)}.");
        }

        text.DescribeAnalysis(result, own);
        text.Add($"We used FrbBayes {result.Version} with seed {result.Seed}.");
        return text;
    }

    public void Add(string sentence) => sentences.Add(sentence);

    /// <summary>Says what width joined fluxes and fluences, if the tables mixed them.</summary>
    public void DescribeConversion(Observations data)
    {
        if (data.Provenance.Conversion is not { } conversion)
            return;
        string direction = data.Provenance.Unit == FluxUnit.Jy ? "fluences to fluxes" : "fluxes to fluences";
        string exception = conversion.UsedOwnWidths ? ", or a burst's own width where it was given" : "";
        Add($"We converted {direction} with a pulse width of {conversion.WidthMs.Plain()} ms{exception}.");
    }

    /// <summary>Names the statistics that models share for their bursts' brightness.</summary>
    public void DescribeFluxTests(Observations data) =>
        Add(
            $"We tested the fitted distribution of {data.Quantity} by a Kolmogorov–Smirnov test and, where there were enough "
                + "bursts, for a bend and for too few or too many bright ones."
        );

    /// <summary>A citation within a sentence.</summary>
    public string Name(Reference reference)
    {
        cited.Add(reference);
        return $"{reference.Authors} ({reference.Year})";
    }

    private static string Listed(IReadOnlyDictionary<string, string> priors) =>
        Prose.List(
            priors.Select(prior =>
                char.IsAsciiLetter(prior.Value[0])
                    ? $"{prior.Value.Replace("np.inf", "∞")} for {Typesetter.Marked(prior.Key)}"
                    : $"{Typesetter.Marked(prior.Key)} fixed at {prior.Value}"
            ),
            priors.Count
        );

    /// <summary>A citation in parentheses.</summary>
    private string Cite(params Reference[] references)
    {
        cited.AddRange(references);
        return $"({string.Join("; ", references.Select(reference => $"{reference.Authors} {reference.Year}"))})";
    }

    private void DescribeAnalysis(AnalysisResult result, IModelReport own)
    {
        string level = result.Level.Percent();
        switch (result)
        {
            case FitResult fit:
                DescribeFit(fit);
                break;
            case CompareResult comparison:
                string[] samplers = [.. comparison.Models.Select(model => model.Source.SamplerName).Distinct()];
                Add($"We computed the posteriors by {string.Join(" or by ", samplers.Select(Method))}.");
                foreach (ComparedModel model in comparison.Models)
                    DescribeModes(model.Source, $"the posterior of model '{model.Name}'");
                DescribeDiagnostics(comparison.Models.Where(model => !model.Source.IsExact).SelectMany(m => m.Parameters.Values));
                DescribeEvidence(comparison.Models.Select(model => model.EvidenceMethod));
                if (comparison.Models.Any(model => model.ElpdLoo is not null))
                    Add("We compared the models' predictions by leaving out one group of the data at a time.");
                break;
            case CheckResult check:
                Add($"We computed the posterior by {Method(check.Source.SamplerName)}.");
                DescribeModes(check.Source, "the posterior");
                DescribeDiagnostics(check.Source.IsExact ? [] : check.Parameters.Values);
                Add($"We compared each group's count with its {level} predictive range.");
                own.DescribeTests(this, check);
                break;
            case PlanResult:
                Add($"Forecasts average over the uncertainty of the parameters, and their ranges hold {level}.");
                break;
            case CoverageResult coverage:
                string truth = Prose.List(coverage.Truth.Select(value => $"{value.Key} = {value.Value.Plain()}"), int.MaxValue);
                Add(
                    $"We simulated {Prose.Count(coverage.Replicates, "data set")} with {truth}, fitted "
                        + $"{coverage.Fitted.Grouped()} of them, and counted how often each kind of {level} interval "
                        + "held the truth."
                );
                break;
            case RankResult ranks:
                Add(
                    $"We tested the posterior from {Method(ranks.Sampler)} by simulation-based calibration {Cite(Ranks)}, on "
                        + $"{Prose.Count(ranks.Fitted, "data set")} drawn from the priors."
                );
                break;
        }
    }

    private void DescribeFit(FitResult fit)
    {
        string level = fit.Level.Percent();
        if (fit.UpperLimit is not null)
            Add($"As nothing was detected in a known time, we quote one-sided {level} upper limits on the rate.");
        if (fit.Posterior is not { } posterior)
        {
            IEnumerable<string> values = fit.Fixed.Select(held => $"{Typesetter.Marked(held.Key)} at {held.Value.Plain()}");
            if (fit.Fixed.Count > 0)
                Add($"We fixed {Prose.List(values, int.MaxValue)}.");
            if (fit.UpperLimit is null)
                Add($"We quote maximum-likelihood estimates with {level} profile-likelihood intervals.");
            return;
        }

        if (posterior.Parameters.Count == 0)
            return;
        if (posterior.Sampler == "exact")
        {
            Add($"We computed the posterior by {Method(posterior.Sampler)}.");
            DescribeModes(posterior.Source, "the posterior");
        }
        else
        {
            Add(
                $"We sampled the posterior with {Method(posterior.Sampler)}, in {Prose.Count(posterior.Chains, "chain")} of "
                    + $"{Prose.Count(posterior.DrawsPerChain, "draw")} after warm-up."
            );
            DescribeModes(posterior.Source, "the posterior");
            DescribeDiagnostics(posterior.Parameters.Values);
            if (posterior.Sampler is "nuts" or "hmc")
                Add($"{(posterior.Divergences == 0 ? "None" : posterior.Divergences.Grouped())} of the trajectories diverged.");
        }

        if (!posterior.Converged)
            Add("THIS RUN FAILED ITS CONVERGENCE CHECKS, AND ITS RESULTS SHOULD NOT BE QUOTED.");
        if (fit.UpperLimit is null)
            Add($"We quote posterior medians with equal-tailed {level} credible intervals.");
        DescribeEvidence([posterior.EvidenceMethod]);
    }

    private string Method(string sampler) =>
        sampler switch
        {
            "exact" => "numerical quadrature",
            "nuts" => $"the No-U-Turn Sampler {Cite(Nuts, Hamiltonian)}",
            "hmc" => $"Hamiltonian Monte Carlo {Cite(Hamiltonian)}",
            "metropolis" => $"an adaptive Metropolis sampler {Cite(Metropolis)}",
            _ => $"the {sampler} sampler",
        };

    // The chains are given their jumps whenever the search finds a second mode, however little it weighs.
    private void DescribeModes(Posterior posterior, string which)
    {
        if (posterior.Peaks.Count < 2)
            return;
        string found = $"A multi-start search found several modes of {which}";
        Add(posterior.IsExact ? $"{found}." : $"{found}, and the chains had moves that jump between them {Cite(Jumps)}.");
    }

    // Both are rounded against the run, so that the sentence is true as printed.
    private void DescribeDiagnostics(IEnumerable<ParameterSummary> parameters)
    {
        double largestRHat = 0;
        double fewestDraws = double.PositiveInfinity;
        foreach (ParameterSummary parameter in parameters)
        {
            largestRHat = Math.Max(largestRHat, parameter.RHat ?? double.NaN);
            fewestDraws = Math.Min(fewestDraws, Math.Min(parameter.EssBulk ?? double.NaN, parameter.EssTail ?? double.NaN));
        }

        if (double.IsFinite(largestRHat + fewestDraws))
        {
            Add(
                $"The rank-normalised split R-hat was at most {(Math.Ceiling(1000 * largestRHat) / 1000).Decimals(3)}, and "
                    + $"the bulk and tail effective sample sizes were at least {((long)fewestDraws).Grouped()} "
                    + $"{Cite(Diagnostics)}."
            );
        }
    }

    private void DescribeEvidence(IEnumerable<string?> methods)
    {
        string Named(string method) => method == "bridge" ? $"bridge sampling {Cite(Bridge)}" : method;
        string[] used = [.. methods.OfType<string>().Distinct().Select(Named)];
        if (used.Length > 0)
            Add($"The evidence was computed by {string.Join(" or by ", used)}.");
    }
}
