using FrbBayes.Files.Notation;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>The columns of a surveys table.</summary>
internal static class SurveySchema
{
    private const string Limit =
        "threshold thresh sens slim limit sigma smin detectionthreshold detectionlimit sensitivitylimit sensitivitythreshold";

    public static readonly Column Name =
            new("survey", Dimension.Text, "surveyname surveyref surveyreference surveyid surveys name pointing")
            {
                LooseSynonyms = ["reference", "ref"],
            },
        Time =
            new(
                "time_hr",
                Dimension.Time,
                "exposure exposuretime tobs obstime observingtime observationtime timeonsky onskytime duration totaltime "
                    + "integrationtime t"
            ),
        Threshold = new("sensitivity_jy", Dimension.Flux, Limit + " fluxlimit fluxthreshold thresholdflux minflux limitingflux"),
        FluenceThreshold =
            new(
                "sensitivity_jyms",
                Dimension.Fluence,
                Limit + " fluencelimit fluencethreshold thresholdfluence minfluence limitingfluence fmin"
            ),
        Fwhm = new("fwhm_arcmin", Dimension.Angle, "beamfwhm fwhmbeam beamwidth beamsize hpbw"),
        Beams = new("beams", Dimension.Number, "nbeams noofbeams nbeam numbeams numberofbeams beamcount"),
        Kind = new("kind", Dimension.Text, "telescopetype telescopekind"),
        Beam = new("beam", Dimension.Text, "beamshape beammodel beamfile beamtype beampattern"),
        MaxRadius = new("max_radius_arcmin", Dimension.Angle, "maximumradius imageradius searchradius rmax"),
        Area = new("area_deg2", Dimension.SolidAngle, "fov fieldofview solidangle beamarea"),
        Pixel = new("pixel_arcmin", Dimension.Angle, "pixelsize pixelscale"),
        Count =
            new(
                "n",
                Dimension.Number,
                "count number detections ndetections ndet ndetected nbursts bursts nfrb nfrbs frbs numbursts numberofbursts "
                    + "numberofdetections numberdetected"
            ),
        Fluxes = new("flux_jy", Dimension.Flux, "fluxes fluxdensity peakflux") { IsList = true },
        Fluences = new("fluence_jyms", Dimension.Fluence, "fluences flux fluxes") { IsList = true },
        Group = new("group", Dimension.Text, "surveygroup groupname"),
        Efficiency = new("efficiency", Dimension.Text, "efficiencyfile efficiencytable"),
        SnrThreshold = new("snr_threshold", Dimension.Number, "snrthresh snthreshold snrlimit snrmin minsnr snrcut"),
        Frequency =
            new("freq_mhz", Dimension.Frequency, "frequency centrefrequency centerfrequency observingfrequency obsfreq nu"),
        LatitudeMin = new("lat_min_deg", Dimension.Angle, "latitudemin minlat minlatitude glatmin gbmin"),
        LatitudeMax = new("lat_max_deg", Dimension.Angle, "latitudemax maxlat maxlatitude glatmax gbmax");

    public static readonly Schema Schema = new(
        "surveys",
        Name,
        Time,
        Threshold,
        Fwhm,
        FluenceThreshold,
        Beams,
        Kind,
        Beam,
        MaxRadius,
        Area,
        Pixel,
        Count,
        Fluxes,
        Fluences,
        Group,
        Efficiency,
        SnrThreshold,
        Frequency,
        LatitudeMin,
        LatitudeMax
    );
}
