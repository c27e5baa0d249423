using System.Globalization;
using FrbBayes.Modelling;
using FrbBayes.Repeaters.Likelihoods;

namespace FrbBayes.Repeaters.Findings;

/// <summary>What is said of a cycle, in sentences, tables and warnings.</summary>
internal static class CycleResults
{
    // The rate is taken at a session's middle. Over a quarter of a window, that overstates it at the peak by 3%.
    private const double LongestShareOfWindow = 0.25;

    // A window is no guide to observing if it has less than this chance of holding its own expected peak.
    private const double LeastSureChance = 0.9;

    private static readonly DateTime MjdZero = new(1858, 11, 17, 0, 0, 0, DateTimeKind.Utc);

    public static DerivedResult Show(ActivityCycle cycle, double campaignDays, double level)
    {
        string[] Row(string name, DerivedValue value, double scale = 1)
        {
            int places = Places(value, scale);
            return [name, (scale * value.Value).Decimals(places), Ends(value, places, scale)];
        }

        // Periods whose cycles drift a whole turn apart over the campaign are separate answers.
        bool isOnePeriod = cycle.PeriodDays.Interval is not { } days || campaignDays * (1 / days.Low - 1 / days.High) < 1;
        string sentence = isOnePeriod
            ? $"The period is {Quote(cycle.PeriodDays)} days. The source is active for {Quote(cycle.ActiveShare, 100)}% of each "
                + $"cycle, and peaked at MJD {Quote(cycle.PeakMjd)}."
            : $"The data do not single out one period: its interval is {cycle.PeriodDays.Interval.Show()} days. The figure "
                + "periods shows the candidates.";
        string test = "The model assumes a cycle. To test for one, run compare with --prior periodic.";
        return new DerivedResult(cycle)
        {
            Sentences = [sentence, test],
            Table = new DerivedTable(
                "The activity cycle",
                ["", cycle.PeriodDays.Interval is null ? "ML\nestimate" : "posterior\nmedian", $"{level.Percent()}\ninterval"],
                [
                    Row("period (days)", cycle.PeriodDays),
                    Row("active share (%)", cycle.ActiveShare, 100),
                    Row("window (days)", cycle.WindowDays),
                    Row("a peak (MJD)", cycle.PeakMjd),
                ],
                $"The window is the shortest part of a cycle that holds {CycleShape.BurstsInWindow.Percent()} of the bursts. The "
                    + $"phase is counted from MJD {cycle.ReferenceMjd.Decimals(5)}."
            ),
        };
    }

    public static DerivedResult Show(ActiveWindow[] windows, double afterMjd, double level)
    {
        ActiveWindow next = windows[0];
        string when = next.OpensMjd.Value > afterMjd ? "the next window opens" : "a window is open, which opened";
        List<string> sentences =
        [
            $"As of MJD {afterMjd.Decimals(2)}, {when} at MJD {Quote(next.OpensMjd)}, and closes at "
                + $"{Quote(next.ClosesMjd)}.",
        ];
        if (next.PActive < LeastSureChance || next.PeakMjd.Interval?.Width > next.ClosesMjd.Value - next.OpensMjd.Value)
            sentences.Add("The cycle is too poorly known to fix those dates, so do not schedule by them.");
        string[] Row(ActiveWindow window) =>
            [
                Date(window.OpensMjd.Value),
                Quote(window.OpensMjd),
                Quote(window.PeakMjd),
                Quote(window.ClosesMjd),
                Chance(window.PActive),
            ];
        return new DerivedResult(windows)
        {
            Sentences = sentences,
            Table = new DerivedTable(
                $"The next active windows, with {level.Percent()} intervals",
                ["opens", "opens (MJD)", "peak (MJD)", "closes (MJD)", "chance active\nat that peak"],
                [.. windows.Select(Row)],
                "Dates are on the sessions' clock. A session's forecast, hours and waits are at the rate of its middle."
            ),
        };
    }

    /// <summary>The rate is taken as steady within a session.</summary>
    public static IEnumerable<Warning> OfLongSessions(IEnumerable<Session> sessions, double windowDays, string which)
    {
        string[] names = [.. sessions.Where(one => one.Days > LongestShareOfWindow * windowDays).Select(one => one.Name)];
        if (names.Length == 0)
            yield break;
        yield return new(
            "long-sessions",
            $"The rate is taken as steady within a session, but the active window is only {(24 * windowDays).Show(2)} h long, "
                + $"and {Prose.Count(names.Length, which)} {(names.Length == 1 ? "is" : "are")} over a quarter of that: "
                + $"{Prose.List(names, 3)}. Split each into rows "
                + $"of at most {(24 * LongestShareOfWindow * windowDays).Show(2)} h, with one group."
        );
    }

    public static string Chance(double probability) => $"{(100 * probability).Decimals(0)}%";

    private static string Quote(DerivedValue value, double scale = 1)
    {
        int places = Places(value, scale);
        return $"{(scale * value.Value).Decimals(places)} {Ends(value, places, scale)}".TrimEnd();
    }

    private static string Ends(DerivedValue value, int places, double scale) =>
        value.Interval is { Width: > 0 } ends
            ? $"({(scale * ends.Low).Decimals(places)}, {(scale * ends.High).Decimals(places)})"
            : "";

    // Two figures of the interval's width.
    private static int Places(DerivedValue value, double scale) =>
        value.Interval is { Width: > 0 } ends ? Math.Clamp(1 - (int)Math.Floor(Math.Log10(scale * ends.Width)), 0, 9)
        : scale > 1 ? 0
        : 3;

    private static string Date(double mjd) =>
        mjd is > 0 and < SessionRules.LargestMjd
            ? MjdZero.AddDays(mjd).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture)
            : Prose.Absent;
}
