using FrbBayes.Files.Output;
using FrbBayes.Modelling;

namespace FrbBayes.Files.Results;

/// <summary>The log-likelihood at one point. Data that give another value there are not the data that were fitted.</summary>
/// <param name="Values">Each free parameter's, in its own units.</param>
/// <param name="LogLikelihood">ln L at those values.</param>
internal sealed record Checkpoint(IReadOnlyDictionary<string, double> Values, double LogLikelihood)
{
    /// <summary>At a posterior draw if there is one, since a maximum may lie where the data make no difference.</summary>
    public static Checkpoint? Of(FitResult fit)
    {
        double[] theta = fit.Posterior is { Parameters.Count: > 0 } posterior ? posterior.Source.Theta(0) : fit.Maximum.Theta;
        var point = new Checkpoint(
            fit.Model.Parameters.Free.ByName(parameter => parameter.Natural(theta[parameter.Index])),
            fit.Model.Problem.LogLikelihood.LogDensityAt(theta)
        );
        return point.Values.Values.Append(point.LogLikelihood).All(double.IsFinite) ? point : null;
    }

    public double LogLikelihoodIn(IModel model) =>
        model.Problem.LogLikelihood.LogDensityAt(model.Parameters.ThetaOf(parameter => Values[parameter.Name]));
}

/// <summary>
/// What a fit keeps so that it can be taken up again: its data after every selection and conversion, its priors, and what
/// the tables cannot say.
/// </summary>
/// <param name="Format">The version of this layout.</param>
/// <param name="Notes">What was assumed in reading the original files.</param>
/// <param name="Conversion">The pulse width, if fluxes and fluences were mixed.</param>
/// <param name="MergeSeconds">The time within which a source's bursts were joined.</param>
/// <param name="Checkpoint">Null if the fit found no point with a finite likelihood.</param>
internal sealed record FitRecord(
    int Format,
    IReadOnlyList<Warning> Notes,
    WidthConversion? Conversion,
    double? MergeSeconds,
    Checkpoint? Checkpoint
)
{
    public const int CurrentFormat = 1;
    public const string Folder = "as-fitted";
    public const string RecordName = "record.json";
    public const string PriorsName = "priors.prior";

    public static void Write(OutputFolder output, FitResult fit, Action<OutputFolder, Observations> writeData)
    {
        Observations data = fit.Study.Data;
        var record = new FitRecord(
            CurrentFormat,
            data.Provenance.Notes,
            data.Provenance.Conversion,
            data is RepeatingSource { MergedWithinSeconds: > 0 and var seconds } ? seconds : null,
            Checkpoint.Of(fit)
        );
        output.Within(Folder, () =>
        {
            writeData(output, data);
            output.WriteText(PriorsName, PriorsText(fit.Model.Parameters));
            output.WriteText(RecordName, ResultJson.Write(record));
        });
    }

    // What the default offered to other models is left out, so that the file picks the same model by itself.
    private static string PriorsText(ModelParameters parameters) =>
        string.Concat(
            from pair in parameters.Choice.Priors
            where parameters.Choice.Insisted.Contains(pair.Key) || parameters.Any(parameter => parameter.Name == pair.Key)
            select $"{pair.Key} = {pair.Value}\n"
        );
}
