using FrbBayes.Modelling;
using FrbBayes.Repeaters.Likelihoods;

namespace FrbBayes.Repeaters.Waits;

/// <summary>
/// Cuts sessions out of one long-running process, each so long after the last that it has forgotten that one. Every burst is
/// listed, and none is merged.
/// </summary>
internal sealed class SourceSimulator(SourceTerms terms, RepeatingSource data, double fluxError) : ISimulator
{
    // In mean waits. The longest lulls of a shape below about 0.25 outlast any gap that is affordable.
    private const double ShortestGap = 50;
    private const double LongestGap = 3000;

    public double ExpectedBursts(double[] theta)
    {
        SourceState state = terms.At(theta);
        return data.Sessions.Sum(session => session.Days * state.RateOf(session));
    }

    public Observations Draw(double[] theta, RandomStream random)
    {
        var multipliers = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        foreach (Session session in data.Sessions.Where(session => !multipliers.ContainsKey(session.GroupName)))
            multipliers[session.GroupName] = terms.CountLaw.DrawMultiplier(theta, default, random);
        SourceState state = terms.At(theta);
        double RateOf(Session session) => multipliers[session.GroupName] * state.RateOf(session);

        double expected = data.Sessions.Sum(session => session.Days * RateOf(session));
        if (!(expected <= ISimulator.MostBursts))
            throw TooMany(expected);
        var process = new Process(terms.ShapeAt(theta), random);
        Session[] sessions = [.. data.Sessions.Select(session => Observe(session, RateOf(session), theta, process, random))];
        return new RepeatingSource(sessions, new Provenance(data.Unit));
    }

    private static InputException TooMany(double bursts) =>
        new(
            $"This truth gives about {bursts.Show(2)} bursts, and a simulation may hold {ISimulator.MostBursts.Grouped()}. "
                + "Lower rate, or raise shape, with --truth."
        );

    private Session Observe(Session session, double perDay, double[] theta, Process process, RandomStream random)
    {
        List<SourceBurst> bursts = [];
        double wait = process.SkipGap();
        double time = wait;
        double length = session.Days * perDay;
        while (time < length)
        {
            // Waits too short for an MJD still leave the times in order, and apart.
            double mjd = Math.Max(session.StartMjd + time / perDay, bursts.Count > 0 ? Math.BitIncrement(bursts[^1].Mjd) : 0);
            var burst = new SourceBurst(mjd) { ExactWaitDays = wait / perDay };
            bursts.Add(session.Threshold is { } threshold ? WithBrightness(burst, threshold, theta, random) : burst);
            if (bursts.Count > ISimulator.MostBursts)
                throw TooMany(bursts.Count);
            wait = process.NextWait();
            time += wait;
        }

        process.TimeToNext = time - length;
        return session with { Bursts = bursts, UnlistedBursts = 0, DeadDays = 0 };
    }

    private SourceBurst WithBrightness(SourceBurst burst, double threshold, double[] theta, RandomStream random)
    {
        double rise = terms.Law!.RiseForFall(theta, Math.Log(threshold), -Math.Log(random.NextDouble()));
        double slip = fluxError > 0 ? fluxError * random.NextNormal() : 0;
        return burst with { Flux = threshold * Math.Exp(Math.Min(rise, 600) + slip), RelativeFluxError = fluxError };
    }

    /// <summary>The process, in units of its mean wait.</summary>
    private sealed class Process
    {
        private readonly WeibullWaits waits;
        private readonly RandomStream random;
        private readonly double gap;

        public Process(double shape, RandomStream random)
        {
            waits = new WeibullWaits(shape);
            this.random = random;

            // The lull that a random moment falls in has a gamma-distributed hazard. This outlasts all but a few in a thousand.
            double order = 1 + 1 / shape;
            gap = shape == 1 ? 1 : Math.Max(ShortestGap, Math.Ceiling(waits.TimeAt(order + 3.5 * Math.Sqrt(order) + 2)));
        }

        public double TimeToNext { get; set; }

        public double NextWait() => Math.Max(waits.Draw(random), 1e-300);

        /// <summary>Runs on to the start of the next session, and returns the time from there to the next burst.</summary>
        public double SkipGap()
        {
            if (gap > LongestGap)
                return waits.DrawFirst(random);

            // A random length, so that even a periodic source is caught at any phase.
            double time = TimeToNext - gap * (1 + random.NextDouble());
            while (time < 0)
                time += NextWait();
            return time;
        }
    }
}
