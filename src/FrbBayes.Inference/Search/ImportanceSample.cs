namespace FrbBayes.Inference.Search;

/// <summary>Independent draws from a mixture, each weighted by the density over the mixture's.</summary>
internal sealed class ImportanceSample
{
    private const int PointsPerJob = 250;

    public ImportanceSample(ILogDensity density, Mixture mixture, int count, RandomStream random, int threads)
    {
        Mixture = mixture;
        Points = new double[count][];
        for (int i = 0; i < count; i++)
        {
            Points[i] = new double[density.Dimension];
            mixture.Draw(random, Points[i]);
        }

        LogDensities = new double[count];
        LogRatios = new double[count];
        Workers.For((count + PointsPerJob - 1) / PointsPerJob, threads, job =>
        {
            var probe = new Mixture.Probe(mixture);
            var unusedGradient = new double[density.Dimension];
            for (int i = job * PointsPerJob; i < Math.Min(count, (job + 1) * PointsPerJob); i++)
            {
                double logDensity = density.Evaluate(Points[i], unusedGradient);
                LogDensities[i] = double.IsFinite(logDensity) ? logDensity : double.NegativeInfinity;
                LogRatios[i] = LogDensities[i] - probe.At(Points[i]).LogDensity;
            }
        });
        Weights = new Weights(LogRatios);
    }

    public Mixture Mixture { get; }

    public double[][] Points { get; }

    public double[] LogDensities { get; }

    public double[] LogRatios { get; }

    public Weights Weights { get; }
}
