using FrbBayes.Inference.Optimisation;

namespace FrbBayes.Inference.Fitting;

/// <summary>The working values of one parameter at which the profile log-likelihood is within z²/2 of its maximum.</summary>
internal sealed class Profile(PeakSearch search, Optimum[] peaks, Parameter parameter, double z)
{
    private const int MostRidges = 5;
    private const int GapProbes = 6;

    // A peak far below the highest can still carry the profile, once the parameter is held far from both.
    private const double FarBelow = 15;

    private readonly double highest = peaks[0].Value;
    private readonly int index = parameter.Index;

    /// <summary>In increasing order. An end is infinite where the profile never drops far enough.</summary>
    /// <param name="step">A guess at the distance from a peak to an end.</param>
    public List<Interval> Regions(double step)
    {
        Optimum[] inside =
        [
            .. peaks.Where(peak => highest - peak.Value < z * z / 2).Take(MostRidges).OrderBy(peak => peak.Point[index]),
        ];
        Interval limits = search.Frame.Limits(parameter);
        var regions = new List<Interval>();
        double low = End(inside[0], -step, limits.Low);
        for (int i = 1; i < inside.Length; i++)
        {
            if (GapBetween(inside[i - 1], inside[i]) is not { } gap)
                continue;
            regions.Add(new Interval(low, Math.Min(End(inside[i - 1], step, gap), gap)));
            low = Math.Max(End(inside[i], -step, gap), gap);
        }

        regions.Add(new Interval(low, End(inside[^1], step, limits.High)));
        return regions;
    }

    private double? GapBetween(Optimum left, Optimum right)
    {
        for (int probe = 1; probe < GapProbes; probe++)
        {
            double value = double.Lerp(left.Point[index], right.Point[index], (double)probe / GapProbes);
            if (!IsInside(search.Holding(index, value, left.Point)) && !IsInside(search.Holding(index, value, right.Point)))
            {
                if (!search.HoldingFromEachStart(index, value).Any(IsInside))
                    return value;
            }
        }

        return null;
    }

    private bool IsInside(Optimum held) => highest - held.Value < z * z / 2 - 1e-4;

    // Following one ridge is quick. At its end every other is tried, and the walk goes on along any that is still high enough.
    private double End(Optimum from, double step, double limit)
    {
        for (int ridge = 1; ; ridge++)
        {
            double end = Follow(from, step, limit);
            if (double.IsInfinity(end) || ridge == 2 * MostRidges)
                return end;
            Optimum? other = peaks
                .Take(peaks.Length > 1 ? MostRidges : 0)
                .Where(peak => peak.Value > highest - FarBelow)
                .Select(peak => search.Holding(index, end, peak.Point))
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
        // Each refit starts from the last one inside the interval, and so stays on the ridge.
        double[] near = from.Point;
        double Drop(double value)
        {
            Optimum held = search.Holding(index, value, near);
            if (highest - held.Value < z * z)
                near = held.Point;
            return highest - held.Value;
        }

        return ProfileInterval.End(Drop, from.Point[index], highest - from.Value, step, limit, z);
    }
}
