namespace FrbBayes.Sky.FluxLaws;

/// <summary>
/// One factor of the likelihood's product over bursts, in the terms that every flux law shares: the rate above a flux, or
/// its density at one, seen through a gain pattern. Counts without fluxes and unknown times take the same form.
/// </summary>
/// <param name="Survey">Supplies the thresholds and the frequency.</param>
/// <param name="Power">How often the factor occurs; negative for the normalisation of a survey of unknown time.</param>
/// <param name="LogFluxOverThreshold">ln(flux / σ); −∞ when only the detection is known.</param>
/// <param name="IsMeasured">A density at the flux, rather than the rate above it.</param>
/// <param name="Pattern">The beam, or a single point for a localised burst.</param>
/// <param name="Attenuation">−ln gain at a localised burst's position.</param>
/// <param name="LogFluxError">The width τ of a log-normal error.</param>
/// <param name="LogConstant">All that does not depend on the parameters.</param>
internal readonly record struct Detection(
    Survey Survey,
    int Power,
    double LogFluxOverThreshold,
    bool IsMeasured,
    GainPattern Pattern,
    double Attenuation,
    double LogFluxError,
    double LogConstant
)
{
    /// <summary>ln of the incident flux that would be recorded at σ, before the pattern's own attenuation.</summary>
    public double LogIncidentThreshold => Math.Log(Survey.Threshold) + Attenuation;

    public static IEnumerable<Detection> In(IEnumerable<Survey> surveys)
    {
        foreach (Survey survey in surveys.Where(survey => survey.BurstCount > 0))
        {
            foreach (Burst burst in survey.Bursts)
                yield return Of(burst, survey);

            int counted = survey.UnlistedBursts - (survey.IsTimed ? 0 : survey.BurstCount);
            if (counted != 0)
            {
                yield return new Detection(
                    survey,
                    counted,
                    double.NegativeInfinity,
                    false,
                    survey.Beam.Pattern,
                    0,
                    0,
                    survey.LogExposure
                );
            }
        }
    }

    /// <summary>
    /// Reduces bursts that share a flux error, and differ only in flux, to a Gauss rule in ln(flux / σ). The error blurs each
    /// threshold, so their density is smooth on panels half as wide as it.
    /// </summary>
    public static Node[] CompressUncertain(IEnumerable<Detection> alike)
    {
        double width = Math.Min(alike.First().LogFluxError / 2, 0.5);
        Node[] fluxes = [.. alike.Select(burst => new Node(burst.LogFluxOverThreshold, burst.Power))];

        // A tiny error would give more panels than can be numbered.
        return fluxes.Length == 1 || width < 1e-5 ? fluxes : GaussRule.Compress(fluxes, x => (int)Math.Floor(x / width));
    }

    private static Detection Of(Burst burst, Survey survey)
    {
        double? logGain = burst.LogGainIn(survey.Beam);
        double ring = burst.OffsetArcmin > 0 ? 2 * Math.PI * burst.OffsetArcmin.Value : 1;
        double constant = logGain is null ? survey.LogExposure : survey.LogDaysPerSkySr + Math.Log(ring * Beam.SrPerArcmin2);
        double overThreshold = burst.Flux / survey.Threshold;
        double error = burst.IsLowerLimit ? 0 : burst.RelativeFluxError;
        if (!burst.IsLowerLimit)
        {
            // A burst kept from below every threshold counts as having cleared the lowest.
            double share =
                error > 0 ? 1 : Math.Max(survey.Efficiency.ShareCleared(overThreshold), survey.Efficiency.Thresholds[0].Weight);
            constant += Math.Log(share / burst.Flux);
        }

        GainPattern pattern = logGain is null ? survey.Beam.Pattern : GainPattern.Point;
        return new Detection(survey, 1, Math.Log(overThreshold), !burst.IsLowerLimit, pattern, -logGain ?? 0, error, constant);
    }
}
