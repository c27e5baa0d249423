using FrbBayes.Analyses.Calibrate;
using FrbBayes.Files.Results;

namespace FrbBayes.Files;

/// <summary>A calibration that saves each replicate in a folder, so that it can be resumed, or shared among processes.</summary>
public sealed class SavedCalibration : IDisposable
{
    private readonly Func<AnalysisSettings, Experiment> prepare;
    private readonly AnalysisSettings settings;
    private readonly SavedRun saved;
    private readonly Dictionary<int, Replicate> done;

    /// <summary>
    /// Claims the folder for a run, or joins the run that is there. Without a seed of its own it takes that run's.
    /// </summary>
    /// <param name="folder">Where the replicates are kept.</param>
    /// <param name="data">The observations to simulate.</param>
    /// <param name="alternatives">Each is fitted to the same replicates.</param>
    /// <param name="settings">As for a calibration that is not saved.</param>
    /// <param name="ranks">Whether to test the sampler's ranks, rather than the coverage of intervals.</param>
    public SavedCalibration(
        string folder,
        Observations data,
        IReadOnlyList<Alternative> alternatives,
        AnalysisSettings settings,
        bool ranks
    )
    {
        prepare = chosen => Analysis.ExperimentOn(data, alternatives, chosen, ranks);
        saved = new SavedRun(folder, prepare(settings), seedWasGiven: settings.Seed is not null);
        this.settings = settings with { Seed = saved.Seed };
        done = saved.Load();
    }

    /// <summary>The run's seed.</summary>
    public long Seed => saved.Seed;

    /// <summary>Whether the replicate of this index, counting from 0, is in the folder.</summary>
    public bool Has(int replicate) => done.ContainsKey(replicate);

    /// <summary>Computes and saves those of these replicates that are not in the folder.</summary>
    public void Compute(IEnumerable<int> replicates, IProgress<double>? progress)
    {
        int[] missing = [.. replicates.Where(index => !Has(index))];
        if (Array.Exists(missing, index => index < 0 || index >= settings.Replicates))
            throw new ArgumentOutOfRangeException(nameof(replicates));
        foreach (Replicate replicate in prepare(settings with { Progress = progress }).Compute(missing, saved.Save))
            done[replicate.Index] = replicate;
    }

    /// <summary>
    /// Computes whatever is missing, and reports: a <see cref="CoverageResult"/> or a <see cref="RankResult"/>.
    /// </summary>
    public AnalysisResult Finish(IProgress<double>? progress) =>
        Timing.Measure(() =>
        {
            int[] indices = [.. Enumerable.Range(0, settings.Replicates)];
            Compute(indices, progress);
            Replicate[] all = Array.ConvertAll(indices, index => done[index]);
            saved.Merge(all);
            return prepare(settings).Report(all);
        });

    /// <inheritdoc/>
    public void Dispose() => saved.Dispose();
}
