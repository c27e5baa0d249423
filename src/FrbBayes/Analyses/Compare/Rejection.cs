using FrbBayes.Inference.Fitting;

namespace FrbBayes.Analyses.Compare;

/// <summary>Finds the alternatives that the data rule out. What those would do to the estimates is of no concern.</summary>
internal static class Rejection
{
    // Kass and Raftery's (1995) "very strong", and three standard deviations.
    private const double LeastEvidenceGap = 5;
    private const double LeastLikelihoodGap = 4.5;

    // The best of so many draws lies within a few tenths of the best ln L that a posterior reaches.
    private const int Draws = 200;

    /// <summary>
    /// The evidence alone would also reject a prior that is merely wide, so an alternative must fit worse as well. One whose
    /// prior conflicts with the data need only trail the best.
    /// </summary>
    public static ComparedModel[] Among(IReadOnlyList<ComparedModel> models)
    {
        double[] fits = [.. models.Select(model => BestLogLikelihood(model.Source))];
        double bestFit = fits.Max();
        double? bestEvidence = models.Max(model => model.LogEvidence);
        bool IsRejected(ComparedModel model, int i)
        {
            double? evidenceGap = bestEvidence - model.LogEvidence;
            bool fitsWorse = bestFit - fits[i] > LeastLikelihoodGap;
            return (fitsWorse && evidenceGap is null or > LeastEvidenceGap) || (model.HasPriorConflict && evidenceGap > 0);
        }

        ComparedModel[] rejected = [.. models.Where(IsRejected)];
        return rejected.Length < models.Count ? rejected : [];
    }

    private static double BestLogLikelihood(Posterior posterior) =>
        posterior.Thetas(Draws).Max(theta => posterior.Problem.LogLikelihood.Evaluate(theta, new double[theta.Length]));
}
