using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;
using FrbBayes.Sky.FluxLaws;
using FrbBayes.Sky.Likelihoods;

namespace FrbBayes.Sky.Findings;

/// <summary>What is special to the sky's model: the paper's bootstrap, the limit on a, and its tests.</summary>
internal sealed class SkyFindings(RateModel model, Dataset data) : IFindings
{
    public IEnumerable<Warning> OfData() => DataWarnings.Of(data, ModelParts.RateName);

    public IEnumerable<Warning> OfEstimate(double[] theta) =>
        model.Parts.All.SelectMany(term => term.Doubts(data.Surveys, theta));

    public IEnumerable<Unconstrained> Unconstrained(double[]? estimate) =>
        model.Parts.All.SelectMany(term => term.Unconstrained(data.Surveys, estimate));

    public IBootstrap? Bootstrap(MaximumLikelihood fit, int draws, RandomStream random) =>
        Findings.Bootstrap.Draw(fit, draws, random, model.Parts.Pivot, data.UnitLabel);

    public IReadOnlyList<ModelTest> Tests(double[] theta, RandomStream random)
    {
        var tests = new SkyTests(model, data, theta);
        ModelTest?[] all = [tests.OfFluxes(random), tests.OfCounts()];
        return [.. all.OfType<ModelTest>()];
    }

    public IReadOnlyList<DerivedResult> DeriveForFit(Fitted fit, MleSummary mle) =>
        fit.Maximum.Problem.Vanishing is null ? [] : [new(Limit(fit.Maximum, mle, fit.Settings.Level))];

    public IReadOnlyList<DerivedResult> DeriveForCheck(Fitted fit)
    {
        BurstInfluence[] bursts = InfluentialBursts.Find(model, fit.Maximum, data.Surveys, fit.Settings.Threads);
        return bursts.Length == 0 ? [] : [InfluentialBursts.Show(bursts, data)];
    }

    // The classical limit needs a flux law: b as fixed, fitted or else Euclidean, and the other free terms switched off.
    private UpperLimit Limit(MaximumLikelihood fit, MleSummary mle, double level)
    {
        double[] theta = [.. fit.Theta];
        double b = mle.Parameters.TryGetValue(FluxIndex.Name, out ParameterEstimate? index)
            ? index.Estimate ?? FluxIndex.Euclidean
            : theta[FluxLaw.Index];
        var values = new Dictionary<string, double> { [FluxIndex.Name] = b };
        foreach (Parameter parameter in model.Parameters.Free)
        {
            if (model.Parameters.ValueWhenAbsent(parameter, values) is { } absent)
                theta[parameter.Index] = parameter.Working(absent);
        }

        theta[FluxLaw.LogRate] = 0;
        theta[FluxLaw.Index] = b;
        double exposure = new ExpectedCounts(model, [data.Surveys]).At(theta)[0];
        return new UpperLimit
        {
            Poisson = -Math.Log(1 - level) / exposure,
            AssumedB = b,
            Assumptions = $"Poisson counts and b = {b.Show()}",
        };
    }
}
