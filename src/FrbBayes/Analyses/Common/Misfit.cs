using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;

namespace FrbBayes.Analyses.Common;

/// <summary>A model's own tests at its fit, and whether, taken together, they reject it.</summary>
internal sealed class Misfit
{
    /// <summary>A true model is rejected at most this often.</summary>
    public const double FalseAlarmRate = 1e-3;

    private readonly Study study;
    private readonly IModel model;

    public Misfit(Study study, IModel model, double[] theta)
    {
        this.study = study;
        this.model = model;
        Tests = model.Findings.Tests(theta, study.Random(Purpose.Censoring));
        Failed = [.. Tests.Where(test => test.PValue < Alpha)];
    }

    public IReadOnlyList<ModelTest> Tests { get; }

    /// <summary>Those that reject the model.</summary>
    public IReadOnlyList<ModelTest> Failed { get; }

    /// <summary>What fails, in sentences.</summary>
    public string Faults => string.Join(' ', Failed.Select(test => test.Verdict(Alpha)));

    // The tests share the false alarms equally.
    private double Alpha => FalseAlarmRate / Tests.Count;

    /// <summary>
    /// Tests the model at its best, so that neither a prior nor a median that falls between two modes is taken for its fault.
    /// A search that failed has its own warning, and leaves nothing to test.
    /// </summary>
    public static IEnumerable<Warning> Warnings(Study study, IModel model, MaximumLikelihood maximum)
    {
        if (!maximum.Converged || new Misfit(study, model, maximum.Theta) is not { Failed.Count: > 0 } misfit)
            return [];
        string message =
            $"The model does not fit these data, so its estimates and intervals may be wrong. {misfit.Faults} "
            + misfit.AdviceOn(misfit.Failed);
        return [new Warning(WarningCodes.Misfit, message)];
    }

    /// <summary>What to do about tests that fail, in sentences.</summary>
    public string AdviceOn(IReadOnlyList<ModelTest> failed)
    {
        List<string> sentences = [];
        ModelParameters parameters = model.Parameters;
        string[] held = [.. parameters.Reported.Except([.. parameters.Free, .. parameters.Assumed]).Select(p => p.Name)];
        if (held.Length > 0)
            sentences.Add($"The priors fix {Prose.List(held)}: try leaving {(held.Length == 1 ? "it" : "them")} free.");

        string[] options = [.. failed.SelectMany(test => test.Cures).Select(Typed).Distinct()];
        if (options.Length > 0)
            sentences.Add($"{(held.Length > 0 ? "Or try" : "Try")} {string.Join(", or ", options)}.");
        sentences.AddRange(failed.Where(test => !test.Cures.Any()).Select(test => test.Otherwise).Distinct());
        return string.Join(' ', sentences);
    }

    private string Typed(Cure cure)
    {
        bool isTooMany = model.Parameters.Free.Count + cure.NewParameters > Posterior.MostExactParameters;
        return isTooMany && study.Settings.Sampler == PosteriorMethod.Exact
            ? $"{cure.Options} in place of --sampler exact"
            : cure.Options;
    }
}
