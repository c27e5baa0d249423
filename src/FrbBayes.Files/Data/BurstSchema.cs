using FrbBayes.Files.Notation;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>The columns of a bursts table.</summary>
internal static class BurstSchema
{
    public static readonly Column Survey =
        new("survey", Dimension.Text, "surveyname surveyref surveyreference surveyid pointing")
        {
            LooseSynonyms = ["reference", "ref"],
            PlainSynonyms = ["surveyref"],
        };
    public static readonly Column Name =
        new("name", Dimension.Text, "burstname frbname tnsname tns frb burst") { IsLabel = true };
    public static readonly Column Flux =
        new("flux_jy", Dimension.Flux, "fluxdensity peakflux peakfluxdensity recordedflux observedflux measuredflux speak s");
    public static readonly Column Fluence =
        new("fluence_jyms", Dimension.Fluence, "recordedfluence observedfluence measuredfluence flux");
    public static readonly Column CorrectedFlux = new("corrected_flux_jy", Dimension.Flux, "beamcorrectedflux fluxcorrected");
    public static readonly Column CorrectedFluence =
        new("corrected_fluence_jyms", Dimension.Fluence, "beamcorrectedfluence fluencecorrected");
    public static readonly Column Snr = new("snr", Dimension.Number, "sn signaltonoise signaltonoiseratio");
    public static readonly Column FluxError = new("flux_err_jy", Dimension.Flux, "fluxerror fluxuncertainty errflux eflux");
    public static readonly Column FluenceError =
        new("fluence_err_jyms", Dimension.Fluence, "fluenceerror fluenceuncertainty errfluence efluence fluxerr");
    public static readonly Column Offset = new("offset_arcmin", Dimension.Angle, "beamoffset radialoffset offaxis radius r");
    public static readonly Column Gain =
        new("gain", Dimension.Number, "beamgain") { IsRatio = true, PlainSynonyms = ["beamgain"] };
    public static readonly Column Width = new("width_ms", Dimension.Time, "pulsewidth burstwidth");
    public static readonly Column Latitude = new("lat_deg", Dimension.Angle, "latitude galacticlatitude glat gb");

    public static readonly Schema Schema = new(
        "bursts",
        Survey,
        Flux,
        Name,
        Offset,
        Fluence,
        CorrectedFlux,
        CorrectedFluence,
        Snr,
        FluxError,
        FluenceError,
        Gain,
        Width,
        Latitude
    )
    {
        Essentials = [[Flux, Fluence, CorrectedFlux, CorrectedFluence]],
    };
}
