using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Population.Forecasts;
using FrbBayes.Population.Likelihoods;

namespace FrbBayes.Population.Findings;

/// <summary>
/// What is special to the population's model: its tests, the redshifts of bursts without a host, and its limit.
/// </summary>
internal sealed class PopulationFindings(PopulationTerms terms, Dataset data, PopulationLikelihood likelihood) : IFindings
{
    // An error in ln L matters only as it varies across the posterior, which is far less than this.
    private const double LeastRoughness = 0.1;
    private const double RoughnessPerBurst = 1e-3;

    public IEnumerable<Warning> OfData() =>
        [
            .. data.Provenance.DispersionNotes,
            .. DataWarnings.Of(data, terms.Parameters.Rate.Name),
            .. HostSelection.Warnings(data.Surveys),
        ];

    public IEnumerable<Warning> OfEstimate(double[] theta)
    {
        double finer = new PopulationLikelihood(terms.CountLaw, data.Surveys, 2 * likelihood.Fineness).LogLikelihood(theta);
        double gap = Math.Abs(finer - likelihood.LogLikelihood(theta));
        if (gap > LeastRoughness + RoughnessPerBurst * data.Size.Bursts)
        {
            yield return new Warning(
                "rough-integrals",
                $"At this estimate ln L changes by {gap.Show(2)} on grids twice as fine, so the integrals over redshift and DM "
                    + "cannot be trusted there. Keep host_sd above 0.1 and feedback above 0.1 with their priors."
            );
        }
    }

    public IEnumerable<Unconstrained> Unconstrained(double[]? estimate)
    {
        IEnumerable<Unconstrained> Unless(bool isMeasured, string reason, params string[] names) =>
            terms.Parameters.Where(p => !isMeasured && names.Contains(p.Name)).Select(p => new Unconstrained(p, reason));
        Sighting[] bursts = likelihood.Bursts;
        bool hasDms = bursts.Any(burst => burst.ExcessDm is not null);
        bool hasHosts = bursts.Any(burst => burst is { ExcessDm: not null, Shell: not null });
        bool hasResolution = data.Surveys.Any(survey => survey.SampleMs is not null);
        return
        [
            .. Unless(hasDms, "no burst has a DM", "host_mean", "host_sd", PopulationTerms.HaloName),
            .. Unless(hasHosts, "no burst has both a DM and a redshift", "h0", "feedback", "diffuse_fraction"),
            .. Unless(hasResolution, "no survey has a sample_ms and a channel_mhz", "width_mean", "width_sd"),
        ];
    }

    public IReadOnlyList<ModelTest> Tests(double[] theta, RandomStream random)
    {
        var tests = new PopulationTests(terms, data, theta);
        ModelTest?[] all = [tests.OfFluences(random), tests.OfDms(), tests.OfRedshifts(), tests.OfCounts(likelihood)];
        return [.. all.OfType<ModelTest>()];
    }

    public IReadOnlyList<DerivedResult> DeriveForFit(Fitted fit, MleSummary mle)
    {
        double level = fit.Settings.Level;
        double[][] thetas = fit.Posterior?.Thetas(RedshiftEstimates.DrawsFor(data)) ?? [fit.Maximum.Theta];
        BurstRedshift[] redshifts = RedshiftEstimates.Of(data.Surveys, thetas, level, fit.Settings.Threads);
        string basis = fit.Posterior is null
            ? "They are for the maximum-likelihood fit, and leave out its uncertainty."
            : "They allow for the uncertainty of the fit.";
        var derived = new DerivedResult(redshifts)
        {
            Sentences = [.. Assumed()],
            Table = redshifts.Length > 0 ? RedshiftEstimates.Table(redshifts, level, basis) : null,
        };
        return fit.Maximum.Problem.Vanishing is null ? [derived] : [derived, new(Limit(level))];
    }

    private IEnumerable<string> Assumed()
    {
        ModelParameters parameters = terms.Parameters;
        string[] assumed = [.. parameters.Assumed.Select(p => $"{p.Name} = {parameters.PriorOf(p).Support.Low.Plain()}")];
        if (assumed.Length > 0)
            yield return $"This assumes {Prose.List(assumed, assumed.Length)}. A prior on any of them frees it.";
    }

    // With nothing detected the rest of the model is unknown, so the classical limit takes its fixed or typical values.
    private UpperLimit Limit(double level)
    {
        double[] theta = terms.Parameters.Start();
        double[] detected = likelihood.Detected(PopulationTerms.UniverseAt(theta));
        double exposure = detected.Where((_, i) => data.Surveys[i].IsTimed).Sum();
        IEnumerable<Parameter> open = terms.Parameters.Free.Except([terms.Parameters.Rate, .. terms.CountLaw.Parameters]);
        return new UpperLimit
        {
            Poisson = -Math.Log(1 - level) / exposure,
            AssumedB = double.NaN,
            Assumptions =
                Prose.List(["Poisson counts", .. open.Select(p => $"{p.Name} = {theta[p.Index].Plain()}")], theta.Length),
        };
    }
}
