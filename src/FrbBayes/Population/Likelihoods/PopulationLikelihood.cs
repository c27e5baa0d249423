using FrbBayes.Modelling.CountLaws;
using FrbBayes.Population.Integrals;
using FrbBayes.Population.Physics;

namespace FrbBayes.Population.Likelihoods;

/// <summary>ln L = Σ groups count law(n, μ) + Σ bursts ln(T · density), as for the sky.</summary>
internal sealed class PopulationLikelihood
{
    // A step in the rate or in the scatter leaves the universe as it was.
    [ThreadStatic]
    private static Sums? latestSums;

    private readonly IReadOnlyList<Survey> surveys;
    private readonly ICountPart counts;
    private readonly int[] groupOf;
    private readonly int groupWidth;
    private readonly double leastExcessDm;
    private readonly double mostHostedDm;
    private readonly double farthestZ;
    private Exposure? latest;

    public PopulationLikelihood(CountLaw law, IReadOnlyList<Survey> surveys, int fineness = 1)
    {
        this.surveys = surveys;
        Fineness = fineness;
        Bursts = Sighting.In(surveys);
        SurveyGroup[] groups = [.. SurveyGroup.Of(surveys).Where(group => group.IsTimed)];
        Dictionary<string, int> places =
            groups.Index().ToDictionary(g => g.Item.Name, g => g.Index, StringComparer.OrdinalIgnoreCase);
        groupOf = [.. surveys.Select(survey => places.GetValueOrDefault(survey.GroupName))];
        groupWidth = Lanes.Pad(groups.Length);
        counts = law.Bind([.. groups.Select(group => group.TimedBursts)]);

        Sighting[] hosted = Array.FindAll(Bursts, burst => burst.Shell is not null);
        leastExcessDm = Bursts.Min(burst => burst.ExcessDm) ?? double.PositiveInfinity;
        mostHostedDm = hosted.Select(burst => burst.ExcessDm ?? DmGrid.Of(1).Dms[^1]).DefaultIfEmpty(1).Max();
        farthestZ = hosted.Select(burst => burst.Shell!.Z).DefaultIfEmpty(1).Max();
    }

    public Sighting[] Bursts { get; }

    /// <summary>How many times finer than usual the grids are.</summary>
    public int Fineness { get; }

    /// <summary>The taps for these parameters. The latest are kept, as most fits never change them.</summary>
    public Exposure ExposureTo(Universe universe) =>
        latest is { } kept && kept.Instruments.Suit(universe) ? kept : latest = new Exposure(surveys, Bursts, universe, Fineness);

    /// <summary>μ of each survey for a volume rate of 1. An unknown time counts as a day.</summary>
    public double[] Detected(Universe universe)
    {
        Exposure exposure = ExposureTo(universe);
        return Detected(universe, exposure, exposure.TableOf(universe));
    }

    public double LogLikelihood(double[] theta)
    {
        Universe universe = PopulationTerms.UniverseAt(theta);
        if (universe.DmHalo >= leastExcessDm)
            return double.NegativeInfinity;
        Sums sums = SumsIn(universe);
        double logRate = theta[PopulationTerms.LogRate];
        double sum = Bursts.Length * logRate + sums.OverBursts;

        var expected = new double[groupWidth];
        foreach ((int i, double detected) in sums.Detected.Index())
        {
            // A burst that is only counted has the density μ. A survey of unknown time is conditioned on its count.
            int power = surveys[i].UnlistedBursts - (surveys[i].IsTimed ? 0 : surveys[i].BurstCount);
            if (detected == 0 && surveys[i].BurstCount > 0)
                return double.NegativeInfinity;
            if (power != 0)
                sum += power * (logRate + Math.Log(detected));
            if (surveys[i].IsTimed)
                expected[groupOf[i]] += Math.Exp(logRate) * detected;
        }

        return sum + counts.Apply(theta, expected, new double[groupWidth], new double[theta.Length]);
    }

    private Sums SumsIn(Universe universe)
    {
        if (latestSums is { } kept && kept.Owner == this && kept.Universe == universe)
            return kept;
        Exposure exposure = ExposureTo(universe);
        RateTable table = exposure.TableOf(universe);
        double overBursts = SumOverBursts(universe, exposure, table);
        return latestSums = new Sums(this, universe, overBursts, Detected(universe, exposure, table));
    }

    private double[] Detected(Universe universe, Exposure exposure, RateTable table)
    {
        Dictionary<Response, double> shared = exposure.Responses.Distinct().ToDictionary(own => own, own => own.Detected(table));
        double Scale(Survey survey) =>
            survey.Beam.ScaleSr * Math.Exp(Sighting.LogYears(survey) + Exposure.LogBandFactor(survey, universe));
        return [.. surveys.Select((survey, i) => Scale(survey) * shared[exposure.Responses[i]])];
    }

    private double SumOverBursts(Universe universe, Exposure exposure, RateTable table)
    {
        HostedBursts? hosted = null;
        Dictionary<Response, double[]> overAllDms = [];
        double sum = 0;
        foreach ((Sighting burst, BurstTaps? own) in Bursts.Zip(exposure.Bursts))
        {
            sum += burst.LogYearsSr + Exposure.LogBandFactor(burst.Survey, universe);
            if (own is null)
            {
                hosted ??= new HostedBursts(universe, exposure.Instruments, farthestZ, mostHostedDm);
                sum += hosted.LogRate(burst, burst.Shell!);
            }
            else if (own.Response is not { } response)
            {
                sum += table.LogAtDm(own.Taps, own.Place!);
            }
            else
            {
                if (!overAllDms.TryGetValue(response, out double[]? rates))
                    overAllDms[response] = rates = response.OverAllDms(table);
                sum += Math.Log(Math.Max(own.Taps.Apply(rates, table.Bottom - response.LeastShift), 0));
            }
        }

        return sum;
    }

    /// <summary>For a volume rate of 1: Σ ln(T · density), and each survey's μ.</summary>
    private sealed record Sums(PopulationLikelihood Owner, Universe Universe, double OverBursts, double[] Detected);
}
