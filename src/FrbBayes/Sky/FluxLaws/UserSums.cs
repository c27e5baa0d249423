using FrbBayes.Modelling.FluxLaws;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>Evaluates many sums of a user's law: from a table for each frequency where that is quicker, else directly.</summary>
internal sealed class UserSums
{
    // A table calls the law about as often as a direct sum over this many nodes.
    private const int FewestNodes = 200;

    // A sum keeps about 3 kB of weights.
    private const int MostSums = 30_000;

    // A term so far below the first, in the logarithm, ends a direct sum.
    private const double Negligible = -32;

    private readonly (FluxSum[] Sums, FluxPanels? Table)[] frequencies;

    public UserSums(FluxSum[] sums)
    {
        int[][] alike = [.. Enumerable.Range(0, sums.Length).GroupBy(i => sums[i].LogFrequency).Select(same => same.ToArray())];
        frequencies =
        [
            .. from numbers in alike
               let own = Array.ConvertAll(numbers, number => sums[number])
               let isWorthIt = sums.Length <= MostSums && own.Sum(sum => sum.Measure.Significant.Length) >= FewestNodes
               select (own, isWorthIt ? new FluxPanels(own) : null),
        ];

        ColumnOf = new int[sums.Length];
        foreach ((int column, int number) in alike.SelectMany(numbers => numbers).Index())
            ColumnOf[number] = column;
    }

    /// <summary>Where each sum's logarithm goes.</summary>
    public int[] ColumnOf { get; }

    /// <summary>ln of one sum, node by node.</summary>
    public static double Directly(in UserShape shape, in FluxSum sum, double spectralIndex)
    {
        double shift = sum.Shift - spectralIndex * sum.LogFrequency;
        double[] logFluxes = sum.Measure.LogFluxes;
        double first = shape.Log(logFluxes[0] + shift);
        double total = 0;
        for (int i = 0; i < logFluxes.Length && sum.Measure.WeightsFrom[i] > 0; i++)
        {
            double x = logFluxes[i] + shift;
            (double log, double localIndex) = sum.IsDensity ? shape.WithLocalIndex(x) : (shape.Log(x), 1);
            double share = Math.Exp(log - first);
            if (!(log - first > Negligible) && !(share * sum.Measure.WeightsFrom[i] > 1e-14 * total))
                break;
            total += sum.Measure.Weights[i] * localIndex * share;
        }

        return first + Math.Log(total);
    }

    public void Evaluate(in UserShape shape, double alpha, Span<double> logs)
    {
        foreach ((FluxSum[] sums, FluxPanels? table) in frequencies)
        {
            if (table is not null)
            {
                table.Evaluate(shape, alpha, logs);
            }
            else
            {
                for (int i = 0; i < sums.Length; i++)
                    logs[i] = Directly(shape, sums[i], alpha);
            }

            logs = logs[sums.Length..];
        }
    }
}
