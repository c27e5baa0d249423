namespace FrbBayes.Inference.Search;

/// <summary>Points that stand for a density, with shares that add up to one.</summary>
/// <param name="Points">Where they are.</param>
/// <param name="Shares">Their weights.</param>
/// <param name="EffectiveCount">How many independent draws they are worth; infinite for a quadrature's nodes.</param>
internal sealed record WeightedPoints(double[][] Points, double[] Shares, double EffectiveCount)
{
    /// <summary>
    /// Several samples as one, each counted by its effective size. No weight exceeds √n times the mean (Ionides 2008), so that
    /// one lucky draw cannot carry a fit.
    /// </summary>
    public static WeightedPoints Pooled(IEnumerable<ImportanceSample> samples)
    {
        var points = new List<double[]>();
        var weights = new List<double>();
        foreach (ImportanceSample sample in samples)
        {
            double ceiling = 1 / Math.Sqrt(sample.Points.Length);
            points.AddRange(sample.Points);
            foreach (double share in sample.Weights.Shares)
                weights.Add(Math.Log(Math.Min(share, ceiling) * sample.Weights.EffectiveCount));
        }

        var pooled = new Weights([.. weights]);
        return new WeightedPoints([.. points], pooled.Shares, pooled.EffectiveCount);
    }

    /// <summary>At most <paramref name="count"/> of the points, by systematic resampling.</summary>
    public WeightedPoints Resampled(int count, RandomStream random)
    {
        KeyValuePair<int, int>[] picks = [.. Weights.Resample(Shares, count, random).CountBy(i => i)];
        return new WeightedPoints(
            Array.ConvertAll(picks, pick => Points[pick.Key]),
            Array.ConvertAll(picks, pick => (double)pick.Value / count),
            Math.Min(EffectiveCount, count)
        );
    }
}
