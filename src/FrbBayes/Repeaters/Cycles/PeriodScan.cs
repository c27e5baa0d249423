using System.Numerics;
using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Repeaters.Likelihoods;

namespace FrbBayes.Repeaters.Cycles;

/// <summary>
/// Tries every period that the prior allows, and lists the peaks for the engine to climb. The scan only finds them: their weights
/// come from the model's own likelihood.
/// </summary>
internal sealed class PeriodScan
{
    // A peak of activity is 1 / (2π√κ) of a cycle wide. These many times √κ keep the drift across the campaign between
    // neighbouring trials, and the width of a bin, to about half of that.
    private const double TrialsPerDrift = 2.2;
    private const double BinsPerCycle = 11;
    private const double LeastSharpness = 4;
    private const double GreatestSharpness = 32;

    // Periods that are long beside the campaign are still tried this closely.
    private const double WidestRelativeStep = 0.02;

    // Some minutes' work.
    private const double MostTrials = 4e6;

    // A peak is the highest trial among this many on either side. Closer bumps are made by the bins.
    private const int Neighbours = 3;

    // A trial falls short of the peak beside it by up to a few per cent of that peak's height. Beyond that, a peak this far
    // below the best holds no mass to speak of.
    private const double RelativeShortfall = 0.05;
    private const double NegligibleFall = 14;
    private const int MostWeighty = 48;
    private const int MostLikely = 12;

    private readonly SourceTerms terms;
    private readonly Cycle cycle;
    private readonly IReadOnlyList<Session> sessions;
    private readonly double[] steady;
    private readonly Trial[][] scans;

    /// <param name="terms">They have a cycle.</param>
    /// <param name="sessions">At least one has a burst.</param>
    /// <param name="problem">The likelihood of those, and where to begin on it.</param>
    public PeriodScan(SourceTerms terms, IReadOnlyList<Session> sessions, Problem problem)
    {
        this.terms = terms;
        this.sessions = sessions;
        cycle = terms.Cycle!;
        steady = SteadyFit(problem);
        double[] periods = [.. Periods(terms)];
        int bins = (int)BitOperations.RoundUpToPowerOf2((uint)(BinsPerCycle * Sharpness(terms)));
        Prior phase = problem.PriorOf(cycle.Phase);
        Trial[] Scan(Tally[] tallies) =>
            Array.ConvertAll(periods, new FoldedCounts(tallies, phase, ConcentrationPrior(terms), bins).At);
        scans = Array.ConvertAll(SteadyCounts.Of(terms, sessions, steady), Scan);
    }

    /// <summary>From the longest period to the shortest.</summary>
    public IReadOnlyList<Trial> Trials => scans[0];

    /// <summary>Refuses a prior that no scan could cover.</summary>
    public static void Validate(SourceTerms terms)
    {
        Interval periods = terms.Cycle!.Periods;
        double trials = (1 / periods.Low - 1 / periods.High) / FrequencyStep(terms);
        if (trials > MostTrials)
        {
            throw new InputException(
                $"The prior on period reaches down to {periods.Low.Show()} days, which on this campaign takes {trials.Show(2)} "
                    + "trial periods to scan. Give it a lower bound above "
                    + $"{(1.1 / (MostTrials * FrequencyStep(terms))).Show(2)}, as in LogUniform(2, 200)."
            );
        }
    }

    /// <summary>
    /// θ near each peak that may hold mass, the weightiest first, and near each that may be the likelihood's highest.
    /// </summary>
    public double[][] Starts()
    {
        Prior prior = terms.Parameters.PriorOf(cycle.Period);

        // Peaks are about equally wide in frequency.
        double LogMass(Trial trial) => trial.LogBayesFactor + Math.Log(prior.Density(trial.Period) * trial.Period * trial.Period);
        IEnumerable<Trial> peaks = prior.IsFixed
            ? scans.Select(scan => scan[0])
            : scans.SelectMany(scan => Best(scan, LogMass, MostWeighty).Concat(Best(scan, trial => trial.LogRatio, MostLikely)));
        return [.. peaks.DistinctBy(trial => trial.Period).Select(ThetaAt)];
    }

