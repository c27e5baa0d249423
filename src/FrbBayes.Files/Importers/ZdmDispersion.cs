using FrbBayes.Files.Formats;

namespace FrbBayes.Files.Importers;

/// <summary>The fields of one of zdm's files that only the population's model uses.</summary>
internal static class ZdmDispersion
{
    // The delay of a DM of 1 at 1 GHz.
    private const double DelayMs = 4.149;

    public static Survey Complete(Survey survey, ZdmFile file, Action<string> assume, Action<string> drop)
    {
        double? sampleMs = Positive(() => file.Field("TRES"));
        double? channelMhz = Positive(() => file.Field("FRES"));
        bool hasResolution = sampleMs is not null && channelMhz is not null;
        if (!hasResolution)
            assume("it lacks TRES or FRES, so the model of the population takes it to be complete in fluence.");
        if (Positive(() => file.Field("MAX_IW")) is { } samples)
            drop($"the limit of {samples.Plain()} samples on a burst's width (MAX_IW). The model has no such limit.");

        double? maxDm = Positive(() => file.Field("MAX_DM"));
        if (maxDm is null && SearchedDm(file, sampleMs, survey.FrequencyMhz) is { } searched)
        {
            maxDm = Math.Round(searched);
            assume($"MAX_IDT samples of delay across the band are a max_dm of {maxDm.Value.Plain()}.");
        }

        return survey with
        {
            SampleMs = hasResolution ? sampleMs : null,
            ChannelMhz = hasResolution ? channelMhz : null,
            DmMilkyWay = Positive(() => file.Field("DMG")),
            MaxDm = maxDm,
            MaxRedshiftDm = Positive(() => file.Field("MAX_LOC_DMEG")),
        };
    }

    public static Burst Complete(Burst burst, ZdmFile file, RawRow row)
    {
        try
        {
            double? Known(string key) => file.Number(key, row) is > 0 and var value ? value : null;
            return burst with { Dm = Known("DM"), DmMilkyWay = Known("DMG"), Redshift = Known("Z") };
        }
        catch (InputException problem)
        {
            return burst with { Unread = problem.Message };
        }
    }

    private static double? SearchedDm(ZdmFile file, double? sampleMs, double? centreMhz)
    {
        double? bandMhz = Positive(() => file.Field("BW"));
        double? lowGhz = (centreMhz - bandMhz / 2) / 1000;
        double? highGhz = (centreMhz + bandMhz / 2) / 1000;
        double? delayMs = Positive(() => file.Field("MAX_IDT")) * sampleMs;
        return lowGhz > 0 ? delayMs / (DelayMs * (1 / (lowGhz * lowGhz) - 1 / (highGhz * highGhz))) : null;
    }

    // The sky's model does without these, so a cell that is no number must not stop the import.
    private static double? Positive(Func<double?> field)
    {
        try
        {
            return field() is > 0 and var value ? value : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
