using System.CommandLine;
using FrbBayes.Cli.Options;
using FrbBayes.Files;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Cli.Commands;

internal sealed class EvaluateCommand : Subcommand
{
    private readonly SubjectOptions inputs;
    private readonly Argument<string> table;
    private readonly Option<bool> noCounts;

    public EvaluateCommand()
        : base(
            "evaluate",
            "The log-likelihood and the expected counts at chosen values of the parameters.",
            "evaluate lawrence2017 points.csv",
            "evaluate results results/draws.csv --no-counts --json"
        )
    {
        inputs = new SubjectOptions(this, defaultSampler: null);
        table = With(new Argument<string>("POINTS") { Description = "A table with a column for each free parameter." });
        noCounts = With(Flag.Switch("--no-counts", "Give the log-likelihood alone."));

        // It draws nothing at random.
        foreach (Option option in Options.Where(option => option.Name is "--seed" or "--threads"))
            option.Hidden = option.Name == "--seed";
    }

    public override void Run(Invocation invocation)
    {
        ParseResult parsed = invocation.Parsed;
        string[] unused =
        [
            .. from option in Options
            where option.Hidden && option.Name != "--json-file" && parsed.GetResult(option) is { Implicit: false }
            select option.Name,
        ];
        if (unused.Length > 0)
            throw new InputException($"evaluate samples nothing, and has no use for {Prose.List(unused)}. Leave that out.");

        (Observations data, Alternative priors, AnalysisSettings settings) = inputs.Read(parsed);
        IReadOnlyDictionary<string, double[]> points = PointFiles.Read(parsed.GetRequiredValue(table));
        EvaluationResult result = invocation.Terminal.WithProgress("Evaluating", _ =>
            Analysis.Evaluate(data, priors.Priors, points, settings, withCounts: !parsed.GetValue(noCounts))
        );
        Print(invocation, () => ResultFiles.ToJson(result), () => Page.Of(result));
        invocation.Terminal.Warn(result.Warnings);
    }
}
