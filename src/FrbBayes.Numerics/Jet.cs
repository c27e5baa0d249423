namespace FrbBayes.Numerics;

/// <summary>A function's value with its first two derivatives.</summary>
internal readonly record struct Jet(double Value, double Slope, double Curvature)
{
    public static Jet LogOfZero => new(double.NegativeInfinity, 0, 0);

    public static Jet operator +(Jet f, Jet g) => new(f.Value + g.Value, f.Slope + g.Slope, f.Curvature + g.Curvature);

    public static Jet operator *(double k, Jet f) => new(k * f.Value, k * f.Slope, k * f.Curvature);

    /// <summary>ln(e^f + e^g).</summary>
    public static Jet LogAdd(Jet f, Jet g)
    {
        (Jet high, Jet low) = f.Value >= g.Value ? (f, g) : (g, f);
        if (double.IsNegativeInfinity(low.Value))
            return high;
        double ratio = Math.Exp(low.Value - high.Value);
        double share = ratio / (1 + ratio);
        double gap = low.Slope - high.Slope;
        return new Jet(
            high.Value + Math.Log(1 + ratio),
            high.Slope + share * gap,
            high.Curvature + share * (low.Curvature - high.Curvature + (1 - share) * gap * gap)
        );
    }

    /// <summary>
    /// ln of the mean of e^(ku) over u between two ends, as a function of k: k·middle + ln(sinh x / x), x = k·halfWidth.
    /// </summary>
    public static Jet LogMeanExp(double k, double low, double high)
    {
        double middle = (low + high) / 2;
        double half = (high - low) / 2;
        double x = k * half;
        double x2 = x * x;
        double size = Math.Abs(x);
        Jet sinhc;
        if (size < 0.05)
        {
            sinhc = new Jet(
                x2 * (1.0 / 6 - x2 * (1.0 / 180 - x2 / 2835)),
                x * (1.0 / 3 - x2 * (1.0 / 45 - x2 * (2.0 / 945 - x2 / 4725))),
                1.0 / 3 - x2 * (1.0 / 15 - x2 * (2.0 / 189 - x2 / 675))
            );
        }
        else
        {
            double decay = Math.Exp(-2 * size);
            double coth = (1 + decay) / (1 - decay);
            sinhc = new Jet(
                size + Math.Log((1 - decay) / (2 * size)),
                Math.CopySign(coth - 1 / size, x),
                1 / x2 + 1 - coth * coth
            );
        }

        return new Jet(k * middle + sinhc.Value, middle + half * sinhc.Slope, half * half * sinhc.Curvature);
    }
}
