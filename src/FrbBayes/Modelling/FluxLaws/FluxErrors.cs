using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace FrbBayes.Modelling.FluxLaws;

/// <summary>A reported flux is log-normal about the recorded one, which is what had to clear the threshold.</summary>
internal static class FluxErrors
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 48);

    /// <summary>In standard deviations. A steep law pulls the true flux down by about bτ of them.</summary>
    public static double Reach(double error) => 7 + 6 * error;

    /// <summary>ln of a factor to take out of the weights, which would underflow for a flux far below its threshold.</summary>
    public static double LogScale(double logThreshold, double logFlux, double error) =>
        -Math.Pow(Math.Max((logThreshold - logFlux) / error, 0), 2) / 2;

    /// <summary>The recorded log fluxes, above each threshold, that the error could have turned into the reported one.</summary>
    public static IEnumerable<Node> TrueFluxes(Node[] thresholds, double logFlux, double error, double logScale = 0)
    {
        foreach (Node threshold in thresholds)
        {
            double low = Math.Max((threshold.X - logFlux) / error, -Reach(error));
            double width = Math.Sqrt(Math.Pow(Math.Max(low, 0), 2) + 50) - low;
            for (int i = 0; i < Rule.Order; i++)
            {
                double z = low + width * Rule.GetAbscissa(i);
                double density = Math.Exp(-z * z / 2 - logScale) / Constants.Sqrt2Pi;
                yield return new Node(logFlux + error * z, threshold.Weight * width * Rule.GetWeight(i) * density);
            }
        }
    }
}
