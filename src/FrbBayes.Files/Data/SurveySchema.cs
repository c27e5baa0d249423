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
            PlainSynonyms = ["surveyref"],
        };
    public static readonly Column Time =
        new(
            "time_hr",
            Dimension.Time,
            "exposure exposuretime tobs obstime observingtime observationtime timeonsky onskytime duration totaltime "
                + "integrationtime t"
        )
        {
            PlainSynonyms = ["exposure"],
        };
    public static readonly Column Threshold =
        new("sensitivity_jy", Dimension.Flux, Limit + " fluxlimit fluxthreshold thresholdflux minflux limitingflux")
        {
            PlainSynonyms = ["threshold"],
        };
    public static readonly Column FluenceThreshold =
        new(
            "sensitivity_jyms",
            Dimension.Fluence,
            Limit + " fluencelimit fluencethreshold thresholdfluence minfluence limitingfluence fmin"
        )
        {
            PlainSynonyms = ["threshold"],
        };
    public static readonly Column Fwhm = new("fwhm_arcmin", Dimension.Angle, "beamfwhm fwhmbeam beamwidth beamsize hpbw");
    public static readonly Column Beams =
        new("beams", Dimension.Number, "nbeams noofbeams nbeam numbeams numberofbeams beamcount");
    public static readonly Column Kind = new("kind", Dimension.Text, "telescopetype telescopekind");
    public static readonly Column Beam = new("beam", Dimension.Text, "beamshape beammodel beamfile beamtype beampattern");
    public static readonly Column MaxRadius =
        new("max_radius_arcmin", Dimension.Angle, "maximumradius imageradius searchradius rmax");
    public static readonly Column Area = new("area_deg2", Dimension.SolidAngle, "fov fieldofview solidangle beamarea");
    public static readonly Column Pixel = new("pixel_arcmin", Dimension.Angle, "pixelsize pixelscale");
    public static readonly Column Count =
        new(
            "n",
            Dimension.Number,
            "count number detections ndetections ndet ndetected nbursts bursts nfrb nfrbs frbs numbursts numberofbursts "
                + "numberofdetections numberdetected"
        );
    public static readonly Column Fluxes = new("flux_jy", Dimension.Flux, "fluxes fluxdensity peakflux") { IsList = true };
    public static readonly Column Fluences = new("fluence_jyms", Dimension.Fluence, "fluences flux fluxes") { IsList = true };
    public static readonly Column Group = new("group", Dimension.Text, "surveygroup groupname");
    public static readonly Column Efficiency = new("efficiency", Dimension.Text, "efficiencyfile efficiencytable");
    public static readonly Column SnrThreshold =
        new("snr_threshold", Dimension.Number, "snrthresh snthreshold snrlimit snrmin minsnr snrcut");
    public static readonly Column Frequency =
        new("freq_mhz", Dimension.Frequency, "frequency centrefrequency centerfrequency observingfrequency obsfreq nu");
    public static readonly Column LatitudeMin =
        new("lat_min_deg", Dimension.Angle, "latitudemin minlat minlatitude glatmin gbmin");
    public static readonly Column LatitudeMax =
        new("lat_max_deg", Dimension.Angle, "latitudemax maxlat maxlatitude glatmax gbmax");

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
    )
    {
        Essentials = [[Time], [Threshold, FluenceThreshold], [Fwhm, Beam], [Beams], [Count], [Fluxes, Fluences, Count]],
    };
}
