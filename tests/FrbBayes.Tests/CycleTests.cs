using FrbBayes.Files;
using MathNet.Numerics;
using static FrbBayes.Tests.Examples;

namespace FrbBayes.Tests;

/// <summary>An activity cycle's evidence, aliases, windows and plans.</summary>
public class CycleTests
{
    private const double Period = 7.3;
    private const double Concentration = 5;

    private static readonly AnalysisSettings Short = new() { Seed = 1, Draws = 500 };
    private static readonly PriorSet Periodic = PriorFiles.Read("periodic");

    // With no cycle to find, the mass is spread over far more peaks than the scan lists.
    [Fact]
    public void The_evidence_and_the_periods_of_a_steady_source_are_those_of_a_sum_over_the_prior()
    {
        const int Points = 150_000;
        var random = new RandomStream(1);
        Session[] sessions =
            [.. Enumerable.Range(0, 30).Select(i => new Session($"S{i}", 60_000 + 12 * i + random.Between(0, 11), 3600))];
        RepeatingSource data = new BruteForceSource(new Dictionary<string, double> { ["rate"] = 12 }).Observe(sessions, random);

        // A log-uniform rate integrates to Γ(N) ∏ gⁿ / (Σ g Δ)^N, over the width of its prior.
        (double Period, double Weight) AtRandom(int _)
        {
            (double period, double phase) = (2 * Math.Pow(100, random.NextDouble()), random.NextDouble());
            double kappa = 0.3 * Math.Pow(100, random.NextDouble());
            double[] logs = [.. sessions.Select(one => kappa * Math.Cos(Math.Tau * (one.StartMjd / period - phase)))];
            double ofBursts = data.Sessions.Select((one, i) => one.Bursts.Count * logs[i]).Sum();
            return (period, Math.Exp(ofBursts - data.TimedBursts * Math.Log(logs.Sum(Math.Exp) / 24)));
        }

        (double Period, double Weight)[] points = [.. Enumerable.Range(0, Points).Select(AtRandom)];
        double total = points.Sum(point => point.Weight);
        double logEvidence = Math.Log(total / Points / Math.Log(1e12)) + SpecialFunctions.GammaLn(data.TimedBursts);
        PosteriorSummary posterior = Analysis.Fit(data, Periodic, Short with { Draws = 1000 }).Posterior!;
        Assert.Equal(logEvidence, posterior.LogEvidence!.Value, 0.1);
        double median = posterior.Parameters["period"].Median;
        Assert.Equal(0.5, points.Where(point => point.Period < median).Sum(point => point.Weight) / total, 0.05);
    }

    [Fact]
    public void Of_a_transit_telescopes_equal_aliases_the_likelihood_gives_the_longest()
    {
        FitResult fit = Analysis.Fit(Transits(phase: 0.4), PriorFiles.Read("periodic", "period = LogUniform(0.6, 200)"), MleOnly);
        Assert.Equal(Period, fit.Mle.Parameters["period"].Estimate!.Value, 0.1);
        Assert.Contains(fit.Warnings, warning => warning.Code == "several-regions");
    }

    [Fact]
    public void A_phase_that_straddles_zero_is_one_mode_with_a_short_interval()
    {
        FitResult fit = Analysis.Fit(Transits(phase: 0), Periodic, Short);
        Interval phase = fit.Posterior!.Parameters["phase"].Interval;
        Assert.InRange(phase.Width, 0.01, 0.1);
        Assert.True(phase.Contains(0) || phase.Contains(1), $"{phase}");
        Assert.DoesNotContain(fit.Warnings, warning => warning.Code is "several-modes" or "prior-bound" or "at-bound");
    }

    [Fact]
    public void A_plan_follows_the_true_cycle_from_window_to_window()
    {
        RepeatingSource data = Transits(phase: 0.4);
        double peak = BruteForceSource.MiddleOf(data.Sessions) + (9 + 0.4) * Period;
        var planned = new RepeatingSource([new("peak", peak, 1800), new("lull", peak + Period / 2, 1800), new("any", 0, 1800)]);
        PlanResult plan = Analysis.Plan(data, Periodic, planned, Short);

        Forecast[] forecasts = [.. plan.Surveys.Select(row => row.Posterior!)];
        double mean = 60.0 * 1800 / 86_400;
        double atPeak = mean * Math.Exp(Concentration) / SpecialFunctions.BesselI0(Concentration);
        Close.Relative(atPeak, forecasts[0].ExpectedBursts, 0.3);
        Assert.InRange(forecasts[1].PDetection, 0, 0.01);
        Close.Relative(mean, forecasts[2].ExpectedBursts, 0.3);
        Assert.Equal([1, 0], forecasts[..2].Select(forecast => forecast.Activity!.PActive));
        Assert.All(plan.Windows!, (window, i) => Assert.Equal(peak + i * Period, window.PeakMjd.Value, 0.4));

        // The window holds nine in ten of the bursts.
        double half = plan.Cycle!.ActiveShare.Value / 2;
        double inside = data.Sessions.Where(one => Math.Abs(Math.IEEERemainder((one.StartMjd - peak) / Period, 1)) < half)
            .Sum(one => one.Bursts.Count);
        Assert.Equal(0.9, inside / data.TimedBursts, 0.07);
    }

    [Fact]
    public void A_session_that_is_long_beside_the_window_is_warned_of()
    {
        bool IsWarned(double seconds) =>
            Analysis.Fit(Transits(0.4, seconds), Periodic, MleOnly).Warnings.Any(warning => warning.Code == "long-sessions");
        Assert.Equal((false, true), (IsWarned(1800), IsWarned(60_000)));
    }

    [Fact]
    public void A_cycle_that_beats_only_poisson_counts_is_warned_of()
    {
        PriorSet known = PriorFiles.Read("periodic", $"period = {Period.Exact()}", "concentration = 5");
        Alternative[] two = [new("steady", PriorFiles.Read()), new("cycle", known)];
        bool IsWarned(CompareResult result) => result.Warnings.Any(warning => warning.Code == "unfair-comparison");
        Assert.True(IsWarned(Analysis.Compare(Transits(0.4), two, Short)));
        Assert.False(IsWarned(Analysis.Compare(Transits(0.4), [.. two, new("moody", PriorFiles.Read("overdispersed"))], Short)));
    }

    private static RepeatingSource Transits(double phase, double seconds = 1800)
    {
        var truth = new Dictionary<string, double>
        {
            ["rate"] = 60,
            ["period"] = Period,
            ["phase"] = phase,
            ["concentration"] = Concentration,
        };
        Session[] sessions = [.. Enumerable.Range(0, 100).Select(i => new Session($"T{i}", 60_000 + 0.99727 * i, seconds))];
        return new BruteForceSource(truth).Observe(sessions, new RandomStream(1));
    }
}
