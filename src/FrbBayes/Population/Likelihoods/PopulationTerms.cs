using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Modelling;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Modelling.Terms;
using FrbBayes.Population.Physics;

namespace FrbBayes.Population.Likelihoods;

/// <summary>The population's parameters with their priors, and its count law.</summary>
internal sealed class PopulationTerms
{
    public const string RateName = "volume_rate";
    public const string HaloName = "dm_halo";

    /// <summary>The rate's place in θ, which holds its logarithm.</summary>
    public const int LogRate = 0;

    private static readonly Universe Assumed = new();

    // In the order of θ. The domains end where the integrals' grids do.
    private static readonly Parameter[] Declared =
    [
        new(RateName, "bursts above 10³⁹ erg per comoving Gpc³ per year, at z = 0 and 1400 MHz")
        {
            Unit = "/Gpc³/yr",
            Domain = Interval.Positive,
            IsLogarithmic = true,
            SearchLimits = new(-200, 200),
            Starts = [10],
        },
        Within("gamma", "cumulative slope of energies", -5, 2, Assumed.Gamma),
        Within("log_e_max", "log₁₀ of the cut-off energy in erg", 37, 48, Assumed.LogEMax),
        Within("evolution", "power of the star-formation rate that the rate follows", -10, 15, Assumed.Evolution) with
        {
            NullValue = 0,
        },
        Within("host_mean", "mean of log₁₀ of a host's DM", 0, 4, Assumed.HostMean),
        Within("host_sd", "standard deviation of log₁₀ of a host's DM", 0.05, 2, Assumed.HostSd),
        Within("h0", "Hubble's constant", 10, 200, Assumed.H0) with { Unit = "km/s/Mpc" },
        Within("feedback", "F: the cosmic DM scatters by F/√z", 0.05, 10, Assumed.Feedback),
        Within("diffuse_fraction", "share of baryons that is diffuse and ionised", 0.1, 2, Assumed.DiffuseFraction),
        Within(HaloName, "DM of the Milky Way's halo", 0, 1000, Assumed.DmHalo) with { Unit = "pc cm⁻³" },
        Within("rate_index", "power of the frequency that the rate follows", -10, 10, 0) with { NullValue = 0 },
        Within("spectral_index", "power of the frequency that a fluence follows", -10, 10, 0) with { NullValue = 0 },
        Within("width_mean", "mean of log₁₀ of the observed widths in ms", -3, 3, Assumed.WidthMean),
        Within("width_sd", "standard deviation of log₁₀ of the widths", 0, 1, Assumed.WidthSd),
    ];

    // Those from h0 onwards keep their start unless a prior names them.
    private static readonly Parameter[] Assumptions = Declared[6..];

    private static readonly (string Name, string Phrase)[] Phrases =
        [("gamma", "the slope of energies"), ("evolution", "the evolution"), ("h0", "H0")];

    public PopulationTerms(ModelChoice choice, bool hasRate, Problems problems)
    {
        if (Declared[1..^Assumptions.Length].Any(parameter => !choice.Priors.ContainsKey(parameter.Name)))
        {
            throw new InputException(
                $"A prior on {Prose.List(choice.Insisted.Intersect(OwnNames))} chooses the model of the population, which needs "
                    + "more. Put --prior population before it."
            );
        }

        Parameter[] unnamed = Array.FindAll(Assumptions, parameter => !choice.Priors.ContainsKey(parameter.Name));
        var list = new ParameterList(unnamed.Aggregate(choice, (sum, p) => sum.With(p.Name, Prior.Fixed(p.Starts[0]))));
        Parameter[] own = Array.ConvertAll(Declared, parameter => list.Add(parameter));
        CountLaw = CountLaw.Of(list);
        problems.AddRange(choice.Insisted.Select(name => Unusable(name, choice)).OfType<string>());
        if (choice.Terms.Any(term => term is not ICountLaw))
            problems.Add("The population has no place for a flux law or a rate factor of your own. Leave the term out.");

        Parameter Named(string name) => own.Single(parameter => parameter.Name == name);
        Halo = Named(HaloName);
        Parameters = new ModelParameters(list, own[LogRate], hasRate, problems)
        {
            Quoted = [.. Phrases.Where(quoted => choice.Priors.ContainsKey(quoted.Name)).Select(q => (Named(q.Name), q.Phrase))],
            Unevenness = CountLaw.Parameters,
            Assumed = [.. unnamed.Select(parameter => Named(parameter.Name))],
            FlatRatePrior = $"\"{RateName}=Uniform(0, 1e12)\"",
            UnitOfRatesAbove = "/sky/day, at 1400 MHz",
        };
    }

    /// <summary>The names that choose this model. The sky's has a spectral index too.</summary>
    public static IReadOnlyList<string> OwnNames { get; } = [.. Declared.Select(p => p.Name).Except(["spectral_index"])];

    public static IReadOnlyList<string> Names { get; } = [.. Declared.Select(p => p.Name), NegativeBinomialCounts.Name];

    public ModelParameters Parameters { get; }

    public CountLaw CountLaw { get; }

    public Parameter Halo { get; }

    public static double LeastHaloDm(ModelChoice choice) =>
        choice.Priors.TryGetValue(HaloName, out Prior? prior) ? Math.Max(prior.Support.Low, 0) : Assumed.DmHalo;

    public static Universe UniverseAt(ReadOnlySpan<double> theta) =>
        new()
        {
            Gamma = theta[1],
            LogEMax = theta[2],
            Evolution = theta[3],
            HostMean = theta[4],
            HostSd = theta[5],
            H0 = theta[6],
            Feedback = theta[7],
            DiffuseFraction = theta[8],
            DmHalo = theta[9],
            RateIndex = theta[10],
            SpectralIndex = theta[11],
            WidthMean = theta[12],
            WidthSd = theta[13],
        };

    private static Parameter Within(string name, string meaning, double least, double most, double start) =>
        new(name, meaning)
        {
            Domain = new(least, most),
            IncludesLowerBound = true,
            SearchLimits = new(least, most),
            Starts = [start],
        };

    private static string? Unusable(string name, ModelChoice choice) =>
        choice.Unknown(name, Names, " in the model of the population") is { } unknown ? $"{unknown} Leave it out." : null;
}
