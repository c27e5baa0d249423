using FrbBayes.Modelling;
using FrbBayes.Population.Likelihoods;
using FrbBayes.Population.Physics;

namespace FrbBayes.Population.Forecasts;

/// <summary>
/// The redshifts of bursts without a host: each one's density in z, normalised, and averaged over the posterior.
/// </summary>
internal static class RedshiftEstimates
{
    // 400 draws give a median to about half a per cent. Many bursts need fewer, as they narrow the posterior.
    private const int MostDraws = 400;
    private const int FewestDraws = 30;
    private const int MostBurstsTimesDraws = 60_000;
    private const int MostRows = 30;

    public static int DrawsFor(Dataset data) =>
        (int)Math.Clamp(MostBurstsTimesDraws / (data.Size.Bursts + 1), FewestDraws, MostDraws);

    /// <summary>The universes at these draws. If only the rate differs between them, there is one.</summary>
    public static Universe[] UniversesAt(double[][] thetas)
    {
        Universe[] all = Array.ConvertAll(thetas, theta => PopulationTerms.UniverseAt(theta));
        return all.All(universe => universe == all[0]) ? [all[0]] : all;
    }

    /// <summary>For each burst that has a DM and no redshift in use, in table order.</summary>
    public static BurstRedshift[] Of(IReadOnlyList<Survey> surveys, double[][] thetas, double level, int threads)
    {
        Sighting[] bursts = Sighting.In(surveys);
        int[] wanted = [.. bursts.Index().Where(burst => burst.Item is { ExcessDm: not null, Shell: null }).Select(b => b.Index)];
        if (wanted.Length == 0)
            return [];

        var outlooks = new Outlooks(surveys);
        Average[] averages = Array.ConvertAll(wanted, _ => new Average());
        foreach (Universe universe in UniversesAt(thetas))
        {
            Outlook outlook = outlooks.In(universe);
            Workers.For(wanted.Length, threads, k => averages[k].Add(outlook.RedshiftOf(wanted[k])));
        }

        return [.. wanted.Select((burst, k) => Describe(bursts[burst], averages[k].Result?.Summary(level)))];
    }

    public static DerivedTable Table(IReadOnlyList<BurstRedshift> redshifts, double level, string basis) =>
        new(
            "Redshifts of the bursts without a host",
            ["burst", "survey", "DM\n(pc cm⁻³)", "redshift\n(median)", $"{level.Percent()}\ninterval"],
            [
                .. redshifts.Take(MostRows).Select(burst =>
                    (string[])[burst.Label, burst.Survey, burst.Dm.Plain(), burst.Median.Show(), burst.Interval.Show(2)]
                ),
            ],
            redshifts.Count > MostRows
                ? [basis, $"These are the first {MostRows} of {redshifts.Count.Grouped()}; the JSON has them all."]
                : [basis]
        );

    private static BurstRedshift Describe(Sighting burst, MedianAndInterval? redshift) =>
        new()
        {
            Survey = burst.Survey.Name,
            Name = burst.Burst.Name,
            Label = burst.Burst.Name ?? $"burst {burst.Index + 1}",
            Dm = burst.Burst.Dm!.Value,
            Median = redshift?.Median,
            Interval = redshift?.Interval,
        };
}
