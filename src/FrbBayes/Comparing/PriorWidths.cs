using FrbBayes.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Model;

namespace FrbBayes.Comparing;

/// <summary>
/// How a model's evidence answers to the width of its uniform and log-uniform priors, found by integrating again.
/// </summary>
internal sealed class PriorWidths(Study study, Alternative alternative, Posterior posterior)
{
    private readonly Dictionary<(Parameter, double), double?> known = [];

    public IEnumerable<Parameter> Flat =>
        posterior.Model.Free.Where(p => PriorOf(p).Distribution is PowerLawDistribution { Alpha: 0 or -1 });

    /// <summary>
    /// A narrower prior is centred on the median, inside the old bounds; a wider one on the old prior, inside the domain.
    /// </summary>
    public double? ChangeInEvidence(Parameter parameter, double factor)
    {
        if (known.TryGetValue((parameter, factor), out double? change))
            return change;

        Prior prior = PriorOf(parameter);
        bool isLog = prior.Distribution is PowerLawDistribution { Alpha: -1 };
        double Level(double x) => isLog ? Math.Log(Math.Max(x, 0)) : x;
        Interval old = prior.Support.Map(Level),
            room = factor < 1 ? old : parameter.Domain.Map(Level);
        double width = factor * old.Width,
            centre = factor < 1 ? Level(posterior.Median(parameter)) : old.Low + old.Width / 2;
        double low = Math.Clamp(centre - width / 2, room.Low, room.High - width);
        try
        {
            Prior changed = isLog ? Prior.LogUniform(Math.Exp(low), Math.Exp(low + width)) : Prior.Uniform(low, low + width);
            var other = new Posterior(
                study.ModelOf(alternative.Priors.With(parameter.Name, changed)),
                posterior.Surveys,
                study.Settings,
                crossChecks: false
            );
            change = other.Core.Evidence?.Value - posterior.Core.Evidence?.Value;
        }
        catch (Exception error) when (error is InferenceException or ArgumentException)
        {
            // The changed prior is beyond what doubles or the quadrature can hold, and the change stays unknown.
        }

        return known[(parameter, factor)] = change;
    }

    private Prior PriorOf(Parameter parameter) => posterior.Model.Priors[parameter.Index];
}
