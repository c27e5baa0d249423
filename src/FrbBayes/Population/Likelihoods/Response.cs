using FrbBayes.Population.Integrals;

namespace FrbBayes.Population.Likelihoods;

/// <summary>
/// How a survey records the bursts that arrive, at each DM up to its limit. It changes only with the halo, the widths and the
/// spectral index.
/// </summary>
internal sealed class Response
{
    private readonly Taps[] dimmings;

    public Response(Survey survey, Instruments instruments)
    {
        ForegroundDm = survey.DmMilkyWay!.Value + instruments.DmHalo;
        DmWidths = instruments.Dms.WidthsUpTo(survey.MaxDm - ForegroundDm ?? double.PositiveInfinity);
        dimmings = [.. instruments.Dms.Dms[..DmWidths.Length].Select(dm => instruments.Dimmed(survey, dm + ForegroundDm))];
        Taps detection = Taps.Of(Sighting.LogThresholds(survey)).Then(Taps.Through(survey.Beam.Pattern, isAbove: true));
        Detections = Array.ConvertAll(dimmings, dimming => dimming.Then(detection));
    }

    /// <summary>The disc's DM and the halo's.</summary>
    public double ForegroundDm { get; }

    /// <summary>The weights, as dDM, of the first nodes of the grid of DMs.</summary>
    public double[] DmWidths { get; }

    /// <summary>At each of those, the bursts that clear the threshold, per unit of the beam's scale area.</summary>
    public Taps[] Detections { get; }

    /// <summary>How far down the lattice the dimming can reach.</summary>
    public int LeastShift => dimmings.Min(taps => taps.First);

    /// <summary>∬ Λ(threshold, z, DM) dz dDM.</summary>
    public double Detected(RateTable table)
    {
        double sum = 0;
        for (int j = 0; j < Detections.Length; j++)
            sum += DmWidths[j] * Detections[j].Apply(table.AtDmNode(j), table.Bottom);
        return Math.Max(sum, 0);
    }

    /// <summary>
    /// The rate by the fluence that the beam's centre would record, over all DMs. It starts <see cref="LeastShift"/> before the
    /// table's bottom.
    /// </summary>
    public double[] OverAllDms(RateTable table)
    {
        int leastShift = LeastShift;
        var sum = new double[table.AtDmNode(0).Length];
        foreach ((int j, Taps dimming) in dimmings.Index())
        {
            for (int k = 0, start = dimming.First - leastShift; k < dimming.Weights.Length && start < sum.Length; k++, start++)
                Lanes.AddScaled(sum, DmWidths[j] * dimming.Weights[k], table.AtDmNode(j).AsSpan(start));
        }

        return sum;
    }
}
