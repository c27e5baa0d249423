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

    // For each number of points, 1 / Π (j − i) over the other points i.
    private static readonly double[][] Scales = [.. Enumerable.Range(0, Points + 1).Select(ScalesFor)];

    /// <summary>The lowest grid point that a position draws on.</summary>
    public static int First(double position) => (int)Math.Floor(position) - Before;

    /// <summary>
    /// Writes the weights of the points from the first, whose number it returns. Fewer <paramref name="points"/>, an even
    /// number, are less exact, and ring less beside a cliff.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Weigh(double position, Span<double> weights, int points = Points)
    {
        double[] scales = Scales[points];
        int first = (int)Math.Floor(position) - points / 2 + 1;
        double offset = position - first;
        double below = 1;
        double above = 1;
        for (int j = 0; j < points; j++)
        {
            weights[j] = below * scales[j];
            below *= offset - j;
        }

        for (int j = points - 1; j >= 0; j--)
        {
            weights[j] *= above;
            above *= offset - j;
        }

        return first;
    }

    /// <summary>The share of a point's weight in an integral from far below it to <paramref name="steps"/> beyond it.</summary>
    public static double ShareBelow(double steps, int points)
    {
        if (steps >= points / 2)
            return 1;
        var rule = new GaussLegendreRule(0, 1, points / 2);
        Span<double> weights = stackalloc double[points];
        double share = 0;
        for (int from = -points / 2; from < steps; from++)
        {
            double length = Math.Min(steps - from, 1);
            for (int i = 0; i < rule.Order; i++)
            {
                int first = Weigh(from + length * rule.GetAbscissa(i), weights, points);
                share += length * rule.GetWeight(i) * weights[-first];
            }
        }

        return share;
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

    private static double[] ScalesFor(int points) =>
        [
            .. Enumerable
                .Range(0, points)
                .Select(j => (j % 2 * 2 - 1) / (SpecialFunctions.Factorial(j) * SpecialFunctions.Factorial(points - 1 - j))),
        ];
}
