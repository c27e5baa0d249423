namespace FrbBayes.Testing;

internal static class Close
{
    public static void Relative(double expected, double? actual, double tolerance) =>
        Assert.Equal(expected, actual ?? double.NaN, tolerance * Math.Abs(expected));

    /// <summary>The analytic gradient against fourth-order differences of the value.</summary>
    public static void Gradient(ILogDensity density, double[] point)
    {
        const double Step = 2e-4;
        double[] gradient = new double[point.Length],
            unused = new double[point.Length];
        Assert.True(double.IsFinite(density.Evaluate(point, gradient)));
        for (int k = 0; k < point.Length; k++)
        {
            double At(double steps) => density.Evaluate([.. point.Select((x, i) => i == k ? x + steps * Step : x)], unused);
            double differenced = (8 * (At(1) - At(-1)) - (At(2) - At(-2))) / (12 * Step);
            Assert.Equal(differenced, gradient[k], 1e-6 * (1 + Math.Abs(differenced)));
        }
    }
}
