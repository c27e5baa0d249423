namespace FrbBayes.Numerics;

/// <summary>Builds small square matrices.</summary>
internal static class Square
{
    public static double[,] Of(int size, Func<int, int, double> element)
    {
        var matrix = new double[size, size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
                matrix[i, j] = element(i, j);
        }

        return matrix;
    }

    public static double[,] Identity(int size) => Of(size, (i, j) => i == j ? 1 : 0);

    /// <summary>The rows and columns at <paramref name="indices"/>, in that order.</summary>
    public static double[,] Select(double[,] matrix, IReadOnlyList<int> indices) =>
        Of(indices.Count, (i, j) => matrix[indices[i], indices[j]]);

    /// <summary>(1 − share) A + share B.</summary>
    public static double[,] Blend(double[,] a, double[,] b, double share) =>
        Of(a.GetLength(0), (i, j) => (1 - share) * a[i, j] + share * b[i, j]);
}
