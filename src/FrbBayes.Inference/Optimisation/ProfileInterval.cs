using MathNet.Numerics.RootFinding;

namespace FrbBayes.Inference.Optimisation;

/// <summary>Finds where a profile log-likelihood has dropped by z²/2.</summary>
internal static class ProfileInterval
{
    // In standard deviations. So near, the search has arrived, and need not chase a rough likelihood's last digits.
    private const double NearEnough = 1e-6;

    /// <param name="drop">How far the profile lies below the maximum at a value of the parameter.</param>
    /// <param name="estimate">A value inside the interval.</param>
    /// <param name="dropThere">The drop at that value.</param>
    /// <param name="firstStep">A guess at the distance to the end, signed towards it.</param>
    /// <param name="limit">The search stops here, and the end is then infinite.</param>
    /// <param name="z">The normal quantile of the interval's level.</param>
    public static double End(
        Func<double, double> drop,
        double estimate,
        double dropThere,
        double firstStep,
        double limit,
        double z
    )
    {
        double inner = estimate;
        double innerExcess = Math.Sqrt(2 * Math.Max(dropThere, 0)) - z;
        double reach = Math.Abs(limit - estimate);
        for (double distance = Math.Abs(firstStep); inner != limit; distance *= 2)
        {
            double outer = distance >= reach ? limit : estimate + Math.CopySign(distance, firstStep);
            double outerExcess = Excess(outer);
            if (outerExcess >= 0)
            {
                double from = inner;
                double fromExcess = innerExcess;
                double Known(double x) =>
                    x == from ? fromExcess
                    : x == outer ? outerExcess
                    : Excess(x);
                double low = Math.Min(from, outer);
                double high = Math.Max(from, outer);

                // A profile that jumps between two modes has no root, but the search still closes in on the jump.
                Brent.TryFindRoot(
                    share =>
                        Known(
                            share == 0 ? low
                            : share == 1 ? high
                            : low + share * (high - low)
                        ),
                    0,
                    1,
                    1e-7,
                    60,
                    out double root
                );
                return low + root * (high - low);
            }

            inner = outer;
            innerExcess = outerExcess;
        }

        return Math.CopySign(double.PositiveInfinity, firstStep);

        // The root of twice the drop is nearly linear in the parameter, so few refits are needed.
        double Excess(double x)
        {
            double excess = (drop(x) is var fall && fall < 1e6 ? Math.Sqrt(2 * Math.Max(fall, 0)) : 1e3) - z;
            return Math.Abs(excess) < NearEnough ? 0 : excess;
        }
    }
}
