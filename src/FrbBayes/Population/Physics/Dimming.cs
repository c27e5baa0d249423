using MathNet.Numerics;

namespace FrbBayes.Population.Physics;

/// <summary>
/// What a search loses to a burst's width w: it records the share η = (w² + t² + sample²)^−¼ of the fluence, where t is the
/// smearing within a channel (Cordes and McLaughlin 2003).
/// </summary>
internal sealed class Dimming
{
    // Of smearing, for a DM of 1 in a channel of 1 MHz at 1 GHz.
    private const double SmearingMs = 0.0083;

    // The trapezium rule in standard deviations of ln w. It reaches further down, as narrow bursts are the easiest to detect.
    private const double Step = 0.7;
    private const int StepsBelow = 9;
    private const int StepsAbove = 6;

    private static readonly Node[] None = [new(0, 1)];

    private readonly Node[] squaredWidths = new Node[StepsBelow + 1 + StepsAbove];

    public Dimming(Universe universe)
    {
        for (int k = 0; k < squaredWidths.Length; k++)
        {
            double deviate = Step * (k - StepsBelow);
            double weight = Step * Math.Exp(-deviate * deviate / 2) * Constants.InvSqrt2Pi;
            squaredWidths[k] = new Node(double.Exp10(2 * (universe.WidthMean + universe.WidthSd * deviate)), weight);
        }
    }

    /// <summary>−ln η and its probability, for bursts of a total DM.</summary>
    public Node[] At(Survey survey, double totalDm)
    {
        if (survey is not { SampleMs: { } sampleMs, ChannelMhz: { } channelMhz, FrequencyMhz: { } frequencyMhz })
            return None;
        double smearingMs = SmearingMs * totalDm * channelMhz / Math.Pow(frequencyMhz / 1000, 3);
        double added = smearingMs * smearingMs + sampleMs * sampleMs;
        return Array.ConvertAll(squaredWidths, width => new Node(Math.Log(width.X + added) / 4, width.Weight));
    }
}
