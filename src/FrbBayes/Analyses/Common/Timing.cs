using System.Diagnostics;

namespace FrbBayes;

/// <summary>How long an analysis took.</summary>
public sealed class Timing
{
    internal Timing() { }

    /// <summary>
    /// Seconds that a fit spent preparing the model, warming up and sampling. Other analyses sample as they go, so for them
    /// it is the whole analysis.
    /// </summary>
    public double SamplingS { get; internal init; }

    internal static T Measure<T>(Func<T> analyse)
        where T : AnalysisResult?
    {
        long started = Stopwatch.GetTimestamp();
        T result = analyse();
        if (result is { Study.Settings.RecordTiming: true })
            result.Timing = new Timing { SamplingS = Stopwatch.GetElapsedTime(started).TotalSeconds };
        return result;
    }
}
