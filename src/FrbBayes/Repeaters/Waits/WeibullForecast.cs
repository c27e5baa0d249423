using FrbBayes.Modelling.CountLaws;
using MathNet.Numerics.Statistics;

namespace FrbBayes.Repeaters.Waits;

/// <summary>
/// The forecast of a count under clustering. The chance of no burst has a closed form. Other counts have none, so a process is
/// simulated at each draw.
/// </summary>
/// <param name="waits">The law at each draw.</param>
/// <param name="sessions">They share a multiplier.</param>
/// <param name="seed">Fixes the simulations.</param>
/// <param name="countLaw">Gives the multiplier, one at each draw.</param>
/// <param name="thetas">The draws.</param>
internal sealed class WeibullForecast(
    WeibullWaits[] waits,
    ExpectedSession[] sessions,
    long seed,
    CountLaw countLaw,
    double[][] thetas
) : CountForecast([.. waits.Select((_, draw) => sessions.Sum(session => session.Counts[draw]))])
{
    // A forecast simulates about this many bursts at most, by using fewer draws.
    private const double MostBursts = 1e7;
    private const int FewestDraws = 200;

    // A session that expects more is given a normal count.
    private const double MostInSession = 1e5;

    private readonly RandomStream random = new(seed);
    private double? chanceOfNone;

    public override double Resolution => 1.0 / Counts.Length;

    private double[] Multipliers => field ??= [.. thetas.Select(theta => countLaw.DrawMultiplier(theta, default, random))];

    private double[] Counts =>
        field ??= [.. DrawsFor(Expected.Average(mu => Math.Min(mu, MostInSession))).Select(CountAt).Order()];

    public override double Cdf(double count)
    {
        double none = chanceOfNone ??= ChanceOfNone(duration: 1, parts: 1);
        if (count < 1)
            return count < 0 ? 0 : none;
        int empty = CountsUpTo(0);
        return empty == Counts.Length ? 1 : none + (1 - none) * (CountsUpTo(count) - empty) / (Counts.Length - empty);
    }

    public override double ChanceOfNoneIn(int parts) => ChanceOfNone(duration: 1, parts);

    public override double DurationFor(int bursts, double probability)
    {
        if (bursts == 1)
            return DurationAt(duration => ChanceOfNone(duration, parts: 1), 1 - probability, bursts);

        double Arrival(int draw)
        {
            double time = waits[draw].DrawFirst(random);
            for (int n = 1; n < bursts; n++)
                time += waits[draw].Draw(random);
            return time / (Multipliers[draw] * Expected[draw]);
        }

        return ArrayStatistics.QuantileInplace([.. DrawsFor(bursts).Select(Arrival)], probability);
    }

    public override double Draw(int draw, RandomStream _) => CountAt(draw);

    protected override double MeanAt(int draw) => sessions.Sum(session => EventsIn(session, draw));

    protected override double MeanWaitAt(int draw) =>
        countLaw.Means(thetas[draw], default).MeanReciprocal * waits[draw].MeanSquare / (2 * Expected[draw]);

    // A burst begins an event if the wait before it outlasts the dead time.
    private double EventsIn(ExpectedSession session, int draw)
    {
        double bursts = session.Counts[draw];
        return session.DeadShare == 0
            ? bursts
            : bursts * Math.Exp(-waits[draw].Hazard(session.DeadShare * Multipliers[draw] * bursts));
    }

    private double ChanceOfNone(double duration, int parts)
    {
        double sum = 0;
        for (int draw = 0; draw < waits.Length; draw++)
        {
            double InOnePart(double multiplier)
            {
                double chance = 1;
                foreach (ExpectedSession session in sessions)
                    chance *= waits[draw].ChanceOfNone(duration * multiplier * session.Counts[draw] / parts);
                return chance;
            }

            // Each part has a multiplier of its own.
            double inAll = InOnePart(Multipliers[draw]);
            for (int part = 1; part < parts && countLaw.HasMultipliers; part++)
                inAll *= InOnePart(countLaw.DrawMultiplier(thetas[draw], default, random));
            sum += countLaw.HasMultipliers ? inAll : Math.Pow(inAll, parts);
        }

        return sum / waits.Length;
    }

    private IEnumerable<int> DrawsFor(double burstsEach)
    {
        int count = (int)Math.Min(waits.Length, Math.Max(FewestDraws, MostBursts / (burstsEach + 1)));
        return Enumerable.Range(0, count).Select(i => (int)((long)i * waits.Length / count));
    }

    private double CountAt(int draw)
    {
        WeibullWaits law = waits[draw];
        double count = 0;
        foreach (ExpectedSession session in sessions)
        {
            double length = Multipliers[draw] * session.Counts[draw];
            double dead = session.DeadShare * length;
            if (length > MostInSession)
            {
                double bursts = length + Math.Sqrt(length * (law.MeanSquare - 1)) * random.NextNormal();
                count += Math.Max(0, Math.Round(bursts * Math.Exp(-law.Hazard(dead))));
                continue;
            }

            double wait = double.PositiveInfinity;
            for (double time = law.DrawFirst(random); time < length; time += wait)
            {
                count += wait >= dead ? 1 : 0;
                wait = law.Draw(random);
            }
        }

        return count;
    }

    private int CountsUpTo(double count) => ~Array.BinarySearch(Counts, Math.Floor(count) + 0.5);
}
