namespace FrbBayes.Sky.FluxLaws;

/// <summary>Evaluates many sums of a user's law: from a table for each frequency where that is quicker, else directly.</summary>
internal sealed class UserSums
{
    // A table calls the law about as often as a direct sum over this many nodes.
    private const int FewestNodes = 200;

    // A sum keeps about 3 kB of weights.
    private const int MostSums = 30_000;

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
                    logs[i] = shape.LogSum(sums[i], alpha);
            }

            logs = logs[sums.Length..];
        }
    }
}
