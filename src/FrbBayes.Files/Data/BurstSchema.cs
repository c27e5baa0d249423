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
            },
        Name = new("name", Dimension.Text, "burstname frbname tnsname tns frb burst") { IsLabel = true },
        Flux =
            new("flux_jy", Dimension.Flux, "fluxdensity peakflux peakfluxdensity recordedflux observedflux measuredflux speak s"),
        Fluence = new("fluence_jyms", Dimension.Fluence, "recordedfluence observedfluence measuredfluence flux"),
        CorrectedFlux = new("corrected_flux_jy", Dimension.Flux, "beamcorrectedflux fluxcorrected"),
        CorrectedFluence = new("corrected_fluence_jyms", Dimension.Fluence, "beamcorrectedfluence fluencecorrected"),
        Snr = new("snr", Dimension.Number, "sn signaltonoise signaltonoiseratio"),
        FluxError = new("flux_err_jy", Dimension.Flux, "fluxerror fluxuncertainty errflux eflux"),
        FluenceError = new("fluence_err_jyms", Dimension.Fluence, "fluenceerror fluenceuncertainty errfluence efluence fluxerr"),
        Offset = new("offset_arcmin", Dimension.Angle, "beamoffset radialoffset offaxis radius r"),
        Gain = new("gain", Dimension.Number, "beamgain") { IsRatio = true },
        Width = new("width_ms", Dimension.Time, "pulsewidth burstwidth"),
        Latitude = new("lat_deg", Dimension.Angle, "latitude galacticlatitude glat gb");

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
    );
}
