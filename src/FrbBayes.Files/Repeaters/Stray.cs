using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Repeaters;

/// <summary>A burst that lies outside the session nearest to it.</summary>
internal sealed record Stray(Row Row, double Mjd, Session Nearest, string Problem)
{
    /// <summary>Light crosses the Earth's orbital radius in 499 s, and dispersion can add some more.</summary>
    public const double LargestBarycentricSeconds = 520;

    // A transit telescope may see a bright burst well outside its nominal beam. Further off, a session is missing.
    private const double LargestSlackSeconds = 1800;

    private double GapSeconds => Nearest.SecondsOutside(Mjd);

    /// <summary>Gives the likely causes and their cure once, and then each row.</summary>
    /// <param name="strays">At least one.</param>
    /// <param name="causes">What has been noticed that would explain them.</param>
    public static void Refuse(List<Stray> strays, IEnumerable<string> causes)
    {
        double[] gaps = [.. strays.Select(stray => stray.GapSeconds)];
        List<string> advice = [.. causes];
        if (advice.Count == 0 && gaps.Max() <= LargestBarycentricSeconds)
        {
            advice.Add(
                "A gap of up to about eight minutes may mean barycentric times in one table and topocentric in the other. If so, "
                    + "put both on one clock."
            );
        }

        double enoughSeconds = Math.Ceiling(gaps.Max() - SessionRules.SlackSeconds);
        if (gaps.Max() <= LargestSlackSeconds)
            advice.Add($"If the sessions' edges are only nominal, add --slack-s {enoughSeconds.Plain()}.");
        else
            advice.Add("Correct the times, or add the missing sessions.");

        Table table = strays[0].Row.Table;
        table.Reading.Problems.Add(
            $"{table.Raw.Place}: no session holds {Prose.Count(strays.Count, "burst")}. {string.Join(' ', advice)}"
        );
        foreach (Stray stray in strays)
            stray.Row.Refuse(SourceSchemas.Arrival, stray.Describe());
    }

    private string Describe()
    {
        string length =
            GapSeconds < 1000 ? $"{GapSeconds.Show()} s"
            : GapSeconds < Session.SecondsPerDay ? $"{(GapSeconds / 3600).Show()} h"
            : $"{(GapSeconds / Session.SecondsPerDay).Show()} days";
        return $"{Problem}, which {(Mjd < Nearest.StartMjd ? $"starts {length} later" : $"ended {length} earlier")}";
    }
}
