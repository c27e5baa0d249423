using System.CommandLine;
using FrbBayes.Cli.Options;
using FrbBayes.Files;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Cli.Commands;

internal sealed class RedshiftCommand : Subcommand
{
    private readonly Argument<string> run;
    private readonly Argument<string?> data;
    private readonly Option<string?> table;
    private readonly Option<double?> dm;
    private readonly Option<string?> survey;
    private readonly Option<double?> dmMilkyWay;
    private readonly Option<double?> fluence;
    private readonly Option<double?> gain;
    private readonly Option<double?> level;

    public RedshiftCommand()
        : base(
            "redshift",
            "How far away a new burst is, from its DM and a saved fit of the population.",
            "redshift results --survey Wide --dm 850 --dm-mw 40 --fluence-jyms 12",
            "redshift results --bursts new-bursts.csv",
            "redshift results another-telescope"
        )
    {
        run = With(new Argument<string>("FIT") { Description = "A folder that fit --prior population wrote with --out." });
        data = With(
            new Argument<string?>("DATA")
            {
                Description = "A data folder with the new bursts and their surveys. Without it, they are in the fit's surveys.",
                Arity = ArgumentArity.ZeroOrOne,
            }
        );
        table = With(Flag.Text("--bursts", "FILE", "A table of the new bursts."));
        dm = With(Flag.Number<double>("--dm", "DM", "Or one burst's total DM, in pc cm⁻³."));
        survey = With(Flag.Text("--survey", "NAME", "Which of the fit's surveys found it."));
        dmMilkyWay = With(Flag.Number<double>("--dm-mw", "DM", "The Milky Way's disc towards it (the survey's typical)."));
        fluence = With(Flag.Number<double>("--fluence-jyms", "F", "Its fluence as recorded (any above the threshold)."));
        gain = With(Flag.Number<double>("--gain", "G", "The beam's gain at its position, if that is known."));
        level = With(Flag.Number<double>("--level", "P", "The probability of the intervals (the fit's)."));
    }

    public override void Run(Invocation invocation)
    {
        ParseResult parsed = invocation.Parsed;
        RedshiftResult result = invocation.Terminal.WithProgress("Estimating", _ =>
        {
            var fit = SavedFit.Open(parsed.GetRequiredValue(run));
            return fit.Redshifts(Read(parsed, fit), parsed.GetValue(level));
        });
        Print(invocation, () => ResultFiles.ToJson(result), () => Page.Of(result));
        invocation.Terminal.Warn(result.Warnings);
    }

    private Dataset Read(ParseResult parsed, SavedFit fit)
    {
        Option[] ofOne = [dm, survey, dmMilkyWay, fluence, gain];
        bool describesOne = ofOne.Any(option => parsed.GetResult(option) is { Implicit: false });
        return (parsed.GetValue(data), parsed.GetValue(table)) switch
        {
            ({ } folder, var bursts) when !describesOne => DataFiles.Read(folder, bursts),
            (null, { } bursts) when !describesOne => fit.ReadBursts(bursts),
            (null, null) when parsed.GetValue(dm) is not null => fit.OneBurst(parsed.GetValue(survey), own => One(parsed, own)),
            _ => throw new InputException(
                "redshift needs either new bursts in a table (DATA or --bursts), or options for one: --dm and --survey. Give one "
                    + "of the two."
            ),
        };
    }

    private Burst One(ParseResult parsed, Survey found)
    {
        double? recorded = parsed.GetValue(fluence);
        if (recorded < found.Threshold && found.Efficiency == Efficiency.Constant)
        {
            throw new InputException(
                $"--fluence-jyms is {recorded.Value.Plain()}, and {found.Name} detects nothing below {found.Threshold.Plain()} "
                    + "Jy ms. Give the threshold times the burst's S/N over the least S/N, or leave the option out."
            );
        }

        // Without a fluence, all that is known is that it was detected.
        return new Burst(recorded ?? double.Epsilon)
        {
            IsLowerLimit = recorded is null,
            Dm = parsed.GetValue(dm),
            DmMilkyWay = parsed.GetValue(dmMilkyWay),
            Gain = parsed.GetValue(gain),
        };
    }
}
