using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Repeaters.Waits;

/// <summary>
/// Weibull waits of one shape k. Times are in units of the mean wait, so a session's length is its expected count.
/// </summary>
internal readonly struct WeibullWaits(double shape)
{
    // c, in these units.
    private readonly double logScale = SpecialFunctions.GammaLn(1 + 1 / shape);

    /// <summary>The mean of the squared wait.</summary>
    public double MeanSquare => Math.Exp(SpecialFunctions.GammaLn(1 + 2 / shape) - 2 * logScale);

    /// <summary>(ct)^k: minus the logarithm of the chance that a wait is longer than t.</summary>
    public double Hazard(double time) => Math.Exp(shape * (logScale + Math.Log(time)));

    /// <summary>The inverse of <see cref="Hazard"/>.</summary>
    public double TimeAt(double hazard) => Math.Exp(Math.Log(hazard) / shape - logScale);

    /// <summary>The chance that a stretch which starts at a random moment holds no burst.</summary>
    public double ChanceOfNone(double time) =>
        Hazard(time) switch
        {
            // No wait is so short, so there is one burst at most. MathNet would take the hazard for zero, and find none.
            < 1e-12 => 1 - time,
            < 1e5 and var hazard => SpecialFunctions.GammaUpperRegularized(1 / shape, hazard),
            _ => 0,
        };

    public double Draw(RandomStream random) => TimeAt(-Math.Log(random.NextDouble()));

    /// <summary>The wait from a random moment, which falls in a wait with a chance in proportion to that wait's length.</summary>
    public double DrawFirst(RandomStream random) => random.NextDouble() * TimeAt(Gamma.Sample(random, 1 + 1 / shape, 1));
}
