using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrbBayes.Modelling.CountLaws;

/// <summary>L(y) = ln(1 + y) / y and its slope, without the cancellation that both suffer near y = 0.</summary>
internal static class LogRatio
{
    /// <param name="y">Not negative.</param>
    /// <param name="inverse">1 / (1 + y).</param>
    /// <param name="slope">dL/dy.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Of(Vector<double> y, Vector<double> inverse, out Vector<double> slope)
    {
        Vector<double> one = Vector<double>.One;
        Vector<double> seriesBelow = new(0.002);
        Vector<double> perY = one / Vector.MaxNative(y, seriesBelow);
        Vector<double> direct = Inlined.Log(one + y) * perY;

        // (1 − L) / y = 1/2 − y/3 + y²/4 − …
        Vector<double> series =
            new Vector<double>(1.0 / 2) - y * (new Vector<double>(1.0 / 3) - y * (new Vector<double>(1.0 / 4) - y * (1.0 / 5)));
        Vector<long> small = Vector.LessThan(y, seriesBelow);
        slope = Vector.ConditionalSelect(small, series - inverse, (inverse - direct) * perY);
        return Vector.ConditionalSelect(small, one - y * series, direct);
    }
}
