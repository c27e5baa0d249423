namespace FrbBayes.Inference.Search;

/// <summary>Importance weights, given as logarithms. One that is not a finite number counts as zero.</summary>
internal sealed class Weights
{
    public Weights(double[] logs)
    {
        double highest = double.NegativeInfinity;
        foreach (double log in logs)
            highest = double.IsFinite(log) ? Math.Max(highest, log) : highest;

        Shares = new double[logs.Length];
        double total = 0;
        double squares = 0;
        for (int i = 0; i < logs.Length; i++)
        {
            Shares[i] = double.IsFinite(logs[i]) ? Math.Exp(logs[i] - highest) : 0;
            total += Shares[i];
            squares += Shares[i] * Shares[i];
        }

        for (int i = 0; i < logs.Length && total > 0; i++)
            Shares[i] /= total;
        LogMean = highest + Math.Log(total / logs.Length);
        EffectiveCount = total > 0 ? total * total / squares : 0;
    }

    /// <summary>The weights, scaled to add up to one.</summary>
    public double[] Shares { get; }

    public double LogMean { get; }

    /// <summary>Kish's effective sample size.</summary>
    public double EffectiveCount { get; }

    public double Efficiency => EffectiveCount / Shares.Length;

    /// <summary>Systematic resampling: indices in increasing order, each about as often as its share says.</summary>
    public static int[] Resample(double[] shares, int count, RandomStream random)
    {
        var picks = new int[count];
        double offset = random.NextDouble();
        double passed = shares[0];
        int last = Array.FindLastIndex(shares, share => share > 0);
        for (int pick = 0, i = 0; pick < count; pick++)
        {
            while (i < last && passed < (pick + offset) / count)
                passed += shares[++i];
            picks[pick] = i;
        }

        return picks;
    }
}
