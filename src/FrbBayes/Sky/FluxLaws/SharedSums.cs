using System.Runtime.CompilerServices;
using FrbBayes.Modelling.FluxLaws;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>Evaluates many sums of the broken law: on shared grids where that is quicker and accurate, else directly.</summary>
internal sealed class SharedSums
{
    // In grid points. A grid's sums start within one stretch, so that the law cannot underflow between them.
    private const int Stretch = 320;
    private const int LongestSum = 750;
    private const int FewestSums = 3;
    private const int MostWeights = 4_000_000;
    private readonly FluxGrid[] grids;
    private readonly FluxSum[] byColumn;

    public SharedSums(FluxSum[] sums)
    {
        GridSum[] candidates = [.. sums.Select(GridSum.Of).Where(sum => sum.End - sum.First <= LongestSum)];
        bool fits = candidates.Sum(sum => (long)sum.End - sum.First) <= MostWeights;
        int lowest = candidates.Select(sum => sum.First).DefaultIfEmpty().Min();
        grids =
        [
            .. from sum in fits ? candidates : []
               group sum by (sums[sum.Number].LogFrequency, (sum.First - lowest) / Stretch) into near
               let shared = WorthSharing([.. near])
               where shared.Length >= FewestSums
               select new FluxGrid(shared, near.Key.LogFrequency),
        ];

        int[] onGrids = [.. grids.SelectMany(grid => grid.Numbers)];
        int[] numbers = [.. onGrids, .. Enumerable.Range(0, sums.Length).Except(onGrids)];
        byColumn = Array.ConvertAll(numbers, number => sums[number]);
        ColumnOf = new int[sums.Length];
        for (int column = 0; column < numbers.Length; column++)
            ColumnOf[numbers[column]] = column;
    }

    public int Columns => byColumn.Length;

    /// <summary>Where each sum's result goes.</summary>
    public int[] ColumnOf { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(in BrokenShape shape, double alpha, ShapeRows logs)
    {
        int column = 0;
        foreach (FluxGrid grid in grids)
        {
            int end = column + grid.Numbers.Length;
            if (grid.Suits(shape))
                grid.Evaluate(shape, alpha, logs, column);
            else
                SumDirectly(shape, alpha, logs, column, end);
            column = end;
        }

        SumDirectly(shape, alpha, logs, column, Columns);
    }

    // Tabulating the integral costs as much as a few direct sums.
    private static GridSum[] WorthSharing(GridSum[] sums) =>
        sums.Count(sum => sum.Summand == Summand.Integral) >= FewestSums
            ? sums
            : Array.FindAll(sums, sum => sum.Summand != Summand.Integral);

    private void SumDirectly(in BrokenShape shape, double alpha, ShapeRows logs, int first, int end)
    {
        for (int column = first; column < end; column++)
            logs.Set(column, shape.Sum(byColumn[column], alpha));
    }
}
