namespace FrbBayes.Numerics;

/// <summary>Draws in increasing order, each with its place in the original sequence.</summary>
internal sealed class SortedDraws
{
    public SortedDraws(ReadOnlySpan<double> draws)
    {
        Values = draws.ToArray();
        Places = [.. Enumerable.Range(0, draws.Length)];
        Array.Sort(Values, Places);
    }

    public double[] Values { get; }

    public int[] Places { get; }

    public double Median => Quantile(0.5);

    /// <summary>Linear interpolation between order statistics, as in R and NumPy.</summary>
    public double Quantile(double probability)
    {
        double position = probability * (Values.Length - 1);
        int below = (int)position;
        int above = Math.Min(below + 1, Values.Length - 1);
        return Values[below] == Values[above]
            ? Values[below]
            : Values[below] + (position - below) * (Values[above] - Values[below]);
    }

    /// <summary>The shortest interval that holds <paramref name="level"/> of the draws.</summary>
    public (double Low, double High) Shortest(double level)
    {
        int span = Math.Min((int)(level * Values.Length), Values.Length - 1);
        int best = 0;
        for (int first = 1; first + span < Values.Length; first++)
        {
            if (Values[first + span] - Values[first] < Values[best + span] - Values[best])
                best = first;
        }

        return (Values[best], Values[best + span]);
    }

    public double ShareBelow(double value)
    {
        int found = Array.BinarySearch(Values, value);
        return (double)(found < 0 ? ~found : found) / Values.Length;
    }
}
