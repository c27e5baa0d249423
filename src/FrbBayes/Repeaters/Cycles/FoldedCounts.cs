using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Inference.Priors;

namespace FrbBayes.Repeaters.Cycles;

/// <summary>A session as a scan sees it: t − t₀, its bursts, and the number expected of a steady source.</summary>
internal readonly record struct Tally(double Days, double Bursts, double Expected);

/// <summary>What the counts say of a cycle of one period.</summary>
/// <param name="Period">In days.</param>
/// <param name="LogBayesFactor">Against no cycle, averaged over the priors of the phase and the concentration.</param>
/// <param name="LogRatio">ln of the likelihood ratio at the best of those two.</param>
/// <param name="Phase">The best.</param>
/// <param name="Concentration">The best.</param>
internal readonly record struct Trial(double Period, double LogBayesFactor, double LogRatio, double Phase, double Concentration);

/// <summary>
/// Folds Poisson counts at a trial period, and weighs a cycle against none. With the rate integrated out under a log-uniform
/// prior, the ratio is ∏ g(bin)^n / (Σ μ g / Σ μ)^N, where g is the cycle's multiplier. One thread may use it at a time.
/// </summary>
internal sealed class FoldedCounts
{
    // The priors are integrated over their quantiles, on a grid that closes in on the part within so much of its best point.
    private const int PhaseNodes = 24;
    private const int ConcentrationNodes = 10;
    private const double NegligibleFall = 8;
    private const int MostZooms = 6;
    private const int QuantilesKept = 512;

    private readonly Tally[] tallies;
    private readonly double[] phases;
    private readonly double[] concentrations;
    private readonly double[] cosines;
    private readonly double[] sines;
    private readonly double[] bursts;
    private readonly double[] expectedShares;
    private readonly double[] belowPeak;
    private readonly double[,] logRatios;
    private readonly double totalBursts;
    private readonly double totalExpected;

    /// <param name="tallies">The sessions.</param>
    /// <param name="phase">Its prior.</param>
    /// <param name="concentration">Its prior, which must be proper.</param>
    /// <param name="bins">In a cycle: a power of two, and whole vectors.</param>
    public FoldedCounts(Tally[] tallies, Prior phase, Prior concentration, int bins)
    {
        this.tallies = tallies;
        phases = Quantiles(phase);
        concentrations = Quantiles(concentration);
        logRatios = new double[phase.IsFixed ? 1 : PhaseNodes, concentration.IsFixed ? 1 : ConcentrationNodes];
        cosines = [.. Enumerable.Range(0, bins).Select(bin => Math.Cos(Math.Tau * (bin + 0.5) / bins))];
        sines = [.. Enumerable.Range(0, bins).Select(bin => Math.Sin(Math.Tau * (bin + 0.5) / bins))];
        bursts = new double[bins];
        expectedShares = new double[bins];
        belowPeak = new double[bins];
        totalBursts = tallies.Sum(tally => tally.Bursts);
        totalExpected = tallies.Sum(tally => tally.Expected);
    }

    public Trial At(double period)
    {
        Fold(period);
        var phaseBox = new Interval(0, 1);
        var concentrationBox = new Interval(0, 1);
        int rows = logRatios.GetLength(0);
        int columns = logRatios.GetLength(1);
        for (int zoom = 0; ; zoom++)
        {
            (int bestRow, int bestColumn) = Tabulate(phaseBox, concentrationBox);
            double best = logRatios[bestRow, bestColumn];

            // The nodes that matter, counted from the best. On the first grid the phase goes right round.
            double sum = 0;
            var rowReach = new Interval(0, 0);
            var columnReach = new Interval(0, 0);
            for (int row = 0; row < rows; row++)
            {
                double rowOffset = phaseBox.Width == 1 ? Math.IEEERemainder(row - bestRow, rows) : row - bestRow;
                for (int column = 0; column < columns; column++)
                {
                    if (logRatios[row, column] < best - NegligibleFall)
                        continue;
                    sum += Inlined.Exp(logRatios[row, column] - best);
                    rowReach = Holding(rowReach, rowOffset);
                    columnReach = Holding(columnReach, column - bestColumn);
                }
            }

            Interval nextPhases = Zoomed(phaseBox, rows, bestRow, rowReach);
            Interval nextConcentrations = Zoomed(concentrationBox, columns, bestColumn, columnReach).Map(concentrationBox.Clamp);
            if (zoom == MostZooms || (nextPhases == phaseBox && nextConcentrations == concentrationBox))
            {
                return new Trial(
                    period,
                    best + Math.Log(sum * phaseBox.Width * concentrationBox.Width / (rows * columns)),
                    best,
                    PhaseAt(Node(phaseBox, rows, bestRow)),
                    Quantile(concentrations, Node(concentrationBox, columns, bestColumn))
                );
            }

            (phaseBox, concentrationBox) = (nextPhases, nextConcentrations);
        }
    }