    private static IEnumerable<Trial> Best(Trial[] scan, Func<Trial, double> height, int most)
    {
        double[] heights = [.. scan.Select(height)];
        double floor = heights.Max() - NegligibleFall - RelativeShortfall * scan.Max(trial => trial.LogRatio);
        bool IsPeak(int i)
        {
            for (int j = Math.Max(i - Neighbours, 0); j <= Math.Min(i + Neighbours, scan.Length - 1); j++)
            {
                if (heights[j] > heights[i] || (j < i && heights[j] == heights[i]))
                    return false;
            }

            return true;
        }

        IEnumerable<int> peaks = Enumerable.Range(0, scan.Length).Where(i => heights[i] > floor && IsPeak(i));
        return peaks.OrderByDescending(i => heights[i]).Take(most).Select(i => scan[i]);
    }

    // A scan averages over the prior, so an improper one is stood in for.
    private static Prior ConcentrationPrior(SourceTerms terms) =>
        terms.Parameters.PriorOf(terms.Cycle!.Concentration) is { IsProper: true } prior ? prior : Prior.LogUniform(0.3, 30);

    // √κ, for the sharpest cycle that is likely.
    private static double Sharpness(SourceTerms terms) =>
        Math.Clamp(Math.Sqrt(ConcentrationPrior(terms).Quantile(0.99)), LeastSharpness, GreatestSharpness);

    private static double FrequencyStep(SourceTerms terms) =>
        1 / (TrialsPerDrift * Sharpness(terms) * terms.Cycle!.CampaignDays);

    private static IEnumerable<double> Periods(SourceTerms terms)
    {
        Interval periods = terms.Cycle!.Periods;
        double frequency = 1 / periods.High;
        double widest = Math.Min(FrequencyStep(terms), (1 / periods.Low - frequency) / (4 * Neighbours));
        do
        {
            double step = Math.Min(Math.Min(widest, WidestRelativeStep * frequency), 1 / periods.Low - frequency);
            yield return periods.Clamp(1 / (frequency + step / 2));
            frequency += step;
        } while (frequency * periods.Low < 1 - 1e-12);
    }

    // The other parameters, with the cycle held flat.
    private double[] SteadyFit(Problem problem)
    {
        const double Flat = 1e-9;
        Prior[] priors = [.. problem.Priors];
        double[] start = [.. problem.Start];
        start[cycle.Concentration.Index] = Math.Log(Flat);
        foreach (Parameter parameter in cycle.Parameters)
            priors[parameter.Index] = Prior.Fixed(parameter.Natural(start[parameter.Index]));
        var flat = new Problem(problem.Parameters, priors, problem.LogLikelihood) { Start = start };
        double[] fit = new MaximumLikelihood(flat).Theta;

        // A climb of the posterior cannot begin on a prior's bound, or far out where the data say nothing.
        foreach (Parameter parameter in problem.Free.Except(cycle.Parameters).Where(free => free != terms.Parameters.Rate))
        {
            Prior prior = problem.PriorOf(parameter);
            double value = parameter.Natural(fit[parameter.Index]);
            fit[parameter.Index] = prior.IsProper
                ? parameter.Working(Math.Clamp(value, prior.Quantile(0.01), prior.Quantile(0.99)))
                : value > prior.Support.Low && value < prior.Support.High ? fit[parameter.Index] : start[parameter.Index];
        }

        return fit;
    }

    private double[] ThetaAt(Trial trial)
    {
        double[] theta = [.. steady];
        Set(cycle.Period, trial.Period);
        Set(cycle.Phase, trial.Phase);
        Set(cycle.Concentration, trial.Concentration);
        SourceState state = terms.At(theta);
        double expected = sessions.Sum(session => session.LiveDays * state.RateOf(session));
        Set(terms.Parameters.Rate, Math.Exp(theta[0]) * sessions.Sum(session => session.BurstCount) / Math.Max(expected, 1e-60));
        return theta;

        void Set(Parameter parameter, double value) =>
            theta[parameter.Index] = parameter.Working(
                terms.Parameters.IsFree(parameter) ? value : terms.Parameters.PriorOf(parameter).Support.Low
            );
    }
}
