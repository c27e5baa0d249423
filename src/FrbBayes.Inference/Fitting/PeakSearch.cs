using FrbBayes.Inference.Optimisation;

namespace FrbBayes.Inference.Fitting;

/// <summary>Climbs a likelihood from its parameters' starts, with all of them free or with one held.</summary>
internal sealed class PeakSearch
{
    // Up to this many combinations of the parameters' starts are all tried. Of more, half this many are picked at random.
    private const int MostCombinations = 32;

    // In the log-likelihood. It changes no interval, and allows for a likelihood that is a little rough.
    private const double SameHeight = 1e-2;

    // Half way between two of a row of equal peaks there may be a third. The other shares are no simple fractions.
    private static readonly double[] WaysBetween = [0.5, 0.382, 0.056];

    private readonly Problem problem;
    private readonly double[] start;

    public PeakSearch(Problem problem)
    {
        this.problem = problem;
        start = [.. problem.Start];
        if (problem.Vanishing is { } vanishing)
            start[vanishing.Index] = vanishing.SearchLimits.Low;
        Searched = [.. problem.Free.Select(parameter => parameter.Index).Where(index => index != problem.Vanishing?.Index)];
        Frame = new SearchFrame(problem, Searched);
    }

    /// <summary>The places in θ that are searched.</summary>
    public int[] Searched { get; }

    public SearchFrame Frame { get; }

    /// <summary>
    /// If so, a low peak's ridge need not be followed: any higher ground that it leads to has a peak of its own.
    /// </summary>
    public bool KnowsEveryPeak => problem.StartsAreComplete;

    /// <summary>A later peak wins a tie, so that an optimum on a bound is reported on it rather than a hair inside.</summary>
    public static Optimum Highest(IEnumerable<Optimum> peaks) =>
        peaks.Aggregate(
            (best, next) =>
            {
                double margin = next.Converged ? 1e-9 + 1e-13 * Math.Abs(best.Value) : -1e-6;
                return next.Value > best.Value - margin || double.IsNaN(best.Value) ? next : best;
            }
        );

    /// <summary>The distinct peaks, highest first.</summary>
    /// <param name="hints">Further starts. A peak that they lead to counts only if it is new.</param>
    /// <param name="threads">How many climbs run at once.</param>
    public Optimum[] Peaks(IReadOnlyList<double[]> hints, int threads)
    {
        List<double[]> starts = problem.StartsAreComplete && problem.Starts.Count > 0 ? [] : Combinations(held: -1);
        Optimum first =
            starts.Count > 0 ? Climb(Frame, starts[0], Searched, guess: null) : Frame.Maximise(problem.Starts[0], Searched);
        double[,]? guess = GuessFrom(first);
        int later = Math.Max(starts.Count - 1, 0);
        List<Optimum> tops = [first, .. Workers.Map(later, threads, i => Climb(Frame, starts[i + 1], Searched, guess))];

        // Where not every combination was tried, each parameter tries its starts again with the others at their best.
        if (starts.Count > 0 && Wandering(held: -1).Length > 1)
        {
            Optimum best = Highest(tops);
            (int Index, double Value)[] moves =
                [.. Wandering(held: -1).SelectMany(p => p.Starts, (p, value) => (p.Index, value))];
            tops.AddRange(
                Workers.Map(moves.Length, threads, i =>
                    Frame.Maximise(Holding(moves[i].Index, moves[i].Value, best).Point, Searched, guess)
                )
            );
        }

        // A climb that borrowed its curvature is finished with its own, unless it has led to a known peak.
        Optimum Finished(Optimum top) => guess is null ? top : Frame.Maximise(top.Point, Searched);
        List<Optimum> distinct = [Finished(Highest(tops))];
        double[][] further = [.. problem.Starts, .. hints];
        tops.AddRange(Workers.Map(further.Length, threads, i => Frame.Maximise(further[i], Searched, guess)));
        foreach (Optimum top in tops.Where(top => top.Converged).OrderByDescending(top => top.Value))
        {
            bool IsNew(Optimum end) => !distinct.Exists(known => AreOne(known, end));
            if (IsNew(top) && Finished(top) is var peak && IsNew(peak))
                distinct.Insert(peak.Value > distinct[0].Value + 1e-6 ? 0 : distinct.Count, peak);
        }

        if (problem.Preference is not { } preference)
            return [.. distinct];
        IEnumerable<Optimum> highest = distinct.Where(peak => !(peak.Value < distinct[0].Value - SameHeight));
        Optimum preferred = highest.MaxBy(peak => preference(peak.Point))!;
        return [preferred, .. distinct.Where(peak => peak != preferred)];
    }

