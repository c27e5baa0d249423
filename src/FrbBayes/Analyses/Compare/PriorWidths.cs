using FrbBayes.Analyses.Common;
using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Modelling;

namespace FrbBayes.Analyses.Compare;

/// <summary>
/// How a model's evidence answers to the width of its uniform and log-uniform priors, found by integrating again.
/// </summary>
internal sealed class PriorWidths(Study study, IModel model, Posterior posterior)
{
    // Draws in each chain. They give the evidence to a few hundredths.
    private const int ShortRun = 1000;

    private readonly Dictionary<(Parameter, double), double?> known = [];

    public IEnumerable<Parameter> Flat =>
        model.Parameters.Free.Where(p => !p.IsCircular && model.Parameters.PriorOf(p).PowerLawIndex is 0 or -1);

    /// <summary>
    /// A narrower prior is centred on the median, inside the old bounds; a wider one on the old prior, inside the domain.
    /// </summary>
    public double? ChangeInEvidence(Parameter parameter, double factor)
    {
        if (known.TryGetValue((parameter, factor), out double? change))
            return change;

        Prior prior = model.Parameters.PriorOf(parameter);
        bool isLog = prior.PowerLawIndex == -1;
        double Level(double x) => isLog ? Math.Log(Math.Max(x, 0)) : x;
        Interval old = prior.Support.Map(Level);
        Interval room = factor < 1 ? old : parameter.Domain.Map(Level);
        double width = factor * old.Width;
        double centre = factor < 1 ? Level(posterior[parameter].Median) : old.Low + old.Width / 2;
        double low = Math.Clamp(centre - width / 2, room.Low, room.High - width);

        // Where a refit needs a new scan, a narrower prior is weighed by the draws that it keeps, and a wider one by a short run.
        bool isScanned = posterior.Problem.StartsAreComplete;
        if (isScanned && factor < 1)
        {
            double[] draws = posterior[parameter].Draws.ToArray();
            double kept = (double)draws.Count(x => Level(x) >= low && Level(x) <= low + width) / draws.Length;
            return known[(parameter, factor)] = Math.Log(kept / factor);
        }

        AnalysisSettings settings = isScanned ? study.Settings with { Draws = ShortRun } : study.Settings;
        try
        {
            Prior changed = isLog ? Prior.LogUniform(Math.Exp(low), Math.Exp(low + width)) : Prior.Uniform(low, low + width);
            IModel other = study.ModelOf(model.Parameters.Choice.With(parameter.Name, changed));
            change = Posteriors.Refit(other, settings).Evidence?.Value - posterior.Evidence?.Value;
        }
        catch (Exception error) when (error is InferenceException or ArgumentException or InputException)
        {
            // The changed prior is beyond what doubles, the quadrature or a scan can hold, and the change stays unknown.
        }

        return known[(parameter, factor)] = change;
    }
}
