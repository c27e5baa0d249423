using FrbBayes.Files;
using FrbBayes.Inference.Priors;

namespace FrbBayes.Cli;

/// <summary>
/// Most of a small fit's time goes on compiling generic code when it is first called. So while the arguments and tables are
/// read, a spare core runs a tiny fit, whose result is thrown away.
/// </summary>
internal static class Rehearsal
{
    public static void StartFor(string[] args)
    {
        bool limitsThreads = Array.Exists(args, word => word.StartsWith("--threads", StringComparison.Ordinal));
        if (args is ["fit" or "compare" or "check" or "plan", ..] && Environment.ProcessorCount > 1 && !limitsThreads)
            new Thread(Run) { IsBackground = true }.Start();
    }

    private static void Run()
    {
        var survey = new Survey("Rehearsal", TimeHours: 1e4, Threshold: 1, Beam.Gaussian(14))
        {
            Bursts = [new(1.2), new(2), new(7)],
        };
        PriorSet priors = PriorSet.Empty.With("a", Prior.LogUniform(1, 1e6)).With("b", Prior.Uniform(0.1, 5));
        var settings = new AnalysisSettings
        {
            Seed = 1,
            Threads = 1,
            Draws = 50,
            Warmup = 100,
            BootstrapDraws = 50,
        };
        ResultFiles.ToJson(Analysis.Fit(new Dataset([survey]), priors, settings));
    }
}
