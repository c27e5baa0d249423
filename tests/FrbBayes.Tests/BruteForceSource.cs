using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace FrbBayes.Tests;

/// <summary>
/// A repeating source that shares no code with the product: its bursts, and its likelihood written out plainly.
/// </summary>
internal sealed record BruteForceSource(IReadOnlyDictionary<string, double> Values)
{
    private double? this[string name] => Values.TryGetValue(name, out double value) ? value : null;

    private double Shape => this["shape"] ?? 1;

    public static double MiddleOf(IReadOnlyList<Session> sessions) =>
        (sessions.Min(one => one.StartMjd) + sessions.Max(one => one.StartMjd + one.DurationSeconds / 86_400)) / 2;

    /// <summary>Each session is cut from a process of its own, which began three hundred mean waits before.</summary>
    public RepeatingSource Observe(IReadOnlyList<Session> sessions, RandomStream random, double fluxError = 0)
    {
        double middle = MiddleOf(sessions);
        var multipliers =
            sessions.DistinctBy(one => one.Group ?? one.Name).ToDictionary(one => one.Group ?? one.Name, Multiplier);
        double Multiplier(Session _) => this["scatter"] is { } s ? Gamma.Sample(random, 1 / (s * s), 1 / (s * s)) : 1;
        double Wait() => Weibull.Sample(random, Shape, 1 / SpecialFunctions.Gamma(1 + 1 / Shape));
        Session Observed(Session session)
        {
            double perDay = multipliers[session.Group ?? session.Name] * Math.Exp(LogRate(session, middle));
            List<SourceBurst> bursts = [];
            for (double time = -300; time < perDay * session.DurationSeconds / 86_400; time += Wait())
            {
                if (time < 0)
                    continue;
                double mjd = Math.Max(session.StartMjd + time / perDay, bursts.Count > 0 ? Math.BitIncrement(bursts[^1].Mjd) : 0);
                bursts.Add(session.Threshold is { } threshold ? Bright(mjd, threshold) : new SourceBurst(mjd));
            }

            return session with { Bursts = bursts };
        }

        SourceBurst Bright(double mjd, double threshold)
        {
            double target = LogAbove(Math.Log(threshold)) + Math.Log(random.NextDouble());
            double logFlux = Bisection.FindRoot(x => LogAbove(x) - target, Math.Log(threshold), 100, 1e-9);
            return new(mjd) { Flux = Math.Exp(logFlux + fluxError * random.NextNormal()), RelativeFluxError = fluxError };
        }

        return new RepeatingSource(sessions.Select(Observed));
    }

    /// <summary>Of sessions whose bursts are merged already.</summary>
    public double LogLikelihood(IReadOnlyList<Session> sessions)
    {
        double middle = MiddleOf(sessions);
        double OfGroup(IEnumerable<Session> group)
        {
            (Session Session, double LogRate)[] own = [.. group.Select(session => (session, LogRate(session, middle)))];
            double Given(double u) => own.Sum(one => OfTimes(one.Session, one.LogRate + u));
            if (this["scatter"] is not { } scatter)
                return Given(0);
            double a = 1 / (scatter * scatter);
            double Prior(double u) => a * (Math.Log(a) + u - Math.Exp(u)) - SpecialFunctions.GammaLn(a);

            // The integrand ends in a cliff that is 1 / shape wide.
            return LogIntegral(u => Given(u) + Prior(u), -80, 8, steps: 400 * (1 + (int)Shape));
        }

        return sessions.GroupBy(session => session.Group ?? session.Name).Sum(OfGroup)
            + sessions.Sum(session => session.Bursts.Sum(burst => OfFluence(burst, session.Threshold)));
    }

    // Simpson's rule over the part that is within e⁻²⁵ of the top, which ever finer grids close in on.
    private static double LogIntegral(Func<double, double> log, double low, double high, int steps)
    {
        while (true)
        {
            double step = (high - low) / steps;
            double[] logs = [.. Enumerable.Range(0, steps + 1).Select(i => log(low + i * step))];
            double top = logs.Max();
            int first = Math.Max(Array.FindIndex(logs, value => value > top - 25) - 1, 0);
            int last = Math.Min(Array.FindLastIndex(logs, value => value > top - 25) + 1, steps);
            double Term(double y, int i) => (i % steps == 0 ? 1 : 2 + i % 2 * 2) * Math.Exp(y - top);
            if (last - first > steps / 2)
                return top + Math.Log(step / 3 * logs.Select(Term).Sum());
            (low, high) = (low + first * step, low + last * step);
        }
    }

    private double LogAbove(double x) =>
        -Values["b"] * x
        - (this["s_break"] is { } bend ? (Values["b_bright"] - Values["b"]) * Math.Log(double.Hypot(1, Math.Exp(x) / bend)) : 0);

    private double LogRate(Session session, double middle)
    {
        double logRate =
            Math.Log(Values["rate"]) + (session.Threshold is { } least ? LogAbove(Math.Log(least)) - LogAbove(0) : 0);
        if (this["concentration"] is not { } kappa)
            return logRate;
        double turns = (session.StartMjd + session.DurationSeconds / 86_400 / 2 - middle) / Values["period"] - Values["phase"];
        return logRate + kappa * Math.Cos(Math.Tau * turns) - Math.Log(SpecialFunctions.BesselI0(kappa));
    }

    private double OfTimes(Session session, double logRate)
    {
        double k = Shape;
        double logC = logRate + SpecialFunctions.GammaLn(1 + 1 / k);
        double Hazard(double days) => Math.Exp(Math.Min(k * (logC + Math.Log(days)), 600));
        if (session.Bursts.Count == 0)
        {
            // The first terms of its series, where Q would underflow and where MathNet takes x for zero.
            (double a, double x) = (1 / k, Hazard(session.Days));
            double series = 1 + (a - 1) / x * (1 + (a - 2) / x * (1 + (a - 3) / x));
            return x < 1e-12 ? Math.Log(1 - Math.Exp(logRate) * session.Days)
                : x < 500 ? Math.Log(SpecialFunctions.GammaUpperRegularized(a, x))
                : (a - 1) * Math.Log(x) - x + Math.Log(series) - SpecialFunctions.GammaLn(a);
        }

        double Live(double days) => Hazard(Math.Max(days, session.DeadDays)) - Hazard(session.DeadDays);
        return logRate
            - Hazard(session.DaysToFirst)
            - Live(session.DaysAfterLast)
            + session.WaitsInDays.Sum(wait => Math.Log(k / wait) + k * (logC + Math.Log(wait)) - Live(wait));
    }

    private double OfFluence(SourceBurst burst, double? threshold)
    {
        if (burst.Flux is not { } flux)
            return 0;
        (double least, double seen, double error) = (Math.Log(threshold!.Value), Math.Log(flux), burst.RelativeFluxError);
        double Density(double x) => LogAbove(x) + Math.Log((LogAbove(x - 1e-4) - LogAbove(x + 1e-4)) / 2e-4);
        double Blurred(double x) => Density(x) + Normal.PDFLn(x, error, seen);
        double perLogFlux = error == 0 ? Density(seen) : LogIntegral(Blurred, least, seen + 12 * error, steps: 400);
        return perLogFlux - seen - LogAbove(least);
    }
}
