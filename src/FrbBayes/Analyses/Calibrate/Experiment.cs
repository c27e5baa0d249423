using FrbBayes.Analyses.Common;
using FrbBayes.Modelling;

namespace FrbBayes.Analyses.Calibrate;

/// <summary>
/// Many replicates, each a function of the seed and its index alone, so they can run in any order, place or sitting.
/// </summary>
internal abstract class Experiment(Study study)
{
    private const int DefaultBootstrapDraws = 2000;

    public Study Study => study;

    /// <summary>The fitted models, which with the data and settings decide the result.</summary>
    public abstract IReadOnlyList<IModel> Models { get; }

    /// <summary>Computes replicates in parallel, handing each over as it finishes, from any thread.</summary>
    public Replicate[] Compute(IReadOnlyList<int> indices, Action<Replicate>? finished = null) =>
        Workers.Map(indices.Count, study.Settings.Threads, i =>
        {
            int usualDraws = study.Settings.ForEngine().DrawsPerChain;
            Replicate replicate = Compute(
                indices[i],
                study.Settings with
                {
                    Seed = study.SeedFor(Purpose.Replicate, indices[i]),
                    Draws = study.Settings.Draws ?? (int)(Models[0].ShareOfDefaultDraws * usualDraws / 5),
                    BootstrapDraws = study.Settings.BootstrapDraws ?? DefaultBootstrapDraws,
                    Threads = 1,
                }
            );
            finished?.Invoke(replicate);
            study.Advance(1.0 / indices.Count);
            return replicate;
        });

    /// <summary>Summarises all the replicates, in order of index.</summary>
    public abstract AnalysisResult Report(IReadOnlyList<Replicate> replicates);

    public AnalysisResult RunAll() => Report(Compute([.. Enumerable.Range(0, study.Settings.Replicates)]));

    /// <summary>Whether a saved replicate has the shape that this experiment gives.</summary>
    public bool Recognises(Replicate replicate) =>
        replicate.Index >= 0
        && replicate.Index < study.Settings.Replicates
        && replicate.Fits.Count == Models.Count
        && replicate
            .Fits.Zip(Models)
            .All(pair =>
                pair.First is null
                || pair.Second.Parameters.Free.All(parameter => pair.First.GetValueOrDefault(parameter.Name) is not null)
            );

    protected abstract Replicate Compute(int index, AnalysisSettings settings);

    /// <summary>The outcomes under one of the models, where there were any.</summary>
    protected static IReadOnlyDictionary<string, ReplicateFit>[] FitsOf(IEnumerable<Replicate> replicates, int model) =>
        [.. replicates.Select(replicate => replicate.Fits[model]).OfType<IReadOnlyDictionary<string, ReplicateFit>>()];

    /// <summary>Null if the posterior cannot be integrated. Such replicates are counted, not dropped.</summary>
    protected static IReadOnlyDictionary<string, ReplicateFit>? Attempt(Func<IReadOnlyDictionary<string, ReplicateFit>> fit)
    {
        try
        {
            return fit();
        }
        catch (InferenceException)
        {
            return null;
        }
    }
}
