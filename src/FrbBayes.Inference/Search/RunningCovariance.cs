namespace FrbBayes.Inference.Search;

/// <summary>The mean and covariance of a stream of vectors, by Welford's update.</summary>
internal sealed class RunningCovariance(int size)
{
    private readonly double[,] scatter = new double[size, size];
    private readonly double[] deviation = new double[size];

    public double[] Mean { get; } = new double[size];

    public int Count { get; private set; }

    public double[,] Covariance => Square.Of(size, (i, j) => scatter[Math.Max(i, j), Math.Min(i, j)] / (Count - 1));

    public void Add(ReadOnlySpan<double> x)
    {
        Count++;
        for (int i = 0; i < size; i++)
        {
            deviation[i] = x[i] - Mean[i];
            Mean[i] += deviation[i] / Count;
            for (int j = 0; j <= i; j++)
                scatter[i, j] += (x[i] - Mean[i]) * deviation[j];
        }
    }
}
