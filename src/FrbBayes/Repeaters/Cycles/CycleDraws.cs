using FrbBayes.Repeaters.Likelihoods;

namespace FrbBayes.Repeaters.Cycles;

/// <summary>A cycle's dates and windows, over draws of its parameters or at a single estimate.</summary>
internal sealed class CycleDraws
{
    // The ends of an interval from so many are good to a twentieth of a standard deviation.
    public const int MostDraws = 4000;

    private readonly Cycle cycle;
    private readonly double level;
    private readonly Drawn[] draws;

    public CycleDraws(Cycle cycle, double[][] thetas, double level)
    {
        this.cycle = cycle;
        this.level = level;
        int count = Math.Min(thetas.Length, MostDraws);
        IEnumerable<CycleShape> shapes =
            Enumerable.Range(0, count).Select(i => cycle.At(thetas[(long)i * thetas.Length / count]));
        draws = [.. shapes.Select(shape => new Drawn(shape, shape.ActiveShare()))];
    }

    public ActivityCycle Summary()
    {
        double peak = Typical().PeakNearest(cycle.ReferenceMjd);
        return new ActivityCycle
        {
            ReferenceMjd = cycle.ReferenceMjd,
            PeriodDays = Over(draw => draw.Shape.PeriodDays),
            ActiveShare = Over(draw => draw.ActiveShare),
            WindowDays = Over(draw => draw.WindowDays),
            PeakMjd = Over(draw => draw.Shape.PeakNearest(peak)),
        };
    }

    /// <summary>The first so many windows that have not closed by a date. Each draw answers with its own nearest peak.</summary>
    public ActiveWindow[] WindowsFrom(double mjd, int count)
    {
        CycleShape typical = Typical();
        IEnumerable<double> peaks =
            Enumerable.Range(-1, count + 3).Select(i => typical.PeakNearest(mjd) + i * typical.PeriodDays);
        return [.. peaks.Select(WindowNear).Where(window => window.ClosesMjd.Value > mjd).Take(count)];
    }

    /// <summary>The chance that a date lies within a window; for null, a date taken at random.</summary>
    public double ChanceActive(double? mjd) =>
        draws.Average(draw =>
            mjd is not { } date ? draw.ActiveShare
            : Math.Abs(draw.Shape.PhaseOf(date)) <= draw.ActiveShare / 2 ? 1
            : 0
        );

    private ActiveWindow WindowNear(double mjd)
    {
        DerivedValue peak = Over(draw => draw.Shape.PeakNearest(mjd));
        return new ActiveWindow
        {
            OpensMjd = Over(draw => draw.Shape.PeakNearest(mjd) - draw.WindowDays / 2),
            PeakMjd = peak,
            ClosesMjd = Over(draw => draw.Shape.PeakNearest(mjd) + draw.WindowDays / 2),
            PActive = ChanceActive(peak.Value),
        };
    }

    // The middle one of the third of the draws whose periods lie closest together, with their mean phase. Where there are
    // aliases, the median period may belong to a light one.
    private CycleShape Typical()
    {
        CycleShape[] sorted = [.. draws.Select(draw => draw.Shape).OrderBy(shape => shape.PeriodDays)];
        int span = sorted.Length / 3;
        int first =
            Enumerable.Range(0, sorted.Length - span).MinBy(i => 1 / sorted[i].PeriodDays - 1 / sorted[i + span].PeriodDays);
        CycleShape middle = sorted[first + span / 2];
        double[] angles = [.. sorted.Skip(first).Take(span + 1).Select(shape => Math.Tau * shape.PhaseOf(cycle.ReferenceMjd))];
        double phase = Math.Atan2(angles.Sum(Math.Sin), angles.Sum(Math.Cos)) / Math.Tau;
        return middle with { PeakMjd = cycle.ReferenceMjd - phase * middle.PeriodDays };
    }

    private DerivedValue Over(Func<Drawn, double> quantity)
    {
        var sorted = new SortedDraws([.. draws.Select(quantity)]);
        return new DerivedValue(sorted.Median, draws.Length > 1 ? Interval.EqualTailed(sorted.Quantile, level) : null);
    }

    private sealed record Drawn(CycleShape Shape, double ActiveShare)
    {
        public double WindowDays => ActiveShare * Shape.PeriodDays;
    }
}
