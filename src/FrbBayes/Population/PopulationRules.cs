using FrbBayes.Population.Likelihoods;
using FrbBayes.Population.Physics;

namespace FrbBayes.Population;

/// <summary>What the population's model needs of surveys and bursts, beyond what the sky's does.</summary>
internal static class PopulationRules
{
    /// <summary>The same data with each survey's dm_mw settled. What the model cannot use is added to the problems.</summary>
    /// <param name="data">The surveys.</param>
    /// <param name="leastHaloDm">The lowest that the halo's DM may be.</param>
    /// <param name="problems">Takes them.</param>
    public static Dataset Settle(Dataset data, double leastHaloDm, Problems problems)
    {
        if (data.Unit != FluxUnit.JyMs)
        {
            problems.Add(
                "The population is modelled in fluence, and these data have fluxes. Give sensitivity_jyms for each survey, and "
                    + "fluence_jyms or snr for each burst."
            );
        }

        Survey[] surveys =
            [.. data.Surveys.Select(own => own with { DmMilkyWay = own.DmMilkyWay ?? own.Bursts.Average(b => b.DmMilkyWay) })];
        foreach (Survey survey in surveys)
        {
            // A cell that could not be read would otherwise be reported again as missing.
            string[] unread = [.. survey.Bursts.Select(burst => burst.Unread).Prepend(survey.Unread).OfType<string>()];
            problems.AddRange(unread.Length > 0 ? unread : Broken(survey, leastHaloDm));
        }

        return data.With(surveys);
    }

    private static IEnumerable<string> Broken(Survey survey, double leastHaloDm)
    {
        string name = $"Survey {survey.Name.Quoted()}";
        if (survey.FrequencyMhz is null)
            yield return $"{name} has no freq_mhz. Give the centre of its band.";
        if (survey.SampleMs is null != survey.ChannelMhz is null)
            yield return $"{name} has only one of sample_ms and channel_mhz. Give both, or neither if it is complete in fluence.";
        double?[] sizes = [survey.SampleMs, survey.ChannelMhz, survey.MaxDm];
        if (sizes.Any(size => size is { } given && !Ranges.IsPositive(given)) || survey.DmMilkyWay is not (null or >= 0))
            yield return $"{name} has a resolution or a DM that is not positive and finite. Correct it.";
        if (survey.DmMilkyWay is null)
            yield return $"{name} has no dm_mw, and nor have its bursts. Give the typical DM of the Milky Way's disc there.";
        if (survey.MaxDm <= survey.DmMilkyWay + leastHaloDm + 1)
            yield return $"{name} has a max_dm of {survey.MaxDm!.Value.Plain()}, which is within the Milky Way. Raise it.";

        foreach ((int i, Burst burst) in survey.Bursts.Index())
        {
            if (Broken(survey, burst, leastHaloDm) is { } fault)
                yield return $"The burst {survey.Describe(i).Replace("burst ", "")} {fault}.";
        }
    }

    private static string? Broken(Survey survey, Burst burst, double leastHaloDm)
    {
        if (burst.Dm is { } dm && (!Ranges.IsPositive(dm) || burst.DmMilkyWay is not (null or >= 0)))
            return "has a DM that is not positive and finite. Correct it";
        if (Sighting.ExcessDmOf(survey, burst) is { } excess && excess <= leastHaloDm)
        {
            string lower = excess > 1
                ? $", or lower the halo's with --prior dm_halo={Math.Floor(excess / 2).Plain()}"
                : ". A lower dm_halo cannot help, as the disc alone takes it all";
            return $"has a DM of {burst.Dm!.Value.Plain()}, and the Milky Way's disc and halo take "
                + $"{(burst.Dm.Value - excess + leastHaloDm).Plain()}, which leaves it no extragalactic DM. Leave it out, by "
                + $"deleting its row and lowering any n{lower}";
        }

        return burst.Redshift is { } z and not (>= Shell.NearestZ and <= Shell.FarthestZ) && Sighting.UsesRedshift(survey, burst)
            ? $"has a redshift of {z.Plain()}, and the model's sources lie between {Shell.NearestZ.Plain()} and "
                + $"{Shell.FarthestZ.Plain()}. Correct it, or leave the burst out"
            : null;
    }
}
