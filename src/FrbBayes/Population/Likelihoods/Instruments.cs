using FrbBayes.Population.Integrals;
using FrbBayes.Population.Physics;

namespace FrbBayes.Population.Likelihoods;

/// <summary>Makes the taps of surveys and bursts, under the few parameters that change them.</summary>
internal sealed class Instruments(Universe universe, int fineness)
{
    private readonly Dictionary<object, Response> responses = [];

    public Dimming Dimming { get; } = new(universe);

    public DmGrid Dms { get; } = DmGrid.Of(fineness);

    public int Fineness => fineness;

    public double DmHalo => universe.DmHalo;

    /// <summary>ln(frequency / 1400 MHz).</summary>
    public static double LogFrequency(Survey survey) => Math.Log(survey.FrequencyMhz!.Value / Cosmology.ReferenceMhz);

    /// <summary>Whether other parameters would give the same taps.</summary>
    public bool Suit(Universe other) =>
        (universe.DmHalo, universe.WidthMean, universe.WidthSd, universe.SpectralIndex)
        == (other.DmHalo, other.WidthMean, other.WidthSd, other.SpectralIndex);

    /// <summary>What turns ln of a fluence at the survey's frequency into that at 1400 MHz.</summary>
    public double SpectralShift(Survey survey) => -universe.SpectralIndex * LogFrequency(survey);

    /// <summary>From the fluence recorded at the beam's centre to the one that arrives at 1400 MHz.</summary>
    public Taps Dimmed(Survey survey, double totalDm) => Taps.Of(Dimming.At(survey, totalDm), SpectralShift(survey));

    /// <summary>Surveys that differ only in their time and their beam's size share one.</summary>
    public Response ResponseOf(Survey survey)
    {
        object key = (
            survey.Beam.Pattern, survey.Efficiency, survey.Threshold, survey.FrequencyMhz,
            survey.SampleMs, survey.ChannelMhz, survey.DmMilkyWay, survey.MaxDm
        );
        return responses.TryGetValue(key, out Response? known) ? known : responses[key] = new Response(survey, this);
    }
}
