namespace FrbBayes;

/// <summary>--min-fluence: keeps only what lies above the brightness at which the search was complete.</summary>
internal static class CompletenessCut
{
    public static (Session[] Sessions, Warning[] Notes) Apply(RepeatingSource data, double least)
    {
        Validate(data, least);

        // The cut is on the values as reported, so it is their law that is left, and no error blurs the new thresholds.
        static SourceBurst AsReported(SourceBurst burst) => burst with { RelativeFluxError = 0 };
        Session Raised(Session session) =>
            session with
            {
                Threshold = Math.Max(session.Threshold!.Value, least),
                Bursts = [.. session.Bursts.Select(AsReported)],
            };
        Session[] cut = [.. data.Sessions.Select(session => Raised(session).AboveThreshold())];

        int raised = data.Sessions.Count(session => session.Threshold < least);
        long dropped = data.TimedBursts - cut.Sum(session => session.BurstCount);
        List<Warning> notes =
        [
            new(
                "selected-rows",
                $"--min-fluence raised {Prose.Count(raised, "threshold")} to {least.Plain()} {data.UnitLabel}, and left out "
                    + $"{Prose.Count(dropped, "burst")} of {data.TimedBursts.Grouped()} below threshold."
            ),
        ];
        if (data.HasFluxErrors)
        {
            notes.Add(
                new(
                    "ignored-error",
                    "--min-fluence cuts on the values as reported, so their errors were left out, and the fitted law is that of "
                        + "the reported values."
                )
            );
        }

        return (cut, [.. notes]);
    }

    private static void Validate(RepeatingSource data, double least)
    {
        if (!Ranges.IsPositive(least))
            throw new InputException($"--min-fluence is {least.Plain()}. Give a positive {data.Quantity} in {data.UnitLabel}.");
        if (!data.HasThresholds)
        {
            throw new InputException(
                "--min-fluence needs sessions with thresholds. Add a column sensitivity_jyms, or leave it out."
            );
        }
        SessionRules.RequireListed(data.Sessions, "--min-fluence", data.Quantity, "leave it out");

        string[] undecided =
        [
            .. from session in data.Sessions
            from burst in session.Bursts
            where session.Threshold < least && (burst.Flux is null || (burst.IsLowerLimit && burst.Flux < least))
            select $"{burst.Name ?? $"MJD {burst.Mjd.Decimals(6)}"} in {session.Name}",
        ];
        if (undecided.Length > 0)
        {
            throw new InputException(
                $"--min-fluence cannot tell which side of {least.Plain()} {data.UnitLabel} a burst lies on if it has no "
                    + $"{data.Quantity}, or only a lower limit below that: {Prose.List(undecided, 3)}. Give their values, or "
                    + "leave their sessions out with --exclude."
            );
        }
    }
}
