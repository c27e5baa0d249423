using MathNet.Numerics;

namespace FrbBayes.Reporting.Figures;

/// <summary>
/// Where the k-th brightest of n bursts should lie. If a share p of all bursts is above a flux, that burst is above it with
/// probability I_p(k, n − k + 1). This is averaged over draws of the parameters, so nothing is simulated but those.
/// </summary>
internal sealed class RankEnvelope
{
    private const int Knots = 160;
    private const double Reach = 10;
    private readonly double[] chances = new double[Knots + 1];
    private readonly double firstLogit;
    private readonly double step;

    /// <summary>The rank counts from 1 at the brightest, and need not be whole.</summary>
    public RankEnvelope(double rank, int bursts)
    {
        // I_p is tabulated against logit p, to ten standard deviations either side.
        double fainter = bursts - rank + 1;
        double spread = Math.Sqrt(1 / rank + 1 / fainter);
        firstLogit = Math.Log(rank / fainter) - Reach * spread;
        step = 2 * Reach * spread / Knots;
        for (int i = 0; i <= Knots; i++)
            chances[i] = SpecialFunctions.BetaRegularized(rank, fainter, 1 / (1 + Math.Exp(-firstLogit - i * step)));
    }

    /// <summary>The equal-tailed range, as fractional places along survival curves that share one grid of fluxes.</summary>
    public Interval Within(double[][] curves, double level) =>
        new(PlaceExceeded(curves, (1 + level) / 2), PlaceExceeded(curves, (1 - level) / 2));

    private double PlaceExceeded(double[][] curves, double chance)
    {
        double low = 0;
        double high = curves[0].Length - 1;
        while (high - low > 0.02)
        {
            double middle = (low + high) / 2;
            double sum = 0;
            foreach (double[] curve in curves)
                sum += Chance(double.Lerp(curve[(int)middle], curve[(int)middle + 1], middle - (int)middle));
            if (sum > chance * curves.Length)
                low = middle;
            else
                high = middle;
        }

        return (low + high) / 2;
    }

    private double Chance(double share)
    {
        double knot = share >= 1 ? Knots : (Math.Log(share / (1 - share)) - firstLogit) / step;
        return knot >= Knots ? 1
            : knot > 0 ? double.Lerp(chances[(int)knot], chances[(int)knot + 1], knot - (int)knot)
            : 0;
    }
}
