using FrbBayes.Fitting;
using FrbBayes.Model;

namespace FrbBayes.Curves;

/// <summary>The two factors of a posterior density, for figures that draw it from its formula.</summary>
internal static class DensityCurves
{
    /// <summary>ln L as a function of the free parameters, each in its own units. It is for one thread.</summary>
    public static Func<double[], double> LogLikelihood(Posterior posterior)
    {
        IReadOnlyList<Parameter> free = posterior.Model.Free;
        double[] theta = posterior.Core.Theta(0);
        var gradient = new double[theta.Length];
        return values =>
        {
            for (int i = 0; i < free.Count; i++)
                theta[free[i].Index] = free[i].Working(values[i]);
            return posterior.Core.Problem.LogLikelihood.Evaluate(theta, gradient);
        };
    }

    /// <summary>The prior density of a parameter, in its own units.</summary>
    public static double Prior(Posterior posterior, Parameter parameter, double value) =>
        posterior.Model.Priors[parameter.Index].Density(value);
}
