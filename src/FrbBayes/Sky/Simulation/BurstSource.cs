using FrbBayes.Sky.Likelihoods;

namespace FrbBayes.Sky.Simulation;

/// <summary>Draws the bursts that one survey detects: first a patch of the beam and a threshold, then a flux above it.</summary>
internal sealed class BurstSource
{
    private const double LargestLogFlux = 600;
    private readonly ModelParts model;
    private readonly Survey survey;
    private readonly double[] theta;
    private readonly double[] cumulative;
    private readonly Patch[] patches;
    private readonly double logThreshold;

    public BurstSource(ModelParts model, Survey survey, double[] theta)
    {
        this.model = model;
        this.survey = survey;
        this.theta = theta;
        logThreshold = model.Spectrum.LogThreshold(theta, survey);
        patches = survey is { Kind: SurveyKind.Interferometer, Beam: RadialBeam radial }
            ?
            [
                .. radial.KnotsArcmin.Zip(radial.KnotsArcmin.Skip(1), (inner, outer) =>
                    new Patch(
                        -Math.Max(radial.LogGainAt(inner), radial.LogGainAt(outer)),
                        outer * outer - inner * inner,
                        new Interval(inner, outer)
                    )
                ),
            ]
            : Array.ConvertAll(survey.Beam.Pattern.Nodes, node => new Patch(node.X, node.Weight, null));

        Node[] thresholds = survey.Efficiency.Thresholds;
        double reference = LogRate(thresholds[0].X + patches.Min(patch => patch.Attenuation));
        double sum = 0;
        cumulative = new double[thresholds.Length * patches.Length];
        for (int i = 0; i < cumulative.Length; i++)
        {
            Node threshold = thresholds[i / patches.Length];
            Patch patch = patches[i % patches.Length];
            cumulative[i] = sum += double.IsFinite(patch.Attenuation)
                ? threshold.Weight * patch.Area * Math.Exp(LogRate(threshold.X + patch.Attenuation) - reference)
                : 0;
        }
    }

    public Burst Draw(double fluxError, RandomStream random)
    {
        while (true)
        {
            int pick = random.NextIndex(cumulative);
            double lift = survey.Efficiency.Thresholds[pick / patches.Length].X;
            Patch patch = patches[pick % patches.Length];
            double margin = model.FluxLaw.RiseForFall(
                theta,
                logThreshold + lift + patch.Attenuation,
                -Math.Log(random.NextDouble())
            );
            double? offset = null;
            if (patch.RadiiArcmin is { } ring)
            {
                // A ring was weighted at its highest gain, so a burst that its true gain leaves below threshold is redrawn.
                offset = Math.Sqrt(double.Lerp(ring.Low * ring.Low, ring.High * ring.High, random.NextDouble()));
                margin += patch.Attenuation + ((RadialBeam)survey.Beam).LogGainAt(offset.Value);
                if (!(margin >= 0))
                    continue;
            }

            double noise = fluxError > 0 ? fluxError * random.NextNormal() : 0;
            var burst = new Burst(survey.Threshold * Math.Exp(Math.Min(lift + margin + noise, LargestLogFlux)))
            {
                OffsetArcmin = offset,
                Gain = offset is null && survey.Kind == SurveyKind.Interferometer ? Math.Exp(-patch.Attenuation) : null,
                RelativeFluxError = fluxError,
            };
            return model.Factors.Aggregate(burst, (seen, factor) => factor.Observe(seen, survey, theta, random));
        }
    }

    private double LogRate(double aboveThreshold) => model.FluxLaw.LogRateAbove(theta, logThreshold + aboveThreshold);

    /// <summary>A part of the beam, at its least attenuation. For an interferometer it is a ring.</summary>
    private readonly record struct Patch(double Attenuation, double Area, Interval? RadiiArcmin);
}
