namespace FrbBayes;

/// <summary>What a user should know about the data before any number.</summary>
internal static class DataWarnings
{
    public static IEnumerable<Warning> Of(Dataset data, string rateName)
    {
        string[] faint = [.. data.BelowThreshold()];
        if (faint.Length > 0)
        {
            yield return new(
                "below-threshold",
                $"{Prose.Count(faint.Length, "burst")} below threshold: {Prose.List(faint)}. Kept as if above it, as in "
                    + "Lawrence et al. (2017). "
                    + "Give errors, such as --flux-error 0.3, or use --below-threshold drop."
            );
        }

        string[] counted =
        [
            .. data
                .Surveys.Where(survey => survey.UnlistedBursts > 0)
                .Select(survey => $"{survey.Name} ({survey.UnlistedBursts} of {survey.BurstCount})"),
        ];
        if (counted.Length > 0)
        {
            yield return new(
                "counts-without-fluxes",
                $"Bursts without a {data.Quantity} count only as detections: {Prose.List(counted)}. If you meant to list "
                    + "them, check the bursts table or give it with --bursts."
            );
        }

        if (!data.IsTimed)
        {
            yield return new(
                "no-exposure",
                $"No survey has a known time, so the data constrain the shape of the flux law and not the rate {rateName}."
            );
        }
        else if (data.Surveys.All(survey => survey.TimedBursts == 0))
        {
            yield return new(
                "no-detections",
                "No survey with a known time detected a burst, so the data give only an upper limit on the rate. If there "
                    + "were bursts, give them with --bursts."
            );
        }
    }
}
