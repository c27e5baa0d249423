using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Analyses.Common;

/// <summary>What a random stream is for. Each use has its own, so that no option disturbs another's numbers.</summary>
internal enum Purpose
{
    // Saved runs depend on these numbers.
    Sampler = 0,
    Bootstrap = 1,
    Bridge = 2,
    Multipliers = 3,
    Simulation = 4,
    Replicate = 5,
    LeaveOut = 6,
    Envelope = 7,
    Ranks = 8,
    Censoring = 9,
    Forecast = 10,
    Predictive = 20,
}

/// <summary>One analysis in progress: its data, its checked settings, its seed and the warnings so far.</summary>
internal sealed class Study
{
    private readonly List<Warning> warnings;
    private readonly Lock gate = new();
    private double done;

    public Study(Observations data, IModelKind kind, AnalysisSettings? settings)
    {
        settings ??= new AnalysisSettings();
        settings.Validate();
        Data = data;
        Kind = kind;
        Seed = settings.Seed ?? System.Random.Shared.Next(1, 1_000_000);
        Settings = settings with { Seed = Seed };
        Z = Normal.InvCDF(0, 1, (1 + settings.Level) / 2);
        Inputs = data.Provenance.Inputs;
        warnings = [.. data.Provenance.Notes];
    }

    public Observations Data { get; }

    /// <summary>The model that the data and the priors have picked.</summary>
    public IModelKind Kind { get; }

    public IReadOnlyList<InputFile> Inputs { get; private set; }

    public AnalysisSettings Settings { get; }

    public long Seed { get; }

    /// <summary>The normal quantile of a two-sided interval.</summary>
    public double Z { get; }

    /// <summary>The doubts, worst first, and then the notes.</summary>
    public IReadOnlyList<Warning> Warnings => warnings.WorstFirst();

    public static RandomStream Random(long seed, Purpose purpose, long index = 0) =>
        new(RandomStream.Derive(seed, (long)purpose), index);

    public RandomStream Random(Purpose purpose, long index = 0) => Random(Seed, purpose, index);

    /// <summary>The seed of one of many fits within this analysis.</summary>
    public long SeedFor(Purpose purpose, long index) => RandomStream.Derive(RandomStream.Derive(Seed, (long)purpose), index);

    /// <summary>The same study with no warnings yet, to gather those of one model among several.</summary>
    public Study Aside()
    {
        var aside = new Study(Data, Kind, Settings);
        aside.warnings.Clear();
        return aside;
    }

    public IModel ModelOf(ModelChoice choice)
    {
        Warn(choice.Notes);
        return Kind.Make(Data, choice, Settings);
    }

    /// <summary>The model of each choice, or all their problems at once.</summary>
    public IModel[] ModelsOf(IReadOnlyList<ModelChoice> choices)
    {
        var problems = new Problems();
        IModel[] models = [.. choices.Select(choice => problems.Attempt(() => ModelOf(choice))).OfType<IModel>()];
        problems.ThrowIfAny();
        return models;
    }

    public Draws DrawsOf(double[][] thetas) => new(thetas, Settings.Threads, SeedFor(Purpose.Forecast, 0));

    /// <summary>Adds another table's files and notes to those that the result will cite.</summary>
    public void Cite(Observations other)
    {
        Inputs = [.. Inputs.Union(other.Provenance.Inputs)];
        Warn(other.Provenance.Notes);
    }

    public void Warn(string code, string message) => Warn([new Warning(code, message)]);

    public void Warn(IEnumerable<Warning> found)
    {
        foreach (Warning warning in found.Where(warning => !warnings.Contains(warning)))
            warnings.Add(warning);
    }

    /// <summary>Reports that a further share of the work is done.</summary>
    public void Advance(double share)
    {
        if (Settings.Progress is not { } progress)
            return;
        lock (gate)
            progress.Report(Math.Min(done += share, 1));
    }

    public void RequirePosterior(string command)
    {
        if (Settings.Sampler == PosteriorMethod.None)
            throw new InputException($"{command} needs a posterior. Leave out --sampler none.");
    }
}
