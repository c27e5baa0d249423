using FrbBayes.Modelling;
using FrbBayes.Population.Likelihoods;
using FrbBayes.Population.Physics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace FrbBayes.Population.Forecasts;

/// <summary>
/// Gives surveys new bursts: a redshift and a DM from the survey's plane, then a width and a place in the beam, then an energy.
/// A survey of unknown time keeps its count, and each finds hosts as often as it did.
/// </summary>
internal sealed class PopulationSimulator(PopulationTerms terms, Dataset data, double fluxError) : ISimulator
{
    // Cells this fine add under 1% to the variance of a DM at any one redshift.
    private const int Fineness = 8;

    private readonly PopulationLikelihood counts = new(terms.CountLaw, data.Surveys);
    private readonly Outlooks outlooks = new([.. data.Surveys.Select(survey => survey with { Bursts = [] })], Fineness);

    public double ExpectedBursts(double[] theta) => Means(theta).Sum();

    public Observations Draw(double[] theta, RandomStream random)
    {
        double[] means = Means(theta);
        Dictionary<string, double> multipliers = SurveyGroup.Of(data.Surveys).ToDictionary(
            group => group.Name,
            _ => terms.CountLaw.DrawMultiplier(theta, default, random),
            StringComparer.OrdinalIgnoreCase
        );
        means = [.. means.Select((mean, i) => mean * multipliers[data.Surveys[i].GroupName])];
        if (!(means.Sum() <= ISimulator.MostBursts))
        {
            throw new InputException(
                $"This truth gives about {means.Sum().Show(2)} bursts, and a simulation may hold "
                    + $"{ISimulator.MostBursts.Grouped()}. Lower {PopulationTerms.RateName} with --truth."
            );
        }

        Outlook outlook = outlooks.In(PopulationTerms.UniverseAt(theta));
        Survey WithNewBursts(Survey survey, int i)
        {
            int count = !survey.IsTimed ? survey.BurstCount : means[i] > 0 ? Poisson.Sample(random, means[i]) : 0;
            Burst[] bursts = count > 0 ? Bursts(survey, outlook.PlaneOf(i), outlook, count, random) : [];
            return survey with { Bursts = bursts, UnlistedBursts = 0 };
        }

        return new Dataset([.. data.Surveys.Select(WithNewBursts)], new Provenance(data.Unit));
    }

    private static double[] RunningSum(IEnumerable<double> values)
    {
        double sum = 0;
        return [.. values.Select(value => sum += value)];
    }

    private static double ShareWithHosts(Survey survey)
    {
        Burst[] eligible = [.. survey.Bursts.Where(burst => Sighting.UsesRedshift(survey, burst))];
        return eligible.Length > 0 ? eligible.Average(burst => burst.Redshift is null ? 0 : 1)
            : survey.Kind == SurveyKind.Interferometer ? 1
            : 0;
    }

    private double[] Means(double[] theta) =>
        [
            .. counts
                .Detected(PopulationTerms.UniverseAt(theta))
                .Select((detected, i) => data.Surveys[i].IsTimed ? Math.Exp(theta[PopulationTerms.LogRate]) * detected : 0),
        ];

    private Burst[] Bursts(Survey survey, Plane plane, Outlook outlook, int count, RandomStream random)
    {
        double[] cells = RunningSum(plane.Masses.SelectMany(row => row));
        if (!(cells[^1] > 0))
            throw new InputException($"Under this truth {survey.Name.Quoted()} detects nothing. Raise log_e_max with --truth.");
        int redshifts = plane.RedshiftEdges.Length - 1;
        double hostedShare = ShareWithHosts(survey);
        double Within(double[] edges, int cell) => double.Lerp(edges[cell], edges[cell + 1], random.NextDouble());
        var bursts = new Burst[count];
        for (int k = 0; k < count; k++)
        {
            int cell = random.NextIndex(cells);
            var shell = new Shell(Within(plane.RedshiftEdges, cell % redshifts));
            double dm = Within(plane.DmEdges, cell / redshifts) + plane.ForegroundDm;
            Burst burst = Seen(survey, outlook, shell, dm, random) with { Dm = dm, DmMilkyWay = survey.DmMilkyWay };
            bool hasHost = random.NextDouble() < hostedShare && Sighting.UsesRedshift(survey, burst);
            bursts[k] = burst with { Redshift = hasHost ? shell.Z : null };
        }

        return bursts;
    }

    private Burst Seen(Survey survey, Outlook outlook, Shell shell, double totalDm, RandomStream random)
    {
        EnergyLaw energies = outlook.Table.Energies;
        double faintestS = outlook.Table.Cosmology.LogErgPerJyMs(shell) + outlook.Instruments.SpectralShift(survey)
            + Math.Log(survey.Threshold) - energies.LogCutOffErg;
        (Node Threshold, Node Beam, double S, double Weight)[] ways =
        [
            .. from threshold in survey.Efficiency.Thresholds
            from beam in survey.Beam.Pattern.Nodes
            from dimming in outlook.Instruments.Dimming.At(survey, totalDm)
            let weight = threshold.Weight * beam.Weight * dimming.Weight
            select (threshold, beam, faintestS + threshold.X + beam.X + dimming.X, weight),
        ];
        double top = energies.LogAbove(ways[0].S);
        var way = ways[random.NextIndex(RunningSum(ways.Select(way => way.Weight * Math.Exp(energies.LogAbove(way.S) - top))))];

        // N falls by a uniform share. A hundred cut-offs further on, nothing is left of it.
        double target = energies.LogAbove(way.S) + Math.Log(random.NextDouble());
        double s = Brent.FindRoot(s => energies.LogAbove(s) - target, way.S, Math.Log(Math.Exp(way.S) + 100), 1e-10);
        double noise = fluxError > 0 ? fluxError * random.NextNormal() : 0;
        return new Burst(survey.Threshold * Math.Exp(way.Threshold.X + s - way.S + noise))
        {
            Gain = survey.Kind == SurveyKind.Interferometer ? Math.Exp(-way.Beam.X) : null,
            RelativeFluxError = fluxError,
        };
    }
}