    private static double[] Quantiles(Prior prior) =>
        [
            .. from i in Enumerable.Range(0, QuantilesKept + 1)
            select prior.Quantile(Math.Clamp((double)i / QuantilesKept, 1e-4, 1 - 1e-4)),
        ];

    private static double Quantile(double[] quantiles, double probability)
    {
        int below = Math.Min((int)(probability * QuantilesKept), QuantilesKept - 1);
        return double.Lerp(quantiles[below], quantiles[below + 1], probability * QuantilesKept - below);
    }

    private static double Node(Interval box, int count, double place) => box.Low + box.Width * (place + 0.5) / count;

    private static Interval Holding(Interval range, double value) => new(Math.Min(range.Low, value), Math.Max(range.High, value));

    // A box is worth shrinking only if that at least halves its steps.
    private static Interval Zoomed(Interval box, int count, int best, Interval reach) =>
        2 * (reach.Width + 2) > count
            ? box
            : new Interval(Node(box, count, best + reach.Low - 1), Node(box, count, best + reach.High + 1));

    private double PhaseAt(double probability) => Quantile(phases, probability - Math.Floor(probability));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fold(double period)
    {
        Array.Clear(bursts);
        Array.Clear(expectedShares);
        double binsPerDay = bursts.Length / period;
        double perExpected = 1 / totalExpected;
        foreach (Tally tally in tallies)
        {
            long bin = (long)Math.Floor(tally.Days * binsPerDay) & (bursts.Length - 1);
            bursts[bin] += tally.Bursts;
            expectedShares[bin] += tally.Expected * perExpected;
        }
    }

    // Returns the place of the highest.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Row, int Column) Tabulate(Interval phaseBox, Interval concentrationBox)
    {
        int rows = logRatios.GetLength(0);
        int columns = logRatios.GetLength(1);
        Span<Vector<double>> drops = belowPeak.AsSpan().Vectors();
        Span<Vector<double>> shares = expectedShares.AsSpan().Vectors();
        (int Row, int Column) best = (0, 0);
        for (int row = 0; row < rows; row++)
        {
            // cos 2π(bin − phase) − 1
            (double sine, double cosine) = Math.SinCos(Math.Tau * PhaseAt(Node(phaseBox, rows, row)));
            for (int bin = 0; bin < belowPeak.Length; bin++)
                belowPeak[bin] = cosines[bin] * cosine + sines[bin] * sine - 1;
            double ofBursts = Lanes.Dot(bursts, belowPeak);
            for (int column = 0; column < columns; column++)
            {
                double kappa = Quantile(concentrations, Node(concentrationBox, columns, column));
                Vector<double> exposure = default;
                for (int i = 0; i < drops.Length; i++)
                    exposure += shares[i] * Inlined.Exp(Vector.MaxNative(kappa * drops[i], new(-600.0)));
                logRatios[row, column] = kappa * ofBursts - totalBursts * Math.Log(Vector.Sum(exposure));
                if (logRatios[row, column] > logRatios[best.Row, best.Column])
                    best = (row, column);
            }
        }

        return best;
    }
}
