using FrbBayes.Inference.Optimisation;

namespace FrbBayes.Inference.Fitting;

/// <summary>The working values of one parameter at which the profile log-likelihood is within z²/2 of its maximum.</summary>
internal sealed class Profile(PeakSearch search, Optimum[] peaks, Parameter parameter, double z)
{
    // A peak this far below the highest can still carry the profile, once the parameter is held far from both.
    private const double FarBelow = 15;

    // An end is found to this precision in the log-likelihood, so another ridge must be higher by as much to lead on from it.
    private const double Precision = 1e-4;

    private readonly double highest = peaks[0].Value;
    private readonly int index = parameter.Index;

    /// <summary>In increasing order. An end is infinite where the profile never drops far enough.</summary>
    /// <param name="step">A guess at the distance from a peak to an end.</param>
    public List<Interval> Regions(double step)
    {
        Interval limits = search.Frame.Limits(parameter);
        var regions = new List<Interval>();
        foreach (Optimum peak in peaks.Where(IsInside))
        {
            if (!regions.Exists(region => region.Contains(peak.Point[index])))
                regions.Add(new Interval(End(peak, -step, limits.Low), End(peak, step, limits.High)));
        }

        var joined = new List<Interval>();
        foreach (Interval region in regions.OrderBy(region => region.Low))
        {
            if (joined.Count > 0 && region.Low <= joined[^1].High)
                joined[^1] = joined[^1] with { High = Math.Max(joined[^1].High, region.High) };
            else
                joined.Add(region);
        }

        return joined;
    }

    private bool IsInside(Optimum held) => highest - held.Value < z * z / 2 - Precision;

    // Following one ridge is quick. At its end every other is tried, and the walk goes on along any that is still high enough.
    // It ends when none is, or when a ridge leads no farther.
    private double End(Optimum from, double step, double limit)
    {
        while (true)
        {
            double end = Follow(from, step, limit);
            if (double.IsInfinity(end) || Math.Abs(end - from.Point[index]) < Precision * Math.Abs(step))
                return end;
            Optimum? other = peaks
                .Where(peak => peaks.Length > 1 && (search.KnowsEveryPeak ? IsInside(peak) : peak.Value > highest - FarBelow))
                .Select(peak => search.Holding(index, end, peak))
                .Concat(search.HoldingFromEachStart(index, end))
                .Where(IsInside)
                .MaxBy(held => held.Value);
            if (other is null)
                return end;
            from = other;
        }
    }

    private double Follow(Optimum from, double step, double limit)
    {
        // Each refit starts from the last one near the interval, and so stays on the ridge.
        Optimum near = from;
        double Drop(double value)
        {
            Optimum held = search.Holding(index, value, near);
            if (highest - held.Value < z * z)
                near = held;
            return highest - held.Value;
        }

        return ProfileInterval.End(Drop, from.Point[index], highest - from.Value, step, limit, z);
    }
}
