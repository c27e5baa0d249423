using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Modelling.Terms;
using FrbBayes.Sky.FluxLaws;
using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.Likelihoods;

/// <summary>The sky's terms with their priors, which give a likelihood for any surveys.</summary>
internal sealed class RateModel
{
    public RateModel(Dataset data, ModelChoice choice, double pivot)
    {
        var problems = new Problems();
        var list = new ParameterList(choice);
        Parts = new ModelParts(new ModelDraft(data, pivot, list));
        problems.AddRange(
            choice.Insisted.Select(name => choice.Unknown(name, ModelParts.Names, " for surveys")).OfType<string>()
        );
        problems.AddRange(Lacks(data.Surveys));
        Parameter index = list.All[FluxLaw.Index];
        Parameters = new ModelParameters(list, list.All[FluxLaw.LogRate], hasRate: data.IsTimed, problems)
        {
            Quoted = [(index, "the index b")],
            Headline = index,
            Unevenness = [.. list.All.Skip(Parts.RateParameterCount)],
        };
        (Parts.FluxLaw as UserFluxLaw)?.RequireFalling(Parameters.Start());
    }

    public ModelParts Parts { get; }

    public ModelParameters Parameters { get; }

    /// <summary>ln of the all-sky rate above a flux.</summary>
    public double LogRateAbove(ReadOnlySpan<double> theta, double flux) => Parts.FluxLaw.LogRateAbove(theta, Math.Log(flux));

    public IEnumerable<string> Lacks(IReadOnlyList<Survey> surveys) =>
        Parts.All.Select(term => term.Lacks(surveys)).OfType<string>();

    /// <summary>The log-likelihood of any surveys under this model, as a function of θ.</summary>
    public ILogDensity LikelihoodOf(IReadOnlyList<Survey> surveys) =>
        Parts is { FluxLaw: PowerLaw alone, ParameterCount: 2, Factors: [], CountLaw: PoissonCounts }
            ? alone.BindAlone(surveys)
            : new Likelihood(Parts, surveys);

    public Problem ProblemOf(IReadOnlyList<Survey> surveys) =>
        new(Parameters, Parameters.Priors, LikelihoodOf(surveys))
        {
            Start = Start(surveys),
            Vanishing =
                Parameters.IsFree(Parameters.Rate) && surveys.All(survey => survey.TimedBursts == 0) ? Parameters.Rate : null,
        };

    /// <summary>θ with the fixed values, each free parameter's first start, and a rate that roughly fits the surveys.</summary>
    public double[] Start(IReadOnlyList<Survey> surveys)
    {
        double[] theta = Parameters.Start();
        double b = theta[FluxLaw.Index];
        double bursts = 0.5;
        double exposure = 0;
        foreach (Survey survey in surveys.Where(survey => survey.IsTimed))
        {
            bursts += survey.BurstCount;
            exposure += Math.Exp(
                survey.LogExposure + survey.Beam.Pattern.LogArea(b).Value - b * Math.Log(survey.Threshold / Parts.Pivot)
            );
        }

        if (Parameters.IsFree(Parameters.Rate) && Ranges.IsPositive(exposure))
            theta[FluxLaw.LogRate] = Math.Log(bursts / exposure) - Parameters.Sum(p => (p.Slope?.Centre ?? 0) * theta[p.Index]);
        return theta;
    }
}
