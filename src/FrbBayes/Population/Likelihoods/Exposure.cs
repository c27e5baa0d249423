using FrbBayes.Population.Integrals;
using FrbBayes.Population.Physics;

namespace FrbBayes.Population.Likelihoods;

/// <summary>Surveys and their bursts as taps, ready to be summed against the table of any universe that they suit.</summary>
internal sealed class Exposure
{
    public Exposure(IReadOnlyList<Survey> surveys, Sighting[] bursts, Universe universe, int fineness)
    {
        Instruments = new Instruments(universe, fineness);
        Responses = [.. surveys.Select(Instruments.ResponseOf)];
        Bursts = Array.ConvertAll(bursts, TapsOf);
        IEnumerable<int> firsts = Responses.Distinct().SelectMany(response => response.Detections, (_, taps) => taps.First);
        Bottom = firsts.Concat(Bursts.OfType<BurstTaps>().Select(burst => burst.Bottom)).Min();
    }

    public Instruments Instruments { get; }

    /// <summary>One for each survey.</summary>
    public Response[] Responses { get; }

    /// <summary>One for each burst; null for one with a redshift, which needs no table.</summary>
    public BurstTaps?[] Bursts { get; }

    private int Bottom { get; }

    /// <summary>ln of what a survey's rates are multiplied by for its frequency.</summary>
    public static double LogBandFactor(Survey survey, Universe universe) => universe.RateIndex * Instruments.LogFrequency(survey);

    public RateTable TableOf(Universe universe) => new(universe, Bottom, Instruments.Fineness);

    private BurstTaps? TapsOf(Sighting burst)
    {
        if (burst.Shell is not null)
            return null;
        if (burst.ExcessDm is not { } excess)
            return new BurstTaps(burst.Recorded, null, Instruments.ResponseOf(burst.Survey));
        Taps taps = Instruments.Dimmed(burst.Survey, burst.Burst.Dm!.Value).Then(burst.Recorded);
        return new BurstTaps(taps, new DmPlace(excess - Instruments.DmHalo, Instruments.Dms), null);
    }
}

/// <summary>A burst without a redshift.</summary>
/// <param name="Taps">They include the dimming at its DM, if that is known.</param>
/// <param name="Place">Its extragalactic DM, if that is known.</param>
/// <param name="Response">Otherwise its survey's, over whose DMs it is summed.</param>
internal sealed record BurstTaps(Taps Taps, DmPlace? Place, Response? Response)
{
    public int Bottom => Taps.First + (Response?.LeastShift ?? 0);
}
