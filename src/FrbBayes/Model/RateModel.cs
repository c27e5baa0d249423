using FrbBayes.FluxLaws;
using FrbBayes.Inference.Priors;

namespace FrbBayes.Model;

/// <summary>The terms that a set of priors switches on, with those priors checked and cut to the parameters' domains.</summary>
internal sealed class RateModel
{
    public RateModel(Dataset data, PriorSet priors, double pivot)
    {
        Parts = Terms.Compose(data, priors.ByName.Keys, pivot);
        HasRate = data.IsTimed;
        var problems = new Problems();
        problems.AddRange(Lacks(data.Surveys));

        // Without any time the rate cancels from the likelihood; it keeps its place in θ, fixed and unreported.
        Prior?[] resolved =
        [
            .. Parameters.Select(p =>
                p.Index == FluxLaw.LogRate && !HasRate ? Prior.Fixed(1) : problems.Attempt(() => Resolve(p, priors))
            ),
        ];
        problems.ThrowIfAny();
        Priors = [.. resolved.OfType<Prior>()];
        Free = [.. Parameters.Where(parameter => !Priors[parameter.Index].IsFixed)];
    }

    public ModelParts Parts { get; }

    public IReadOnlyList<Parameter> Parameters => Parts.Parameters;

    /// <summary>One for each of <see cref="Parameters"/>.</summary>
    public IReadOnlyList<Prior> Priors { get; }

    public IReadOnlyList<Parameter> Free { get; }

    /// <summary>Whether any survey has a time, so that a is a parameter.</summary>
    public bool HasRate { get; }

    public IEnumerable<Parameter> Reported => Parameters.Skip(HasRate ? 0 : 1);

    public Parameter Rate => Parameters[FluxLaw.LogRate];

    public Parameter Index => Parameters[FluxLaw.Index];

    public bool IsProper => Priors.All(prior => prior.IsProper);

    public bool IsFree(Parameter parameter) => !Priors[parameter.Index].IsFixed;

    /// <summary>ln of the all-sky rate above a flux.</summary>
    public double LogRateAbove(ReadOnlySpan<double> theta, double flux) => Parts.FluxLaw.LogRateAbove(theta, Math.Log(flux));

    /// <summary>The reported parameters' priors as text, by name.</summary>
    public IReadOnlyDictionary<string, string> DescribePriors() =>
        Reported.ByName(p =>
            Priors[p.Index] is var prior && prior.IsTruncated ? $"{prior} on {prior.Support.Show()}" : $"{prior}"
        );

    public IEnumerable<string> Lacks(IReadOnlyList<Survey> surveys) =>
        Parts.All.Select(term => term.Lacks(surveys)).OfType<string>();

    /// <summary>The log-likelihood of any surveys under this model, as a function of θ.</summary>
    public ILogDensity LikelihoodOf(IReadOnlyList<Survey> surveys) =>
        Parameters.Count == 2 && Parts.FluxLaw is PowerLaw alone ? alone.BindAlone(surveys) : new Likelihood(Parts, surveys);

    public Problem ProblemOf(IReadOnlyList<Survey> surveys) =>
        new(Parameters, Priors, LikelihoodOf(surveys))
        {
            Start = Start(surveys),
            Vanishing = IsFree(Rate) && surveys.All(survey => survey.TimedBursts == 0) ? Rate : null,
        };

    /// <summary>θ with the fixed values, each free parameter's first start, and a rate that roughly fits the surveys.</summary>
    public double[] Start(IReadOnlyList<Survey> surveys)
    {
        double[] theta =
        [
            .. Parameters.Select(p => Priors[p.Index].IsFixed ? p.Working(Priors[p.Index].Support.Low) : p.Starts[0]),
        ];
        double b = theta[FluxLaw.Index],
            bursts = 0.5,
            exposure = 0;
        foreach (Survey survey in surveys.Where(survey => survey.IsTimed))
        {
            bursts += survey.BurstCount;
            exposure += Math.Exp(
                survey.LogExposure + survey.Beam.Pattern.LogArea(b).Value - b * Math.Log(survey.Threshold / Parts.Pivot)
            );
        }

        if (!Priors[FluxLaw.LogRate].IsFixed && SurveyRules.IsPositive(exposure))
            theta[FluxLaw.LogRate] = Math.Log(bursts / exposure) - Parameters.Sum(p => (p.Slope?.Centre ?? 0) * theta[p.Index]);
        return theta;
    }

    private static Prior Resolve(Parameter parameter, PriorSet priors)
    {
        if (!priors.ByName.TryGetValue(parameter.Name, out Prior? prior))
        {
            throw new InputException(
                $"The model needs {parameter.Name} as well ({parameter.Meaning}). Give it a prior or a value."
            );
        }

        double low = parameter.Domain.Low;
        string allowed = $"{parameter.Name} must be {(parameter.IncludesLowerBound ? "at least" : "above")} {low.Plain()}";
        try
        {
            if (!prior.IsFixed || prior.Support.Low != low || parameter.IncludesLowerBound)
                return prior.TruncatedTo(parameter.Domain);
        }
        catch (ArgumentException)
        {
            // Refused below, in the parameter's own terms.
        }

        throw new InputException($"{parameter.Name} = {prior} is not possible: {allowed}. Change that value.");
    }
}
