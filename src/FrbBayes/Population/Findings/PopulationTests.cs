using FrbBayes.Modelling;
using FrbBayes.Modelling.Statistics;
using FrbBayes.Population.Forecasts;
using FrbBayes.Population.Likelihoods;
using FrbBayes.Population.Physics;

namespace FrbBayes.Population.Findings;

/// <summary>Tests the fluences, the DMs, the redshifts given DM, and the counts against the model at one θ.</summary>
internal sealed class PopulationTests
{
    private readonly PopulationTerms terms;
    private readonly Dataset data;
    private readonly double[] theta;
    private readonly Universe universe;
    private readonly Sighting[] bursts;
    private readonly Outlook outlook;

    public PopulationTests(PopulationTerms terms, Dataset data, double[] theta)
    {
        this.terms = terms;
        this.data = data;
        this.theta = theta;
        universe = PopulationTerms.UniverseAt(theta);
        bursts = Sighting.In(data.Surveys);
        outlook = new Outlooks(data.Surveys).In(universe);
    }

    public ModelTest? OfFluences(RandomStream random)
    {
        List<double> shares = [];
        foreach ((int i, Survey survey) in data.Surveys.Index().Where(survey => survey.Item.Bursts.Count > 0))
        {
            Func<Node[], bool, double> rate = outlook.FluencesOf(i);
            Node[] thresholds = Sighting.LogThresholds(survey);
            double Above(double logFluence) => rate([.. thresholds.Select(t => t with { X = Math.Max(t.X, logFluence) })], true);
            double all = Above(double.NegativeInfinity);
            foreach (Burst burst in survey.Bursts)
            {
                // A lower limit, or a fluence with an error, stands for one drawn from what the model then allows.
                double logFluence = Math.Log(burst.Flux);
                if (burst is { IsLowerLimit: false, RelativeFluxError: > 0 })
                {
                    Node[] possible = [.. Sighting.AsRecorded(burst, survey)];
                    double sum = 0;
                    logFluence = possible[random.NextIndex(Array.ConvertAll(possible, node => sum += rate([node], false)))].X;
                }

                shares.Add(Above(logFluence) / all * (burst.IsLowerLimit ? random.NextDouble() : 1));
            }
        }

        if (shares.Count == 0 || !shares.TrueForAll(double.IsFinite))
            return null;
        var uniformity = KolmogorovSmirnov.Of(shares);
        return FluxStatistics.Test(data.Quantity, uniformity, Bend.Test(shares)) with
        {
            Cures = FluxStatistics.DropIfMany(data.BelowThreshold(), uniformity),
            Otherwise = "Check the thresholds and the beams, and that each fluence is that of an equally detectable 1 ms burst.",
        };
    }

    public ModelTest? OfDms()
    {
        List<double> shares = [];
        foreach ((int i, Survey survey) in data.Surveys.Index().Where(survey => survey.Item.Bursts.Count > 0))
        {
            Histogram dms = outlook.PlaneOf(i).ExtragalacticDms;
            IEnumerable<double> excesses = survey.Bursts.Select(burst => Sighting.ExcessDmOf(survey, burst)).OfType<double>();
            shares.AddRange(excesses.Select(excess => dms.Cdf(excess - universe.DmHalo)).Where(double.IsFinite));
        }

        if (shares.Count == 0)
            return null;
        var uniformity = KolmogorovSmirnov.Of(shares);
        string side = shares.Average() > 0.5 ? "higher" : "lower";
        Outcome[] outcomes = [new(uniformity.PValue, $"they are mostly {side} than it expects")];
        return new ModelTest("The DMs are consistent with the model", "The DMs do not follow the model", outcomes)
        {
            Record = new DmTest(uniformity.Count, uniformity.Gap, uniformity.PValue),
            Otherwise = "Check each survey's max_dm, sample_ms and channel_mhz, and that dm is the total DM.",
        };
    }

    public ModelTest? OfRedshifts()
    {
        (Sighting Burst, double Share)[] hosted =
        [
            .. bursts.Index()
                .Where(burst => burst.Item is { ExcessDm: not null, Shell: not null })
                .Select(burst => (burst.Item, Share: outlook.RedshiftOf(burst.Index).Cdf(burst.Item.Shell!.Z)))
                .Where(burst => double.IsFinite(burst.Share)),
        ];
        if (hosted.Length == 0)
            return null;
        var uniformity = KolmogorovSmirnov.Of(hosted.Select(burst => burst.Share));
        (Sighting oddest, double share) = hosted.MinBy(burst => Math.Min(burst.Share, 1 - burst.Share));
        Outcome[] outcomes =
        [
            new(
                Outcome.LeastOf(2 * hosted.Length, Math.Min(share, 1 - share)),
                $"{oddest.Survey.Describe(oddest.Index)} is too {(share < 0.5 ? "near" : "far")} for its DM"
            ),
            new(uniformity.PValue),
        ];
        return new ModelTest("The redshifts are consistent with their DMs", "The redshifts do not suit their DMs", outcomes)
        {
            Record = new RedshiftTest(uniformity.Count, uniformity.Gap, uniformity.PValue),
            Otherwise = "Check the hosts, and empty the redshift of any that is in doubt.",
        };
    }

    public ModelTest? OfCounts(PopulationLikelihood likelihood)
    {
        var groups = new GroupCounts();
        foreach ((Survey survey, double detected) in data.Surveys.Zip(likelihood.Detected(universe)).Where(s => s.First.IsTimed))
            groups.Add(survey.GroupName, survey.BurstCount, Math.Exp(theta[PopulationTerms.LogRate]) * detected);
        GroupCount[] counts = groups.ToArray();
        bool isRateFitted = terms.Parameters.IsFree(terms.Parameters.Rate);
        if (CountStatistics.Test(CountStatistics.Of(counts, terms.CountLaw, theta, isRateFitted)) is not { } test)
            return null;
        return test with
        {
            Cures = counts.Length > 1 && !terms.CountLaw.HasMultipliers ? [new("--overdispersion", NewParameters: 1)] : [],
            Otherwise = "Check that group's time, threshold and beam.",
        };
    }
}
