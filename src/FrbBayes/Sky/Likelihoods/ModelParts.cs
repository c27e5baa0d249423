using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Modelling.FluxLaws;
using FrbBayes.Modelling.Terms;
using FrbBayes.Sky.FluxLaws;
using FrbBayes.Sky.RateFactors;
using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.Likelihoods;

/// <summary>The terms that a choice of priors switches on, laid over the paper's model. A new term adds a line here.</summary>
internal sealed class ModelParts
{
    public const string RateName = "a";

    public ModelParts(ModelDraft draft)
    {
        ParameterList parameters = draft.Parameters;
        Pivot = draft.Pivot;
        parameters.Add(
            new Parameter(RateName, $"bursts per sky per day above {Pivot.Plain()} {draft.Data.UnitLabel}")
            {
                Unit = "/sky/day",
                Domain = Interval.Positive,
                IsLogarithmic = true,
                SearchLimits = new(-200, 200),
                Starts = [0],
            }
        );
        parameters.Add(
            FluxIndex.Declare(FluxIndex.Name, $"index: the rate falls as {draft.Data.Quantity}^−b") with
            {
                NullValue = FluxIndex.Euclidean,
            }
        );

        string[] named = [.. parameters.Choice.Priors.Keys];
        FluxLaw = FluxLaw.Of(draft);
        Spectrum = named.Contains(PowerLawSpectrum.Name) ? new PowerLawSpectrum(parameters) : new Spectrum();
        if (named.Contains(LatitudeGradient.Name))
            Factors.Add(new LatitudeGradient(parameters));
        foreach (string name in named.Where(name => ModelChoice.Matches(name, Covariate.Prefix)))
            Factors.Add(new Covariate(draft, name));
        foreach (IRateFactor factor in parameters.Choice.SwitchedOn<IRateFactor>())
            Factors.Add(new UserRateFactor(factor, parameters));

        RateParameterCount = parameters.All.Count;
        CountLaw = CountLaw.Of(parameters);
        ParameterCount = parameters.All.Count;
    }

    /// <summary>The built-in parameters. A name that ends in an underscore is a prefix.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [
        RateName,
        FluxIndex.Name,
        .. BrokenFluxShape.Names,
        PowerLawSpectrum.Name,
        LatitudeGradient.Name,
        Covariate.Prefix,
        NegativeBinomialCounts.Name,
    ];

    public double Pivot { get; }

    public int ParameterCount { get; }

    /// <summary>How many parameters, from the first, enter the cells' rates.</summary>
    public int RateParameterCount { get; }

    public FluxLaw FluxLaw { get; }

    public Spectrum Spectrum { get; }

    public List<RateFactor> Factors { get; } = [];

    public CountLaw CountLaw { get; }

    public IReadOnlyList<Term> All => [FluxLaw, Spectrum, .. Factors];
}
