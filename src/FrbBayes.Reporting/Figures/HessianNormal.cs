using FrbBayes.Inference.Fitting;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Reporting.Figures;

/// <summary>The normal distribution of the working values that the Hessian at the maximum likelihood implies.</summary>
internal sealed class HessianNormal(FitResult fit)
{
    public bool Has(Parameter parameter) => fit.Mle.Parameters[parameter.Name].Se is not null;

    /// <summary>The value so many standard errors from the estimate.</summary>
    public double At(Parameter parameter, double errors) => parameter.Natural(Centre(parameter) + errors * Error(parameter));

    public Curve Density(Parameter parameter, double[] values) =>
        new(values, Array.ConvertAll(values, value => Normal.PDF(Centre(parameter), Error(parameter), parameter.Working(value))));

    public Curve Ellipse(Parameter across, Parameter up, double level)
    {
        // In two dimensions a normal holds 1 − exp(−r²/2) within r.
        double radius = Math.Sqrt(-2 * Math.Log(1 - level));
        double correlation = fit.Maximum.Covariance[across.Index, up.Index] / (Error(across) * Error(up));
        double phase = Math.Acos(Math.Clamp(correlation, -1, 1));
        double[] angles = new Axis("", 0, Math.Tau).Steps();
        return new Curve(
            Array.ConvertAll(angles, angle => At(across, radius * Math.Cos(angle))),
            Array.ConvertAll(angles, angle => At(up, radius * Math.Cos(angle + phase)))
        );
    }

    private double Centre(Parameter parameter) => fit.Maximum.Theta[parameter.Index];

    private double Error(Parameter parameter) => Math.Sqrt(fit.Maximum.Covariance[parameter.Index, parameter.Index]);
}
