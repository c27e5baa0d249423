using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace FrbBayes.Inference.Diagnostics;

/// <summary>
/// Effective sample size from Geyer's (1992) initial monotone sequence, over several chains (Vehtari et al. 2021).
/// </summary>
internal static class EffectiveSize
{
    // Good chains decorrelate within a few lags, which are cheaper one by one than all at once.
    private const int DirectLags = 200;

    /// <summary>NaN for chains that are constant or shorter than six draws.</summary>
    public static double Of(SplitChains chains)
    {
        int length = chains.Length;
        if (length < 3 || !(chains.Within > 0))
            return double.NaN;

        double[]? transformed = null;
        double Correlation(int lag)
        {
            double covariance =
                lag < DirectLags ? Autocovariance(chains, lag) : (transformed ??= AllAutocovariances(chains))[lag];
            return 1 - (chains.Within - covariance) / chains.Pooled;
        }

        double even = 1;
        double pair = even + Correlation(1);
        double ceiling = double.PositiveInfinity;
        double sum = 0;
        for (int lag = 2; lag < length - 3 && pair > 0; lag += 2)
        {
            sum += ceiling = Math.Min(ceiling, pair);
            even = Correlation(lag);
            pair = even + Correlation(lag + 1);
        }

        // Ending on the last even lag lowers the variance for antithetic chains, and the floor keeps their estimate stable.
        double total = (double)chains.Count * length;
        double time = 2 * sum - 1 + (pair >= 0 ? even : Math.Max(even, 0));
        return total / Math.Max(time, 1 / Math.Log10(total));
    }

    private static double Autocovariance(SplitChains chains, int lag)
    {
        double sum = 0;
        for (int half = 0; half < chains.Count; half++)
            sum += Lanes.Dot(chains.Half(half)[lag..], chains.Half(half)[..^lag]);
        return sum / chains.Length / chains.Count;
    }

    private static double[] AllAutocovariances(SplitChains chains)
    {
        var sums = new double[chains.Length];
        var spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)(2 * chains.Length))];
        for (int half = 0; half < chains.Count; half++)
        {
            Span<double> values = chains.Half(half);
            for (int i = 0; i < spectrum.Length; i++)
                spectrum[i] = i < values.Length ? values[i] : 0;
            Fourier.Forward(spectrum, FourierOptions.Matlab);
            for (int i = 0; i < spectrum.Length; i++)
                spectrum[i] *= Complex.Conjugate(spectrum[i]);
            Fourier.Inverse(spectrum, FourierOptions.Matlab);
            for (int lag = 0; lag < sums.Length; lag++)
                sums[lag] += spectrum[lag].Real / chains.Length / chains.Count;
        }

        return sums;
    }
}
