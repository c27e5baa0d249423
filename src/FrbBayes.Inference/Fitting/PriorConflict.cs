using MathNet.Numerics.Distributions;

namespace FrbBayes.Inference.Fitting;

/// <summary>Whether the priors and the data disagree.</summary>
public static class PriorConflict
{
    // Three standard deviations.
    private const double FalseAlarmRate = 0.0027;
    private const int DrawsTried = 1000;

    /// <summary>
    /// The parameters whose priors the data contradict. No θ may please both: the least of 2 (ln L_max − ln L) plus the priors'
    /// squared deviations is χ² when they agree (compare Raveri and Hu 2019). Flat priors object only beyond their bounds.
    /// </summary>
    public static IReadOnlyList<Parameter> Find(MaximumLikelihood maximum, Posterior posterior)
    {
        Problem problem = maximum.Problem;
        double Surprise(Parameter parameter, double[] theta) =>
            problem.PriorOf(parameter).Surprise(parameter.Natural(theta[parameter.Index]));

        Parameter[] objecting = [.. problem.Free.Where(parameter => Surprise(parameter, maximum.Theta) > 1)];
        if (objecting.Length == 0)
            return [];
        int informative = problem.Free.Count(p => objecting.Contains(p) || problem.PriorOf(p).PowerLawIndex is null);
        double threshold = ChiSquared.InvCDF(informative, 1 - FalseAlarmRate);

        bool PleasesBoth(double[] theta)
        {
            double misfit = 2 * (maximum.LogLikelihood - problem.LogLikelihood.LogDensityAt(theta));
            return misfit < threshold && misfit + problem.Free.Sum(parameter => Surprise(parameter, theta)) < threshold;
        }

        if (PleasesBoth(maximum.Theta) || posterior.Peaks.Any(PleasesBoth) || posterior.Thetas(DrawsTried).Any(PleasesBoth))
            return [];
        double worst = objecting.Max(parameter => Surprise(parameter, maximum.Theta));
        return Array.FindAll(objecting, parameter => Surprise(parameter, maximum.Theta) >= Math.Min(worst, 9));
    }
}
