using FrbBayes.Modelling;
using FrbBayes.Modelling.Statistics;
using FrbBayes.Sky.FluxLaws;
using FrbBayes.Sky.Likelihoods;

namespace FrbBayes.Sky.Findings;

/// <summary>Tests the surveys' fluxes and counts against the model at one θ.</summary>
internal sealed class SkyTests(RateModel model, Dataset data, double[] theta)
{
    private readonly ExpectedCounts expected = ExpectedCounts.OfEach(model, data.Surveys);

    /// <summary>Null without a listed burst.</summary>
    public ModelTest? OfFluxes(RandomStream random)
    {
        if (data.Surveys.All(survey => survey.Bursts.Count == 0))
            return null;

        var survival = new FluxSurvival(model, data.Surveys, expected);
        Func<double, double> pooled = survival.Recorded(theta, survival.ListedBursts(theta));
        Func<double, double>?[] byEach = survival.RecordedByEach(theta);
        List<double> logFluxes = [];
        List<double> ownShares = [];
        List<double> pooledShares = [];
        for (int i = 0; i < byEach.Length; i++)
        {
            if (byEach[i] is not { } own)
                continue;
            foreach (double logFlux in new PlainFluxes(data.Surveys[i], own).Draw(random))
            {
                logFluxes.Add(logFlux);
                ownShares.Add(own(logFlux));
                pooledShares.Add(pooled(logFlux));
            }
        }

        double ExpectedAbove(double logFlux)
        {
            double sum = 0;
            for (int i = 0; i < byEach.Length; i++)
                sum += data.Surveys[i].Bursts.Count * (byEach[i]?.Invoke(logFlux) ?? 0);
            return sum;
        }

        // Pooling blurs what goes wrong at each survey's own threshold, so the bursts are placed within their surveys as well.
        var withinSurveys = KolmogorovSmirnov.Of(ownShares);
        Outcome?[] ofShape =
        [
            new(withinSurveys.PValue),
            Bend.Test(ownShares),
            BrightEnd.Test([.. logFluxes], ExpectedAbove, data.UnitLabel),
        ];
        ModelTest test = FluxStatistics.Test(data.Quantity, KolmogorovSmirnov.Of(pooledShares), ofShape);

        // If only the pooled fluxes fail, the fault lies in how the bursts are shared among the surveys, not in the law's shape.
        if (!ofShape.Any(outcome => outcome?.PValue < Cure.Suspicious))
            return test with { Otherwise = "Check the surveys' times, thresholds and beams against one another." };
        Cure[] bending = model.Parts.FluxLaw is PowerLaw ? [new("--prior broken", NewParameters: 2)] : [];
        return test with
        {
            Cures = FluxStatistics.DropIfMany(data.BelowThreshold(), withinSurveys).Concat(bending),
            Otherwise = "Check the thresholds and the beams, and that each search is complete down to its threshold.",
        };
    }

    /// <summary>Null if the counts leave nothing to test.</summary>
    public ModelTest? OfCounts()
    {
        double[] bySurvey = expected.At(theta);
        var groups = new GroupCounts();
        for (int i = 0; i < bySurvey.Length; i++)
        {
            if (data.Surveys[i] is { IsTimed: true } survey)
                groups.Add(survey.GroupName, survey.BurstCount, bySurvey[i]);
        }

        GroupCount[] counts = groups.ToArray();
        bool isRateFitted = model.Parameters.IsFree(model.Parameters.Rate);
        if (CountStatistics.Test(CountStatistics.Of(counts, model.Parts.CountLaw, theta, isRateFitted)) is not { } test)
            return null;

        bool canScatter = counts.Length > 1 && !model.Parts.CountLaw.HasMultipliers;
        return test with
        {
            Cures = canScatter ? [new("--overdispersion", NewParameters: 1)] : [],
            Otherwise = "Check that group's time, threshold and beam.",
        };
    }
}
