using FrbBayes.Population.Integrals;

namespace FrbBayes.Population.Likelihoods;

/// <summary>
/// How a survey records the bursts that arrive, at each DM up to its limit. It changes only with the halo, the widths and the
/// spectral index.
/// </summary>
internal sealed class Response
{
    private readonly DmLimit limit;
    private readonly Taps[] dimmings;

    public Response(Survey survey, Instruments instruments)
    {
        ForegroundDm = survey.DmMilkyWay!.Value + instruments.DmHalo;
        limit = new DmLimit(instruments.Dms, survey.MaxDm - ForegroundDm ?? double.PositiveInfinity);
        dimmings = [.. instruments.Dms.Dms[..limit.Count].Select(dm => instruments.Dimmed(survey, dm + ForegroundDm))];
        Taps detection = Taps.Of(Sighting.LogThresholds(survey)).Then(Taps.Through(survey.Beam.Pattern, isAbove: true));
        Detections = Array.ConvertAll(dimmings, dimming => dimming.Then(detection));
    }

    /// <summary>The disc's DM and the halo's.</summary>
    public double ForegroundDm { get; }

    /// <summary>At each DM of the grid that counts, the bursts that clear the threshold, per unit of the beam's scale area.</summary>
    public Taps[] Detections { get; }

    /// <summary>How far down the lattice the dimming can reach.</summary>
    public int LeastShift => dimmings.Min(taps => taps.First);

    /// <summary>∬ Λ(threshold, z, DM) dz dDM.</summary>
    public double Detected(RateTable table)
    {
        double[] rates = DetectedByDm(table);
        return Math.Max(Lanes.Dot(limit.WidthsFor(rates), rates), 0);
    }

    /// <summary>
    /// The rate by the fluence that the beam's centre would record, over all DMs. It starts <see cref="LeastShift"/> before the
    /// table's bottom.
    /// </summary>
    public double[] OverAllDms(RateTable table)
    {
        int leastShift = LeastShift;
        double[] dmWidths = limit.WidthsFor(DetectedByDm(table));
        var sum = new double[table.AtDmNode(0).Length];
        foreach ((int j, Taps dimming) in dimmings.Index())
        {
            for (int k = 0, start = dimming.First - leastShift; k < dimming.Weights.Length && start < sum.Length; k++, start++)
                Lanes.AddScaled(sum, dmWidths[j] * dimming.Weights[k], table.AtDmNode(j).AsSpan(start));
        }

        return sum;
    }

    private double[] DetectedByDm(RateTable table) =>
        [.. Detections.Select((taps, j) => taps.Apply(table.AtDmNode(j), table.Bottom))];
}