    /// <summary>One climb, from near the end of another, with one parameter held at a working value.</summary>
    public Optimum Holding(int index, double value, Optimum near)
    {
        SearchFrame frame = FrameHolding(index);
        int[] others = Array.FindAll(Searched, other => other != index);
        return frame.Maximise(Moved(frame, near.Point, index, value), others, frame == Frame ? GuessFrom(near) : null);
    }

    /// <summary>The same from every combination of the starts, if the parameters have several and those are few.</summary>
    public IEnumerable<Optimum> HoldingFromEachStart(int index, double value)
    {
        if (Wandering(held: -1).Length == 0 || CountCombinations(index) > MostCombinations || problem.StartsAreComplete)
            return [];
        SearchFrame frame = FrameHolding(index);
        int[] others = Array.FindAll(Searched, other => other != index);
        return Combinations(index).Select(from => Climb(frame, Moved(frame, from, index, value), others, guess: null));
    }

    private double[,]? GuessFrom(Optimum near) =>
        near.Converged && Bfgs.IsCostly(problem.LogLikelihood) ? near.Information : null;

    // Moving a slope in the frame keeps the rate at the covariate's centre, not that at its distant origin.
    private static double[] Moved(SearchFrame frame, double[] theta, int index, double value)
    {
        double[] moved = [.. theta];
        moved[index] = value;
        double[] phi = frame.ToFrame(theta);
        phi[index] = frame.ToFrame(moved)[index];
        return frame.ToTheta(phi);
    }

    private SearchFrame FrameHolding(int index) => Frame.Mixes(index) ? new SearchFrame(problem, Searched, index) : Frame;

    private Parameter[] Wandering(int held) =>
        [
            .. problem.Free.Where(parameter =>
                parameter.Starts.Count > 1 && parameter.Index != held && Searched.Contains(parameter.Index)
            ),
        ];

    private double CountCombinations(int held) => Wandering(held).Aggregate(1.0, (count, p) => count * p.Starts.Count);

    // Every combination of the parameters' starts or, if those are too many, the first and a fixed random choice of the rest.
    private List<double[]> Combinations(int held)
    {
        Parameter[] wandering = Wandering(held);
        if (CountCombinations(held) > MostCombinations)
        {
            var random = new RandomStream(seed: 0);
            double[] Scattered() =>
                wandering.Aggregate(start, (from, p) => Moved(Frame, from, p.Index, p.Starts[random.Next(p.Starts.Count)]));
            return [start, .. Enumerable.Range(1, MostCombinations / 2).Select(_ => Scattered())];
        }

        List<double[]> starts = [start];
        foreach (Parameter parameter in wandering)
            starts = [.. starts.SelectMany(_ => parameter.Starts, (from, value) => Moved(Frame, from, parameter.Index, value))];
        return starts;
    }

    // A parameter with several starts can have several maxima. The others settle around each start before it is let go,
    // or their first long steps would carry it out of that start's basin.
    private Optimum Climb(SearchFrame frame, double[] from, int[] free, double[,]? guess)
    {
        int[] settling = Array.FindAll(free, index => problem.Parameters[index].Starts.Count == 1);
        return frame.Maximise(settling.Length < free.Length ? frame.Maximise(from, settling, guess).Point : from, free, guess);
    }

    // Two tops of one height, with no dip between them, are one peak or one flat ridge.
    private bool AreOne(Optimum first, Optimum second)
    {
        if (Math.Abs(first.Value - second.Value) > SameHeight)
            return false;
        double[] At(double way) => [.. first.Point.Zip(second.Point, (x, y) => double.Lerp(x, y, way))];
        return WaysBetween.All(way => problem.LogLikelihood.LogDensityAt(At(way)) > first.Value - SameHeight);
    }
}
