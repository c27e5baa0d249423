using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Tests;

/// <summary>
/// Sets off bursts one by one throughout the universe, and keeps those that a survey would record. It takes no integral over
/// energy, width, DM or beam, so it knows nothing of what the likelihood expects.
/// </summary>
internal sealed class BruteForceUniverse(IReadOnlyDictionary<string, double> truth, RandomStream random)
{
    private const int Shells = 400;

    // A Gaussian beam is searched out to this gain.
    public const double LeastGain = 1.0 / 16;

    private readonly DirectPopulation physics = new(truth);

    /// <param name="survey">Its beam is a Gaussian that ends at one FWHM from its centre.</param>
    /// <param name="hostedShare">The chance that a burst is localised, and its host found.</param>
    public Survey Observe(Survey survey, double hostedShare)
    {
        double radiusDeg = ((RadialBeam)survey.Beam).FwhmArcmin!.Value / 60;
        double yearsSr = survey.TimeHours!.Value / DirectPopulation.HoursPerYear * Math.PI * radiusDeg * radiusDeg
            * DirectPopulation.SrPerDeg2;
        double gamma = truth["gamma"];
        double cutOffErg = Math.Pow(10, truth["log_e_max"]);
        double[] edges =
            Generate.LogSpaced(Shells + 1, Math.Log10(DirectPopulation.NearestZ), Math.Log10(DirectPopulation.FarthestZ));
        List<Burst> bursts = [];
        foreach ((double near, double far) in edges.Zip(edges[1..]))
        {
            // A pure power law above the least energy that could be seen from the shell's near edge. The cut-off thins it.
            double middle = (near + far) / 2;
            double leastErg = physics.ErgPerJyMs(near, survey) * survey.Threshold / DirectPopulation.Efficiency(survey, 0, 0);
            double aboveLeast = Math.Pow(leastErg / cutOffErg, gamma) / -gamma / physics.Norm;
            int count = Poisson.Sample(random, yearsSr * physics.Sources(middle, survey) * (far - near) * aboveLeast);
            Func<double, double> scatter = DirectPopulation.Scatter(truth["feedback"] / Math.Sqrt(middle)).Density;
            (double X, double Dx)[] deltas = [.. DirectPopulation.Rule(0.1, 1e4, 0.02)];
            double sum = 0;
            double[] below = Array.ConvertAll(deltas, delta => sum += delta.Dx * scatter(delta.X));
            double DrawDelta() => deltas[random.NextIndex(below)].X;
            for (int i = 0; i < count; i++)
            {
                double erg = leastErg * Math.Pow(random.NextDouble(), 1 / gamma);
                if (random.NextDouble() < Math.Exp(-erg / cutOffErg))
                    bursts.AddRange(Recorded(survey, random.Between(near, far), erg, DrawDelta(), hostedShare));
            }
        }

        return survey with { Bursts = bursts };
    }

    private IEnumerable<Burst> Recorded(Survey survey, double z, double erg, double delta, double hostedShare)
    {
        double hostDm = Math.Pow(10, truth["host_mean"] + truth["host_sd"] * random.NextNormal());
        double dm = survey.DmMilkyWay!.Value + truth["dm_halo"] + physics.MeanDm(z) * delta + hostDm / (1 + z);
        double widthMs = Math.Pow(10, truth["width_mean"] + truth["width_sd"] * random.NextNormal());

        // The area within a radius is in proportion to −ln of the gain there.
        double gain = Math.Pow(LeastGain, random.NextDouble());
        double fluence = erg / physics.ErgPerJyMs(z, survey) * gain * DirectPopulation.Efficiency(survey, dm, widthMs);
        bool hasHost = random.NextDouble() < hostedShare;
        if (fluence >= survey.Threshold && !(dm > survey.MaxDm))
            yield return new Burst(fluence) { Dm = dm, Redshift = hasHost ? z : null, Gain = hasHost ? gain : null };
    }
}
