using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;

namespace FrbBayes.Tests;

/// <summary>
/// The equations of docs/population.md as they are written there, with plain integrals. It shares no code with the product.
/// </summary>
/// <param name="values">Every parameter's, by name.</param>
internal sealed class DirectPopulation(IReadOnlyDictionary<string, double> values)
{
    public const double NearestZ = 0.001;
    public const double FarthestZ = 5;
    public const double SrPerDeg2 = Math.PI * Math.PI / (180 * 180);
    public const double HoursPerYear = 24 * 365.25;

    private static readonly GaussLegendreRule Panel = new(0, 1, 6);

    private readonly double hubbleGpc = 299.792458 / values["h0"];
    private readonly double cutOffErg = Math.Pow(10, values["log_e_max"]);
    private readonly double gamma = values["gamma"];

    /// <summary>The parameters that no prior need name.</summary>
    public static Dictionary<string, double> Assumed =>
        new()
        {
            ["h0"] = 67.66,
            ["feedback"] = 0.32,
            ["diffuse_fraction"] = 0.844,
            ["dm_halo"] = 50,
            ["rate_index"] = 0,
            ["spectral_index"] = 0,
            ["width_mean"] = 0.74,
            ["width_sd"] = 0.39,
        };

    /// <summary>Γ(gamma, 10³⁹ erg / E_max).</summary>
    public double Norm => UpperGamma(1e39 / cutOffErg);

    // ln Γ(gamma, x) + x against ln x, only to spare an integral at every node.
    private CubicSpline LogUpperGamma =>
        field ??= CubicSpline.InterpolateNatural(
            Generate.LinearSpaced(1201, -50, 10),
            Generate.LinearSpacedMap(1201, -50, 10, logX => Math.Log(ScaledUpperGamma(Math.Exp(logX))))
        );

    /// <summary>Nodes and weights for ∫ dx from one positive value to another, in panels that are even in ln x.</summary>
    public static IEnumerable<(double X, double Dx)> Rule(double from, double to, double panelInLog)
    {
        int panels = (int)Math.Ceiling(Math.Log(to / from) / panelInLog);
        for (int panel = 0; panel < panels; panel++)
        {
            double width = Math.Log(to / from) / panels;
            for (int k = 0; k < Panel.Order; k++)
            {
                double x = from * Math.Exp(width * (panel + Panel.GetAbscissa(k)));
                yield return (x, x * width * Panel.GetWeight(k));
            }
        }
    }

    /// <summary>p(Δ), with the C₀ that makes its mean 1.</summary>
    public static (Func<double, double> Density, double C0) Scatter(double sigma)
    {
        double panel = Math.Min(2 * sigma, 0.25);
        (double X, double Dx)[] deltas = [.. Rule(0.1, 3, panel), .. Rule(3, 1e12, 2)];
        double Shape(double delta, double c0)
        {
            double v = 1 / (delta * delta * delta);
            return v * Math.Exp(((1 - c0) * (1 - c0) - (v - c0) * (v - c0)) / (18 * sigma * sigma));
        }

        double Moment(int power, double c0) => deltas.Sum(node => node.Dx * (power == 0 ? 1 : node.X) * Shape(node.X, c0));
        double c0 = Brent.FindRoot(c0 => Moment(1, c0) / Moment(0, c0) - 1, 1 - 2 * sigma * sigma, 1 + 5 * sigma, 1e-9);
        double norm = Moment(0, c0);
        return (delta => Shape(delta, c0) / norm, c0);
    }

    /// <summary>volume_rate · V ψ, per year, steradian and unit z.</summary>
    public double Sources(double z, Survey survey)
    {
        double volume = hubbleGpc * Math.Pow(DistanceGpc(z), 2) / (Expansion(z) * (1 + z));
        double stars = Math.Pow(1 + z, 2.7) * (1 + Math.Pow(2.9, -5.6)) / (1 + Math.Pow((1 + z) / 2.9, 5.6));
        double psi = Math.Pow(stars, values["evolution"]) * Math.Pow(Y(z, survey), values["rate_index"]);
        return values["volume_rate"] * volume * psi;
    }

    /// <summary>K: the energy in erg of a burst that arrives with 1 Jy ms.</summary>
    public double ErgPerJyMs(double z, Survey survey) =>
        4 * Math.PI * Math.Pow(DistanceGpc(z) * 3.0856775814913673e27, 2) * 1e9 * 1e-26
        * Math.Pow(Y(z, survey), -values["spectral_index"]);

    /// <summary>⟨DM⟩.</summary>
    public double MeanDm(double z) =>
        33666.5 * 7 / 8 * values["diffuse_fraction"] * 0.02242 / (values["h0"] / 100)
        * Integrate.GaussLegendre(x => (1 + x) / Expansion(x), 0, z, 32);

    /// <summary>η.</summary>
    public static double Efficiency(Survey survey, double totalDm, double widthMs)
    {
        if (survey.SampleMs is not { } sampleMs)
            return 1;
        double smearingMs = 0.0083 * totalDm * survey.ChannelMhz!.Value / Math.Pow(survey.FrequencyMhz!.Value / 1000, 3);
        return 1 / Math.Sqrt(Math.Sqrt(widthMs * widthMs + smearingMs * smearingMs + sampleMs * sampleMs));
    }

