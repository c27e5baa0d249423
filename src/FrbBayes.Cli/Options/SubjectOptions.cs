using System.CommandLine;
using FrbBayes.Files;

namespace FrbBayes.Cli.Options;

/// <summary>What an analysis works on.</summary>
internal sealed record Subject(Observations Data, Alternative Priors, AnalysisSettings Settings)
{
    /// <summary>The fit that they came from, if DATA named one.</summary>
    public SavedFit? Fit { get; init; }

    /// <summary>The pulse width that converts a further table's fluences or fluxes.</summary>
    public double WidthMs { get; init; }
}

/// <summary>The data, priors and settings: from tables and options, or from a saved fit.</summary>
internal sealed class SubjectOptions
{
    private readonly PriorOptions priors;
    private readonly RunOptions run;
    private readonly Option[] ofReading;
    private readonly Option<string?> fittedData = Flag.Text("--data", "DATA", "The data of a fit that version 1.0 saved.");

    public SubjectOptions(GroupedCommand command, string? defaultSampler, bool isDataOptional = false)
    {
        int before = command.Options.Count;
        Data = command.Under(Heading.Data, () => new DataOptions(command, isDataOptional));
        ofReading = [.. command.Options.Skip(before)];
        command.Add(Heading.Data, fittedData);
        priors = command.Under(Heading.Model, () => new PriorOptions(command));
        run = new RunOptions(command, defaultSampler);
    }

    public DataOptions Data { get; }

    public Subject Read(ParseResult parsed)
    {
        string? path = Data.PathIn(parsed);
        SavedFit? fit = path is not null && SavedFit.IsAt(path) ? Open(parsed, path) : null;
        var problems = new Problems();
        if (fit is null && parsed.GetValue(fittedData) is not null)
            problems.Add("--data goes with a saved fit. Name the fit first, or give the data in its place.");
        Observations? data = fit?.Data ?? problems.Attempt(() => Data.Read(parsed, path));
        Alternative? chosen = problems.Attempt(() => priors.Read(parsed, fit));
        AnalysisSettings? settings = problems.Attempt(() => run.Read(parsed, data, fit?.Settings));
        problems.Check(() => settings?.Validate());
        problems.ThrowIfAny();

        double? fittedWidthMs = Given(parsed).Contains("--width-ms") ? null : fit?.WidthMs;
        return new Subject(data!, chosen!, settings!) { Fit = fit, WidthMs = fittedWidthMs ?? Data.WidthMs(parsed) };
    }

    /// <summary>Each is priors or a saved fit.</summary>
    public Alternative[] Alternatives(ParseResult parsed, Subject subject, IReadOnlyList<string> names)
    {
        var problems = new Problems();
        Alternative Read(string name) =>
            new(
                name,
                !PriorFiles.BundledNames.Contains(name) && SavedFit.IsAt(name)
                    ? priors.Read(parsed, OfSameData(name, subject), "default")
                    : priors.Read(parsed, subject.Fit, name)
            );
        Alternative[] read = [.. names.Select(name => problems.Attempt(() => Read(name))).OfType<Alternative>()];
        problems.ThrowIfAny();
        return read;
    }

    private static SavedFit OfSameData(string run, Subject subject)
    {
        var fit = SavedFit.Open(run, subject.Data);
        return fit.Settings.Pivot == subject.Settings.Pivot
            ? fit
            : throw new InputException(
                $"The fit in {run} quotes its rate above {fit.Settings.Pivot.Plain()}, and the others above "
                    + $"{subject.Settings.Pivot.Plain()}. Fit them with one --pivot."
            );
    }

    private SavedFit Open(ParseResult parsed, string run)
    {
        if (parsed.GetValue(fittedData) is { } path)
            return SavedFit.Open(run, Data.Read(parsed, path));

        // These two also say how to read a plan, and how to simulate.
        string[] usable = parsed.CommandResult.Command.Name switch
        {
            "plan" => ["--width-ms"],
            "simulate" or "calibrate" => ["--flux-error"],
            _ => [],
        };
        var fit = SavedFit.Open(run);
        return Given(parsed).Except(usable).ToArray() is { Length: > 0 } unused
            ? throw new InputException(
                $"A saved fit's data are already read and selected, so {Prose.List(unused)} cannot change them. Give the "
                    + "tables in place of the fit."
            )
            : fit;
    }

    private IEnumerable<string> Given(ParseResult parsed) =>
        ofReading.Where(option => parsed.GetResult(option) is { Implicit: false }).Select(option => option.Name);
}
