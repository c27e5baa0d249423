namespace FrbBayes.Reporting.Densities;

/// <summary>Parts draws at deep valleys, so that each peak can be smoothed on its own scale.</summary>
internal static class Peaks
{
    private const int Bins = 48;
    private const double Depth = 0.25;

    /// <summary>The places of each peak's draws, given one array of draws for each quantity.</summary>
    public static List<List<int>> Of(params double[][] columns)
    {
        var all = new List<int>(columns[0].Length);
        for (int draw = 0; draw < columns[0].Length; draw++)
            all.Add(draw);
        return Split(all, columns);
    }

    private static List<List<int>> Split(List<int> members, double[][] columns)
    {
        foreach (double[] column in columns)
        {
            if (Valley(members, column) is { } valley)
            {
                List<int> below = members.FindAll(draw => column[draw] < valley);
                List<int> above = members.FindAll(draw => column[draw] >= valley);
                return [.. Split(below, columns), .. Split(above, columns)];
            }
        }

        return [members];
    }

    private static double? Valley(List<int> members, double[] column)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        foreach (int draw in members)
        {
            low = Math.Min(low, column[draw]);
            high = Math.Max(high, column[draw]);
        }

        if (!(high > low))
            return null;
        var counts = new int[Bins];
        foreach (int draw in members)
            counts[Math.Min((int)((column[draw] - low) / (high - low) * Bins), Bins - 1)]++;

        // A valley counts if it stays deep when its count is raised by several times the noise.
        double? valley = null;
        double deepest = Depth;
        for (int bin = 1; bin < Bins - 1; bin++)
        {
            int rim = Math.Min(Highest(counts, 0, bin), Highest(counts, bin + 1, Bins));
            double depth = (counts[bin] + 3 * Math.Sqrt(counts[bin]) + 8) / rim;
            if (depth < deepest)
            {
                deepest = depth;
                valley = low + (bin + 0.5) / Bins * (high - low);
            }
        }

        return valley;
    }

    private static int Highest(int[] counts, int from, int to)
    {
        int highest = 0;
        for (int bin = from; bin < to; bin++)
            highest = Math.Max(highest, counts[bin]);
        return highest;
    }
}
