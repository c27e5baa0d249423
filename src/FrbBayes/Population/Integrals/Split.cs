namespace FrbBayes.Population.Integrals;

/// <summary>
/// The ways to split a DM between the cosmic web and the host: the nodes of the trapezium rule in t = ln(cosmic / host). Both
/// parts are then resolved in their logarithms, however small either is.
/// </summary>
internal sealed class Split
{
    // Beyond this the cosmic part is 95% of the whole, and the steps need resolve only the host's distribution.
    private const double WideningT = 3;

    private readonly double nearStep;

    /// <param name="nearStep">In t, where both parts vary.</param>
    /// <param name="farStep">In t, where the host's is small.</param>
    /// <param name="range">Of t.</param>
    public Split(double nearStep, double farStep, Interval range)
    {
        this.nearStep = nearStep;

        // The nodes are counted from t = 3, so that they move smoothly with the steps.
        int before = (int)Math.Ceiling((WideningT - range.Low) / nearStep) + Bend;
        int count = Lanes.Pad(before + (int)Math.Ceiling(Math.Max(range.High - WideningT, 0) / farStep) + 1);
        FirstT = WideningT - before * nearStep;
        InverseCubes = new double[count];
        LogHostShares = new double[count];
        Weights = new double[count];
        for (int k = 0; k < count; k++)
        {
            double growth = Inlined.Exp((double)(k - before) / Bend);
            double t = FirstT + k * nearStep + (farStep - nearStep) * Bend * Math.Log(1 + growth);
            double step = nearStep + (farStep - nearStep) * growth / (1 + growth);
            double ratio = Inlined.Exp(t);
            double cosmicShare = ratio / (1 + ratio);
            InverseCubes[k] = 1 / (cosmicShare * cosmicShare * cosmicShare);
            LogHostShares[k] = -Math.Log(1 + ratio);
            Weights[k] = step * cosmicShare * InverseCubes[k];
        }
    }

    /// <summary>(cosmic / DM)⁻³.</summary>
    public double[] InverseCubes { get; }

    /// <summary>ln(host / DM).</summary>
    public double[] LogHostShares { get; }

    /// <summary>dt (cosmic / DM)⁻²: the step, with the Jacobian and the power of Δ that stands before the exponential.</summary>
    public double[] Weights { get; }

    // The steps widen over about this many nodes.
    private static int Bend => 2;

    private double FirstT { get; }

    /// <summary>A node at or before the first whose cosmic share can reach e^<paramref name="logShare"/>.</summary>
    public int Before(double logShare) => Math.Max((int)((logShare - FirstT) / nearStep) - 1, 0);
}
