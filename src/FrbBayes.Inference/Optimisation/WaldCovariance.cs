namespace FrbBayes.Inference.Optimisation;

/// <summary>The inverse of an information matrix that may be singular.</summary>
/// <param name="Matrix">A generalised inverse over all coordinates; zero for those that were held or are redundant.</param>
/// <param name="Aliased">Coordinates that can move, alone or together, without changing the likelihood.</param>
internal sealed record WaldCovariance(double[,] Matrix, IReadOnlySet<int> Aliased)
{
    private const double RankTolerance = 1e-8;
    private const double FlatInformation = 1e-12;

    public static WaldCovariance At(ILogDensity density, double[] point, IReadOnlyList<int> free)
    {
        double[,] information = Curvature.AtPeak(density, point, free, precise: true);
        var (kept, aliased) = (new List<int>(), new HashSet<int>());
        Cholesky factor = Cholesky.Identity(0);
        for (int i = 0; i < free.Count; i++)
        {
            double own = information[i, i];
            Cholesky? grown = own > FlatInformation ? Cholesky.Of(Square.Select(information, [.. kept, i])) : null;
            if (grown is not null && Math.Pow(grown.Lower[kept.Count, kept.Count], 2) > RankTolerance * own)
            {
                kept.Add(i);
                factor = grown;
                continue;
            }

            // Regressing the redundant coordinate on the earlier ones shows which of them it trades against.
            aliased.Add(free[i]);
            double[] weights = factor.Solve([.. kept.Select(k => information[k, i])]);
            if (own > FlatInformation)
            {
                aliased.UnionWith(
                    kept.Where((k, n) => Math.Abs(weights[n]) * Math.Sqrt(information[k, k] / own) > 1e-3).Select(k => free[k])
                );
            }
        }

        double[,] inverse = factor.Inverse();
        double[,] matrix = new double[point.Length, point.Length];
        for (int i = 0; i < kept.Count; i++)
        {
            for (int j = 0; j < kept.Count; j++)
                matrix[free[kept[i]], free[kept[j]]] = inverse[i, j];
        }

        return new WaldCovariance(matrix, aliased);
    }
}
