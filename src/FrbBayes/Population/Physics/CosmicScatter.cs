using MathNet.Numerics.RootFinding;

namespace FrbBayes.Population.Physics;

/// <summary>
/// The density of Δ, a cosmic DM over its mean (Macquart et al. 2020): p(Δ) ∝ v exp(−(v − C₀)² / 18σ²), with v = Δ⁻³.
/// </summary>
/// <param name="Sigma">σ = feedback / √z.</param>
/// <param name="C0">It makes the mean of Δ exactly 1.</param>
/// <param name="LogAtMean">ln p(1), which normalises it.</param>
internal readonly record struct CosmicScatter(double Sigma, double C0, double LogAtMean)
{
    // The table runs in ln σ from 0.003 to 1,300, which leaves a stencil's margin beyond any feedback and redshift.
    private const double LeastLogSigma = -5.8;
    private const double LogSigmaStep = 0.1;
    private const int TableRows = 131;

    // The trapezium rule in y, where ln Δ = w sinh y and w is the width of the peak, from Δ = 0.08 to 10¹³.
    private const double RuleStep = 0.06;
    private const double LeastLogDelta = -2.5;
    private const double MostLogDelta = 30;

    private static readonly CosmicScatter[] Table =
        [.. Enumerable.Range(0, TableRows).Select(row => Solve(Math.Exp(LeastLogSigma + row * LogSigmaStep)))];

    // C₀ grows as σ², and over 1 + 9σ² it is flat at both ends.
    private static readonly double[] ScaledC0 = Array.ConvertAll(Table, row => row.C0 / Scale(row.Sigma));
    private static readonly double[] LogsAtMean = Array.ConvertAll(Table, row => row.LogAtMean);

    /// <summary>1 / 18σ².</summary>
    public double Sharpness => 1 / (18 * Sigma * Sigma);

    /// <summary>Interpolated in a table of <see cref="Solve"/>.</summary>
    public static CosmicScatter Of(double sigma)
    {
        Span<double> weights = stackalloc double[Stencil.Points];
        int first = Stencil.Weigh((Math.Log(sigma) - LeastLogSigma) / LogSigmaStep, weights);
        double c0 = Scale(sigma) * Lanes.Dot(weights, ScaledC0.AsSpan(first));
        return new CosmicScatter(sigma, c0, Lanes.Dot(weights, LogsAtMean.AsSpan(first)));
    }

    /// <summary>ln p(Δ).</summary>
    public double LogDensity(double delta)
    {
        double v = 1 / (delta * delta * delta);
        return LogAtMean + Math.Log(v) + Exponent(v);
    }

    /// <summary>The Δ below which the exponent has fallen by more than <paramref name="depth"/> from its value at 1.</summary>
    public double Cliff(double depth) => 1 / Math.Cbrt(C0 + Math.Sqrt((1 - C0) * (1 - C0) + depth / Sharpness));

    /// <summary>−(v − C₀)² / 18σ², less its value at v = 1.</summary>
    public double Exponent(double v) => -Sharpness * (v - 1) * (v + 1 - 2 * C0);

    private static double Scale(double sigma) => 1 + 9 * sigma * sigma;

    private static CosmicScatter Solve(double sigma)
    {
        double width = Math.Min(sigma, 0.3);
        List<(double Delta, double V, double Weight)> rule = [];
        for (double y = Math.Asinh(LeastLogDelta / width); y < Math.Asinh(MostLogDelta / width); y += RuleStep)
        {
            double delta = Math.Exp(width * Math.Sinh(y));
            rule.Add((delta, 1 / (delta * delta * delta), RuleStep * width * Math.Cosh(y) * delta));
        }

        (double Mass, double Mean) Moments(double c0)
        {
            var trial = new CosmicScatter(sigma, c0, 0);
            double mass = 0;
            double sum = 0;
            foreach ((double delta, double v, double weight) in rule)
            {
                double share = weight * v * Inlined.Exp(trial.Exponent(v));
                mass += share;
                sum += share * delta;
            }

            return (mass, sum / mass);
        }

        // For a narrow peak C₀ is just above 1, and for a broad one it tends to −1.16 σ².
        double c0 = Brent.FindRoot(c0 => Moments(c0).Mean - 1, 1 - 2 * sigma * sigma, 1 + 5 * sigma, 1e-13 * Scale(sigma));
        return new CosmicScatter(sigma, c0, -Math.Log(Moments(c0).Mass));
    }
}
