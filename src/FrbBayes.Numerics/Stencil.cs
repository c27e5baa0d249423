using System.Runtime.CompilerServices;
using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace FrbBayes.Numerics;

/// <summary>
/// Lagrange interpolation on an even grid, from the ten points on either side. Positions are in steps of the grid. The error
/// is about 10⁻¹⁰ for a function whose nearest singularity is ten steps off the axis, or that grows by e^0.6 a step.
/// </summary>
internal static class Stencil
{
    public const int Points = 20;
    public const int Before = Points / 2 - 1;

    // 1 / Π (j − i) over the other points i.
    private static readonly double[] Scales =
    [
        .. Enumerable
            .Range(0, Points)
            .Select(j => (j % 2 * 2 - 1) / (SpecialFunctions.Factorial(j) * SpecialFunctions.Factorial(Points - 1 - j))),
    ];

    /// <summary>The lowest grid point that a position draws on.</summary>
    public static int First(double position) => (int)Math.Floor(position) - Before;

    /// <summary>Writes the weights of the points from the first, whose number it returns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Weigh(double position, Span<double> weights)
    {
        int first = First(position);
        double offset = position - first;
        double below = 1;
        double above = 1;
        for (int j = 0; j < Points; j++)
        {
            weights[j] = below * Scales[j];
            below *= offset - j;
        }

        for (int j = Points - 1; j >= 0; j--)
        {
            weights[j] *= above;
            above *= offset - j;
        }

        return first;
    }

    /// <summary>The weights that integrate over the one step in the middle of the stencil.</summary>
    public static double[] IntegralWeights()
    {
        var rule = new GaussLegendreRule(0, 1, Points / 2);
        double[] total = new double[Points];
        double[] weights = new double[Points];
        for (int i = 0; i < rule.Order; i++)
        {
            Weigh(rule.GetAbscissa(i), weights);
            for (int j = 0; j < Points; j++)
                total[j] += rule.GetWeight(i) * weights[j];
        }

        return total;
    }
}
