using System.Globalization;
using MathNet.Numerics.RootFinding;

namespace FrbBayes.Inference.Priors;

/// <summary>
/// The prior of one parameter. Names and arguments follow bilby's. Bad arguments throw <see cref="ArgumentException"/>.
/// </summary>
public sealed class Prior
{
    private readonly string text;

    private Prior(FormattableString text, Distribution? distribution, Interval support)
    {
        this.text = string.Format(CultureInfo.InvariantCulture, text.Format, [.. text.GetArguments().Select(Python)]);
        Distribution = distribution;
        Support = support;
        Require(distribution is null || support.Low < support.High, "minimum must be less than maximum");
        Mass = distribution?.Mass(support) ?? 1;
        Require(Mass > 0, "the prior has no probability between its bounds");
        Require(IsProper || !support.IsFinite || support.Low == 0, "the prior's integral overflows; narrow its bounds");
    }

    /// <summary>The values that the parameter may take.</summary>
    public Interval Support { get; }

    /// <summary>Whether the prior holds the parameter at one value.</summary>
    public bool IsFixed => Distribution is null;

    /// <summary>Whether the prior integrates to one. An improper prior gives no evidence.</summary>
    public bool IsProper => double.IsFinite(Mass);

    /// <summary>
    /// The power of a prior that is a power law: 0 if it is uniform, and −1 if log-uniform. Null for any other.
    /// </summary>
    public double? PowerLawIndex => (Distribution as PowerLawDistribution)?.Alpha;

    /// <summary>Whether <see cref="TruncatedTo"/> has cut it to less than its text says.</summary>
    public bool IsTruncated { get; private init; }

    internal Distribution? Distribution { get; }

    internal double LogNormalisation => IsProper ? Math.Log(Mass) : 0;

    /// <summary>Those of a proper prior. Threads that meet here work out the same ones.</summary>
    internal Quartiles Quartiles => field ??= new Quartiles(Quantile(0.25), Quantile(0.5), Quantile(0.75));

    private double Mass { get; }

    /// <summary>Holds a parameter at <paramref name="value"/>.</summary>
    public static Prior Fixed(double value) => new($"{value}", null, new(Finite(value, "the value"), value));

    /// <summary>Constant density.</summary>
    public static Prior Uniform(double minimum, double maximum) =>
        new($"Uniform({minimum}, {maximum})", new PowerLawDistribution(0), new(minimum, maximum));

    /// <summary>Constant density in the logarithm.</summary>
    public static Prior LogUniform(double minimum, double maximum) =>
        new($"LogUniform({minimum}, {maximum})", new PowerLawDistribution(-1), new(NotNegative(minimum), maximum));

    /// <summary>Density proportional to x^alpha.</summary>
    public static Prior PowerLaw(double alpha, double minimum, double maximum) =>
        new(
            $"PowerLaw({alpha}, {minimum}, {maximum})",
            new PowerLawDistribution(Finite(alpha, "alpha")),
            new(NotNegative(minimum), maximum)
        );

    /// <summary>A normal distribution.</summary>
    public static Prior Normal(double mu, double sigma) => new($"Normal({mu}, {sigma})", Bell(mu, sigma), Interval.Everything);

    /// <summary>A normal distribution between two bounds.</summary>
    public static Prior TruncatedNormal(double mu, double sigma, double minimum, double maximum) =>
        new($"TruncatedNormal({mu}, {sigma}, {minimum}, {maximum})", Bell(mu, sigma), new(minimum, maximum));

    /// <summary>The positive half of a normal distribution about zero.</summary>
    public static Prior HalfNormal(double sigma) => new($"HalfNormal({sigma})", Bell(0, sigma), Interval.Positive);

    /// <summary>A distribution whose logarithm is normal with mean <paramref name="mu"/>.</summary>
    public static Prior LogNormal(double mu, double sigma) =>
        new(
            $"LogNormal({mu}, {sigma})",
            new LogNormalDistribution(Finite(mu, "mu"), Positive(sigma, "sigma")),
            Interval.Positive
        );

    /// <summary>A gamma distribution of shape <paramref name="k"/> and scale <paramref name="theta"/>.</summary>
    public static Prior Gamma(double k, double theta) =>
        new($"Gamma({k}, {theta})", new GammaDistribution(Positive(k, "k"), Positive(theta, "theta")), Interval.Positive);

    /// <summary>An exponential distribution of mean <paramref name="mu"/>.</summary>
    public static Prior Exponential(double mu) =>
        new($"Exponential({mu})", new GammaDistribution(1, Positive(mu, "mu")), Interval.Positive);

    /// <summary>Student's t with <paramref name="df"/> degrees of freedom.</summary>
    public static Prior StudentT(double df, double mu, double scale) =>
        new(
            $"StudentT({df}, {mu}, {scale})",
            new StudentTDistribution(Positive(df, "df"), Finite(mu, "mu"), Positive(scale, "scale")),
            Interval.Everything
        );

