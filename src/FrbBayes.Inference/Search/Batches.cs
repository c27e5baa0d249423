namespace FrbBayes.Inference.Search;

/// <summary>Evaluates a density at many points at once.</summary>
internal static class Batches
{
    // Starting a thread takes as long as some hundreds of calls of a cheap density.
    private const int CheapCallsPerJob = 500;
    private const int CostlyCallsPerJob = 16;

    /// <summary>The log densities. Whatever is not a finite number counts as zero density.</summary>
    public static double[] LogDensities(this ILogDensity density, IReadOnlyList<double[]> points, int threads)
    {
        var logs = new double[points.Count];
        int perJob = density.GradientCost > 1 ? CostlyCallsPerJob : CheapCallsPerJob;
        Workers.For((points.Count + perJob - 1) / perJob, threads, job =>
        {
            for (int i = job * perJob; i < Math.Min(points.Count, (job + 1) * perJob); i++)
            {
                double log = density.LogDensityAt(points[i]);
                logs[i] = double.IsFinite(log) ? log : double.NegativeInfinity;
            }
        });
        return logs;
    }
}
