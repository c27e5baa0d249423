using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace FrbBayes.Sky.Findings;

/// <summary>
/// Gives each burst of a survey an exact flux in place of a limit or a flux with an error, such that, if the model is right,
/// these follow the survey's own distribution of recorded flux. Bursts of every kind can then be tested together.
/// </summary>
/// <param name="survey">The bursts and the thresholds.</param>
/// <param name="survival">The survey's share of bursts recorded above a log flux.</param>
internal sealed class PlainFluxes(Survey survey, Func<double, double> survival)
{
    // In standard deviations of an error, and in ln flux above the threshold.
    private const double ErrorReach = 6;
    private const double FluxReach = 512;
    private static readonly GaussLegendreRule ErrorRule = new(0, 1, 32);
    private readonly double logLowest = Math.Log(survey.Threshold) + survey.Efficiency.Thresholds[0].X;
    private double? brightest;

    private Burst[] Measured => field ??= [.. survey.Bursts.Where(burst => !burst.IsLowerLimit)];

    /// <summary>The logarithm of each burst's flux. Only limits draw on the random numbers.</summary>
    public double[] Draw(RandomStream random)
    {
        var logFluxes = new double[survey.Bursts.Count];
        for (int i = 0; i < logFluxes.Length; i++)
        {
            Burst burst = survey.Bursts[i];
            logFluxes[i] = burst.IsLowerLimit
                ? AboveLimit(burst, random)
                : WithoutError(Math.Log(burst.Flux), burst.RelativeFluxError);
        }

        return logFluxes;
    }

    private double AboveLimit(Burst burst, RandomStream random)
    {
        // Had it been measured, it would have had an error like the others'.
        double error =
            burst.RelativeFluxError > 0 || Measured.Length == 0
                ? burst.RelativeFluxError
                : Measured[random.Next(Measured.Length)].RelativeFluxError;

        // A limit that no measurement passes is a ceiling on the reported flux. Any other bounds the true flux.
        double logLimit = Math.Log(burst.Flux);
        brightest ??= Measured.Length == 0 ? 0 : Measured.Max(other => other.Flux);
        if (burst.Flux >= brightest)
            return LogFluxAt(random.NextDouble() * ShareReportedAbove(logLimit, error));
        double logTrue = LogFluxAt(random.NextDouble() * survival(logLimit));
        return WithoutError(logTrue + error * random.NextNormal(), error);
    }

    // The recorded flux that as many bursts pass as are reported above this one.
    private double WithoutError(double logFlux, double error) =>
        error > 0 ? LogFluxAt(ShareReportedAbove(logFlux, error)) : logFlux;

    // The mean of survival(ln s − τz) over a normal z. Past the lowest threshold the survival is 1.
    private double ShareReportedAbove(double logFlux, double error)
    {
        if (error == 0)
            return survival(logFlux);
        double edge = (logFlux - logLowest) / error;
        double width = Math.Clamp(edge, -ErrorReach, ErrorReach) + ErrorReach;
        double share = Normal.CDF(0, 1, -edge);
        for (int i = 0; i < ErrorRule.Order; i++)
        {
            double z = width * ErrorRule.GetAbscissa(i) - ErrorReach;
            share += width * ErrorRule.GetWeight(i) * Normal.PDF(0, 1, z) * survival(logFlux - error * z);
        }

        return share;
    }

    private double LogFluxAt(double share)
    {
        if (!(share < survival(logLowest)))
            return logLowest;
        double reach = 1;
        while (survival(logLowest + reach) > share)
        {
            if ((reach *= 2) > FluxReach)
                return logLowest + FluxReach;
        }

        return Brent.FindRoot(logFlux => survival(logFlux) - share, logLowest, logLowest + reach, 1e-9, 200);
    }
}
