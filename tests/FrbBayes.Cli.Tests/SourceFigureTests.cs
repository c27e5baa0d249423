using FrbBayes.Files;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace FrbBayes.Cli.Tests;

/// <summary>A repeating source's figures, through their CSV files, against simulations and plain sums.</summary>
public class SourceFigureTests
{
    private const double PerDay = 40;
    private const double Shape = 0.6;
    private const double Index = 1.3;

    private static readonly RepeatingSource Source = (RepeatingSource)DataFiles.ReadWith(
        Repository.Case("repeater-thresholds"),
        new ReadOptions()
    );

    private static readonly Lazy<FigureNumbers> AtKnownValues = new(() =>
    {
        PriorSet known = PriorFiles.Read($"rate = {PerDay}", Invariant($"shape = {Shape}"), Invariant($"b = {Index}"));
        return new FigureNumbers(Analysis.Fit(new RepeatingSource(Source.Sessions.Reverse()), known, new() { Seed = 1 }));
    });

    [Fact]
    public void The_waits_are_those_of_a_long_weibull_process_that_is_cut_into_sessions()
    {
        const int Repeats = 100;
        var random = new Random(1);
        List<double> simulated = [];
        foreach (Session session in Source.Sessions)
        {
            double scaleSeconds = 86_400 / RateIn(session) / SpecialFunctions.Gamma(1 + 1 / Shape);
            double length = session.DurationSeconds;
            double time = -50 * scaleSeconds;
            while (time < Repeats * length)
            {
                double wait = Weibull.Sample(random, Shape, scaleSeconds);
                if (time > 0 && Math.Floor(time / length) == Math.Floor((time + wait) / length))
                    simulated.Add(wait);
                time += wait;
            }
        }

        double[] waits = [.. simulated.Order()];
        double Shorter(double seconds) => ~Array.BinarySearch(waits, seconds);

        // Kolmogorov's bound at one in a thousand.
        FigureNumbers numbers = AtKnownValues.Value;
        Assert.All(numbers.Of("waits", "Weibull, k = 0.60", "cumulative"), row =>
            Assert.Equal(Shorter(row.X) / waits.Length, row.Y, 1.95 / Math.Sqrt(waits.Length))
        );

        // Five Poisson errors, in bins a third of a decade wide.
        double halfBin = Math.Pow(10, 1.0 / 6);
        Assert.All(numbers.Of("waits", "Weibull, k = 0.60", "histogram"), row =>
            Assert.Equal(Repeats * row.Y, Shorter(row.X * halfBin) - Shorter(row.X / halfBin), 5 * Math.Sqrt(Repeats * row.Y + 1))
        );
    }

    [Fact]
    public void With_a_rate_for_each_session_the_waits_are_those_of_its_bursts_shuffled_in_time()
    {
        var random = new Random(1);
        IEnumerable<double> Shuffled(Session session)
        {
            double[] times = [.. session.Bursts.Select(_ => session.DurationSeconds * random.NextDouble()).Order()];
            return times.Zip(times.Skip(1), (before, after) => after - before);
        }

        double[] waits = [.. Enumerable.Range(0, 100).SelectMany(_ => Source.Sessions.SelectMany(Shuffled)).Order()];
        FitResult fit = Analysis.Fit(Source, PriorFiles.Read("overdispersed"), new() { Draws = 200, Seed = 1 });
        Assert.All(new FigureNumbers(fit).Of("waits", "Poisson", "cumulative"), row =>
            Assert.Equal((double)~Array.BinarySearch(waits, row.X) / waits.Length, row.Y, 1.95 / Math.Sqrt(waits.Length))
        );
    }

    [Fact]
    public void Every_wait_is_counted_and_the_band_is_the_binomials()
    {
        FigureNumbers numbers = AtKnownValues.Value;
        int n = Source.Sessions.Sum(session => Math.Max(session.Bursts.Count - 1, 0));
        FigureRow[] bins = numbers.Of("waits", "observed", "histogram");
        Assert.Equal(n, bins.Sum(bin => bin.Y));
        Assert.All(bins, bin => Assert.Equal(bin.Y > 0 ? 0.1587 : 0.3173, Poisson.CDF(bin.Ys.High, bin.Y), 1e-4));

        FigureRow[] curve = numbers.Of("waits", "Weibull, k = 0.60", "cumulative");
        foreach ((FigureRow share, FigureRow band) in curve.Zip(numbers.Of("waits", "95% of samples")))
        {
            double AtMost(double count) => Enumerable.Range(0, (int)count + 1).Sum(k => Binomial.PMF(share.Y, n, k));
            Assert.InRange(0.025, AtMost(Math.Round(n * band.Ys.Low) - 1), AtMost(Math.Round(n * band.Ys.Low)));
            Assert.InRange(0.975, AtMost(Math.Round(n * band.Ys.High) - 1), AtMost(Math.Round(n * band.Ys.High)));
        }
    }

    [Fact]
    public void The_fluences_are_a_power_law_above_each_bursts_own_threshold()
    {
        double[] thresholds = [.. Source.Sessions.SelectMany(session => session.Bursts, (own, _) => own.Threshold!.Value)];
        double Above(double fluence) => thresholds.Average(threshold => Math.Min(1, Math.Pow(fluence / threshold, -Index)));
        FigureNumbers numbers = AtKnownValues.Value;
        Assert.All(numbers.Of("fluences", "posterior median"), row => Close.Relative(Above(row.X), row.Y, 1e-8));
        Assert.Equal(thresholds.Length, numbers.Of("fluences", "bursts").Length);

        // The brightest of n lies below a fluence with probability (1 − p)^n. The envelope is interpolated on a grid.
        Interval brightest = numbers.Of("fluences", "95% envelope")[0].Xs;
        Assert.Equal(0.025, Math.Pow(1 - Above(brightest.Low), thresholds.Length), 0.002);
        Assert.Equal(0.975, Math.Pow(1 - Above(brightest.High), thresholds.Length), 0.002);
    }

    [Fact]
    public void The_time_line_has_each_session_in_order_of_time()
    {
        FigureNumbers numbers = AtKnownValues.Value;
        Session[] sessions = [.. Source.Sessions.OrderBy(session => session.StartMjd)];
        Assert.Equal(sessions.Select(session => session.Name), numbers.Of("timeline", "start").Select(row => row.Label));
        Assert.All(numbers.Of("timeline", "session's rate"), row =>
        {
            Session session = sessions[(int)row.X - 1];
            Close.Relative(session.Bursts.Count * 86_400 / session.DurationSeconds, row.Y, 1e-9);
        });
        Assert.Equal(sessions.Sum(session => session.Bursts.Count), numbers.Of("timeline", "observed")[^1].Y);
        double expected = sessions.Sum(session => RateIn(session) * session.DurationSeconds / 86_400);
        Close.Relative(expected, numbers.Of("timeline", "posterior median", "totals")[^1].Y, 1e-9);
    }

    private static double RateIn(Session session) => PerDay * Math.Pow(session.Threshold!.Value, -Index);
}