    /// <summary>A Cauchy distribution of location <paramref name="alpha"/> and scale <paramref name="beta"/>.</summary>
    public static Prior Cauchy(double alpha, double beta) =>
        new(
            $"Cauchy({alpha}, {beta})",
            new StudentTDistribution(1, Finite(alpha, "alpha"), Positive(beta, "beta")),
            Interval.Everything
        );

    /// <summary>A beta distribution stretched between two bounds.</summary>
    public static Prior Beta(double alpha, double beta, double minimum, double maximum)
    {
        var ends = new Interval(Finite(minimum, "minimum"), Finite(maximum, "maximum"));
        var distribution = new BetaDistribution(Positive(alpha, "alpha"), Positive(beta, "beta"), ends);
        return new($"Beta({alpha}, {beta}, {minimum}, {maximum})", distribution, ends);
    }

    /// <summary>This prior cut to <paramref name="domain"/> and renormalised.</summary>
    public Prior TruncatedTo(Interval domain)
    {
        var common = new Interval(Math.Max(domain.Low, Support.Low), Math.Min(domain.High, Support.High));
        Require(IsFixed ? domain.Contains(Support.Low) : common.Low < common.High, "the prior lies outside the allowed range");
        return common == Support ? this : new($"{text}", Distribution, common) { IsTruncated = true };
    }

    /// <summary>A uniform prior on a circle, cut open elsewhere. It keeps its text.</summary>
    internal Prior MovedTo(Interval turn) => new($"{text}", Distribution, turn);

    /// <summary>The prior as a prior file would state it.</summary>
    public override string ToString() => text;

    /// <summary>The density at a value. That of an improper prior is not normalised.</summary>
    public double Density(double x) =>
        Distribution is null || !Support.Contains(x) ? 0 : Math.Exp(Distribution.LogDensity(x, out _) - LogNormalisation);

    /// <summary>
    /// How far out in the prior a value lies, as the square of a number of standard deviations. It is zero throughout a power
    /// law, which claims no scale, and wherever the density is no lower than at the median.
    /// </summary>
    public double Surprise(double x)
    {
        if (!Support.Contains(x))
            return double.PositiveInfinity;
        if (Distribution is null or PowerLawDistribution)
            return 0;
        double tail = Math.Min(Distribution.Mass(Support with { High = x }), Distribution.Mass(Support with { Low = x })) / Mass;
        double byTail =
            tail > 0 ? Math.Pow(MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, tail), 2) : double.PositiveInfinity;
        double byDensity = 2 * (Distribution.LogDensity(Quartiles.Median, out _) - Distribution.LogDensity(x, out _));

        // A log-normal's density rises far into its lower tail, so only the tail's probability means anything there.
        return Distribution is LogNormalDistribution || double.IsNaN(byDensity) ? byTail : Math.Clamp(byDensity, 0, byTail);
    }

    /// <summary>The value below which a proper prior has <paramref name="probability"/>.</summary>
    public double Quantile(double probability)
    {
        if (Distribution is not { } distribution)
            return Support.Low;

        // Searching in asinh(x / tiny) gives relative precision at any magnitude and either sign.
        const double Tiny = 1e-100;
        const double Reach = 461;
        double At(double u) => Support.Clamp(Tiny * Math.Sinh(u));
        double Excess(double u) => distribution.Mass(Support with { High = At(u) }) / Mass - probability;
        return Bisection.TryFindRoot(Excess, -Reach, Reach, 1e-11, 200, out double root)
            ? At(root)
            : At(Excess(0) > 0 ? -Reach : Reach);
    }

    // An argument as one would type it. Saved runs compare priors by this text.
    private static object? Python(object? argument) =>
        argument switch
        {
            double x when double.IsInfinity(x) => x > 0 ? "np.inf" : "-np.inf",
            double x when Math.Abs(x) >= 1e5 && x % 1e4 == 0 => x.ToString("0.##############e0", CultureInfo.InvariantCulture),
            _ => argument,
        };

    private static NormalDistribution Bell(double mu, double sigma) => new(Finite(mu, "mu"), Positive(sigma, "sigma"));

    private static double Finite(double value, string name) => Checked(value, double.IsFinite(value), $"{name} must be finite");

    private static double Positive(double value, string name) =>
        Checked(value, value > 0 && double.IsFinite(value), $"{name} must be positive and finite");

    private static double NotNegative(double minimum) => Checked(minimum, minimum >= 0, "minimum must not be negative");

    private static double Checked(double value, bool valid, string rule) => valid ? value : throw new ArgumentException(rule);

    private static void Require(bool valid, string rule) => Checked(0, valid, rule);
}

internal sealed record Quartiles(double Lower, double Median, double Upper)
{
    public double Width => Upper - Lower;

    public Quartiles Map(Func<double, double> increasing) => new(increasing(Lower), increasing(Median), increasing(Upper));
}