    /// <summary>p(DM | z). Each half of the integral is taken in the logarithm of its smaller part.</summary>
    public Func<double, double> DmDensity(double z)
    {
        double sigma = values["feedback"] / Math.Sqrt(z);
        Func<double, double> scatter = Scatter(sigma).Density;
        double mean = MeanDm(z);
        double logMedian = values["host_mean"] * Math.Log(10) - Math.Log(1 + z);
        double hostSigma = values["host_sd"] * Math.Log(10);
        double Both(double cosmic, double host) => scatter(cosmic / mean) / mean * LogNormal.PDF(logMedian, hostSigma, host);
        double panel = Math.Min(2.5 * Math.Min(sigma, hostSigma), 0.5);
        double leastHost = Math.Exp(logMedian - 9 * hostSigma);
        return dm =>
            Rule(0.1 * mean, dm / 2, panel).Sum(cosmic => cosmic.Dx * Both(cosmic.X, dm - cosmic.X))
            + Rule(Math.Min(leastHost, dm / 1e3), dm / 100, 2 * hostSigma).Sum(host => host.Dx * Both(dm - host.X, host.X))
            + Rule(dm / 100, dm / 2, panel).Sum(host => host.Dx * Both(dm - host.X, host.X));
    }

    /// <summary>μ, and each burst's T · density, for a survey with a histogram for its beam.</summary>
    public (double Expected, double[] Densities) Of(Survey survey)
    {
        (double Gain, double Sr)[] beam =
            [.. ((HistogramBeam)survey.Beam).Bins.Select(bin => (bin.Gain, bin.AreaDeg2 * SrPerDeg2))];
        (double Ms, double Share)[] widths =
        [
            .. Generate.LinearSpaced(29, -8, 6)
                .Select(x => (Math.Pow(10, values["width_mean"] + values["width_sd"] * x), 0.5 * Normal.PDF(0, 1, x))),
        ];
        double years = survey.TimeHours!.Value / HoursPerYear;
        double norm = Norm;
        double Above(double erg) => erg < 600 * cutOffErg ? UpperGamma(erg / cutOffErg) / norm : 0;
        double PerLogErg(double erg) => Math.Pow(erg / cutOffErg, gamma) * Math.Exp(-erg / cutOffErg) / norm;

        // ∫ dΩ ⟨f(K x / (p η))⟩.
        double Seen(Func<double, double> f, double erg, double totalDm, (double Gain, double Sr)[] gains) =>
            widths.Sum(w => w.Share * gains.Sum(at => at.Sr * f(erg / (at.Gain * Efficiency(survey, totalDm, w.Ms)))));
        double Density(Burst burst, double z, Func<double, double> dms)
        {
            (double, double)[] gains = burst.Gain is { } gain ? [(gain, SrPerDeg2 / 3600)] : beam;
            double erg = ErgPerJyMs(z, survey) * burst.Flux;
            double fluences = burst.IsLowerLimit
                ? Seen(Above, erg, burst.Dm!.Value, gains)
                : Seen(PerLogErg, erg, burst.Dm!.Value, gains) / burst.Flux;
            return years * Sources(z, survey) * dms(burst.Dm!.Value - survey.DmMilkyWay!.Value - values["dm_halo"]) * fluences;
        }

        double foreground = survey.DmMilkyWay!.Value + values["dm_halo"];
        double expected = 0;
        double[] densities = [.. survey.Bursts.Select(burst => burst.Redshift is { } z ? Density(burst, z, DmDensity(z)) : 0)];
        foreach ((double z, double dz) in Rule(NearestZ, 0.3, 0.8).Concat(Rule(0.3, FarthestZ, 0.25)))
        {
            Func<double, double> dms = DmDensity(z);
            double erg = ErgPerJyMs(z, survey) * survey.Threshold;
            double mostDm = survey.MaxDm - foreground ?? 1e9;
            double overDms = Rule(0.1 * MeanDm(z), Math.Min(mostDm, 3e4), 0.4).Concat(Rule(3e4, mostDm, 2))
                .Sum(dm => dm.Dx * dms(dm.X) * Seen(Above, erg, dm.X + foreground, beam));
            expected += dz * years * Sources(z, survey) * overDms;
            foreach ((int i, Burst burst) in survey.Bursts.Index().Where(burst => burst.Item.Redshift is null))
                densities[i] += dz * Density(burst, z, dms);
        }

        return (expected, densities);
    }

    private static double Expansion(double z) => Math.Sqrt(0.30966 * Math.Pow(1 + z, 3) + 1 - 0.30966);

    private static double Y(double z, Survey survey) => (1 + z) * survey.FrequencyMhz!.Value / 1400;

    private double DistanceGpc(double z) => hubbleGpc * Integrate.GaussLegendre(x => 1 / Expansion(x), 0, z, 32);

    private double UpperGamma(double x) => Math.Exp(LogUpperGamma.Interpolate(Math.Log(x)) - x);

    // eˣ Γ(gamma, x) = ∫ (x + u)^(gamma − 1) e^−u du.
    private double ScaledUpperGamma(double x) =>
        Rule(1e-9 * Math.Min(x, 1), 50, 0.7).Sum(u => u.Dx * Math.Pow(x + u.X, gamma - 1) * Math.Exp(-u.X));
}
