namespace FrbBayes.Numerics;

/// <summary>
/// The factor L of a positive-definite A = L Lᵀ. Ours rather than MathNet's because the matrices are tiny, are factored
/// millions of times in a calibration, and failure is an ordinary answer rather than an exception.
/// </summary>
internal sealed class Cholesky
{
    private Cholesky(double[,] lower) => Lower = lower;

    public double[,] Lower { get; }

    public int Size => Lower.GetLength(0);

    /// <summary>ln det L, which is half of ln det A.</summary>
    public double LogDeterminant => Enumerable.Range(0, Size).Sum(i => Math.Log(Lower[i, i]));

    public static Cholesky Identity(int size) => new(Square.Identity(size));

    /// <summary>The factor, or null if the matrix is not positive definite.</summary>
    public static Cholesky? Of(double[,] matrix)
    {
        int size = matrix.GetLength(0);
        var lower = new double[size, size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = matrix[i, j];
                for (int k = 0; k < j; k++)
                    rest -= lower[i, k] * lower[j, k];
                if (i == j && !(rest > 0 && double.IsFinite(rest)))
                    return null;
                lower[i, j] = i == j ? Math.Sqrt(rest) : rest / lower[j, j];
            }
        }

        return new Cholesky(lower);
    }

    /// <summary>Writes centre + L z.</summary>
    public void Colour(ReadOnlySpan<double> centre, ReadOnlySpan<double> z, Span<double> result)
    {
        for (int i = 0; i < z.Length; i++)
        {
            double sum = centre[i];
            for (int j = 0; j <= i; j++)
                sum += Lower[i, j] * z[j];
            result[i] = sum;
        }
    }

    /// <summary>Writes a normal draw with covariance scale² A.</summary>
    public void Draw(ReadOnlySpan<double> centre, double scale, RandomStream random, Span<double> result)
    {
        centre.CopyTo(result);
        for (int j = 0; j < result.Length; j++)
        {
            double z = scale * random.NextNormal();
            for (int i = j; i < result.Length; i++)
                result[i] += Lower[i, j] * z;
        }
    }

    /// <summary>Replaces x with L⁻¹ x.</summary>
    public void Whiten(Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            for (int j = 0; j < i; j++)
                x[i] -= Lower[i, j] * x[j];
            x[i] /= Lower[i, i];
        }
    }

    /// <summary>(x − centre)ᵀ A⁻¹ (x − centre).</summary>
    public double SquaredDistance(ReadOnlySpan<double> centre, ReadOnlySpan<double> x)
    {
        Span<double> offset = stackalloc double[x.Length];
        for (int i = 0; i < offset.Length; i++)
            offset[i] = x[i] - centre[i];
        Whiten(offset);
        double sum = 0;
        foreach (double z in offset)
            sum += z * z;
        return sum;
    }

    /// <summary>Replaces x with L⁻ᵀ x.</summary>
    public void SolveTransposed(Span<double> x)
    {
        for (int i = x.Length - 1; i >= 0; i--)
        {
            for (int j = i + 1; j < x.Length; j++)
                x[i] -= Lower[j, i] * x[j];
            x[i] /= Lower[i, i];
        }
    }

    /// <summary>Returns A⁻¹ x.</summary>
    public double[] Solve(ReadOnlySpan<double> x)
    {
        double[] solution = x.ToArray();
        Whiten(solution);
        SolveTransposed(solution);
        return solution;
    }

    /// <summary>Returns A⁻¹.</summary>
    public double[,] Inverse()
    {
        var columns = new double[Size][];
        for (int j = 0; j < Size; j++)
        {
            var unit = new double[Size];
            unit[j] = 1;
            columns[j] = Solve(unit);
        }

        return Square.Of(Size, (i, j) => columns[Math.Min(i, j)][Math.Max(i, j)]);
    }

    /// <summary>Returns A.</summary>
    public double[,] Product() =>
        Square.Of(Size, (i, j) =>
        {
            double sum = 0;
            for (int k = 0; k <= Math.Min(i, j); k++)
                sum += Lower[i, k] * Lower[j, k];
            return sum;
        });
}
