using System.CommandLine;
using FrbBayes.Cli.Options;
using FrbBayes.Files;

namespace FrbBayes.Cli.Commands;

internal sealed class PlanCommand : AnalysisCommand
{
    private readonly Argument<string?> table;
    private readonly Option<string?>[] cells;
    private readonly Option<string[]> column;
    private readonly Option<int?> detections;
    private readonly Option<double?> probability;

    public PlanCommand()
        : base(
            "plan",
            "What planned surveys or sessions would detect, and how long they would wait.",
            ExactOrNuts,
            "plan lawrence2017 --time-hr 1000 --sensitivity-jy 0.12 --fwhm-arcmin 30",
            "plan synthetic-repeater --prior clustered --time-hr 2 --sensitivity-jyms 0.5",
            "plan my-data planned.csv --detections 10 --probability 0.9"
        )
    {
        table = With(
            new Argument<string?>("PLANNED")
            {
                Description = "A table of planned surveys or sessions. Or describe one by the options.",
                Arity = ArgumentArity.ZeroOrOne,
            }
        );
        cells =
        [
            With(Flag.Text("--time-hr", "T", "The planned survey's or session's time.")),
            With(Flag.Text("--sensitivity-jy", "S", "Its threshold at beam centre.")),
            With(Flag.Text("--sensitivity-jyms", "F", "Or its threshold in fluence.")),
            With(Flag.Text("--fwhm-arcmin", "W", "The width of its beam.")),
            With(Flag.Text("--beams", "N", "Its number of beams (1).")),
            With(Flag.Text("--start-mjd", "MJD", "A session's start, or a date and time, for a source with a cycle.")),
        ];
        column = With(Flag.Texts("--column", "NAME=VALUE", "Any other column of its row, such as beam=airy or freq_mhz=600."));
        detections = With(Flag.Number<int>("--detections", "N", "Report the time needed for this many bursts (1)."));
        probability = With(Flag.Number<double>("--probability", "P", "How sure to be of that many (0.9)."));
    }

    protected override AnalysisResult Analyse(Invocation invocation, Subject subject)
    {
        (Observations data, Alternative priors, AnalysisSettings settings) = subject;
        ParseResult parsed = invocation.Parsed;
        (string Name, string Value)[] row =
        [
            .. cells
                .Where(cell => parsed.GetValue(cell) is not null)
                .Select(cell => (cell.Name[2..].Replace('-', '_'), parsed.GetValue(cell)!)),
            .. (parsed.GetValue(column) ?? []).Select(text => Flag.Pair(column, text)),
        ];
        if (data is not RepeatingSource && parsed.GetValue(cells[^1]) is not null)
            throw new InputException("--start-mjd is for a session on a repeating source. Leave it out for surveys.");
        Observations planned = (parsed.GetValue(table), row) switch
        {
            ({ } path, []) => DataFiles.ReadPlanFor(data, path, subject.WidthMs),
            (null, [_, ..]) => DataFiles.ReadPlanFor(data, row, subject.WidthMs),
            _ => throw new InputException(
                "plan needs either a table of planned surveys or sessions, or options for one: --time-hr and, for a survey, "
                    + "--sensitivity-jy and --fwhm-arcmin. Give one of the two."
            ),
        };
        settings = settings with
        {
            Detections = parsed.GetValue(detections) ?? settings.Detections,
            DetectionProbability = parsed.GetValue(probability) ?? settings.DetectionProbability,
        };
        return invocation.Terminal.WithProgress("Planning", progress =>
            Analysis.Plan(data, priors.Priors, planned, settings with { Progress = progress })
        );
    }
}
