using FrbBayes.Inference.Optimisation;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FrbBayes.Inference.Fitting;

/// <summary>The highest peak of a likelihood, with the intervals and tests that follow from it.</summary>
public sealed class MaximumLikelihood
{
    // e^±700 is near the end of a double's range.
    private const double LargestLogarithm = 700;

    private readonly PeakSearch search;
    private readonly Optimum[] peaks;
    private readonly WaldCovariance inFrame;
    private readonly HashSet<int> aliased;

    /// <summary>Searches for the maximum.</summary>
    /// <param name="problem">The likelihood and its parameters.</param>
    /// <param name="hints">Further values of θ to climb from, such as the posterior's modes.</param>
    /// <param name="threads">How many climbs run at once. The result does not depend on it.</param>
    public MaximumLikelihood(Problem problem, IReadOnlyList<double[]>? hints = null, int threads = 1)
    {
        search = new PeakSearch(problem);
        peaks = search.Peaks(problem.Vanishing is null ? hints ?? [] : [], threads);
        if (problem.Free.Any(problem.Wraps))
        {
            problem = problem.CentredOn([.. peaks.Select(peak => peak.Point)], [1, .. new double[peaks.Length - 1]]);
            search = new PeakSearch(problem);
            peaks = search.Peaks([], threads);
        }

        Problem = problem;

        SearchFrame frame = search.Frame;
        double[] phi = frame.ToFrame(Theta);
        bool IsInside(int k) => frame.Box[k].Low < phi[k] && phi[k] < frame.Box[k].High && !IsAtCliff(k);
        int[] inside = Array.FindAll(search.Searched, IsInside);
        inFrame = WaldCovariance.At(frame.Likelihood, phi, inside);
        Covariance = frame.ToTheta(inFrame.Matrix);
        aliased = [.. inFrame.Aliased, .. frame.Dependents(inFrame.Aliased)];
    }

    /// <summary>What was fitted.</summary>
    public Problem Problem { get; }

    /// <summary>The working values at the maximum, fixed ones included.</summary>
    public double[] Theta => peaks[0].Point;

    /// <summary>The log-likelihood there.</summary>
    public double LogLikelihood => peaks[0].Value;

    /// <summary>Whether the search ended on a maximum.</summary>
    public bool Converged => peaks[0].Converged;

    /// <summary>The inverse Hessian in θ. It is zero for a parameter that is fixed, on a bound or redundant.</summary>
    public double[,] Covariance { get; }

    /// <summary>Whether every free parameter has an estimate, so that θ is a fit and not just where a search stopped.</summary>
    public bool IsComplete =>
        Converged && Problem.Vanishing is null && Problem.Free.All(p => IsAtBound(p) || StandardError(p) is not null);

    /// <summary>Whether a parameter can move, alone or with others, without changing the likelihood.</summary>
    public bool IsAliased(Parameter parameter) => aliased.Contains(parameter.Index);

    /// <summary>In the working coordinate. None on a bound, or where the likelihood is flat.</summary>
    public double? StandardError(Parameter parameter)
    {
        // A likelihood that only levels off, as when a covariate separates the detections, leaves an error beyond all reason.
        int k = parameter.Index;
        double errorInFrame = Math.Sqrt(inFrame.Matrix[k, k]);
        double error = Math.Sqrt(Covariance[k, k]);
        bool isReasonable = errorInFrame < 10 * search.Frame.Box[k].Width && error < 10 * search.Frame.Limits(parameter).Width;
        return errorInFrame > 0 && isReasonable && !IsAliased(parameter) ? error : null;
    }

    /// <summary>The estimate with its Wald and profile intervals. What the data do not support is null.</summary>
    public ParameterEstimate Estimate(Parameter parameter, double level)
    {
        parameter = Problem.Parameters[parameter.Index];

        // Wilks' theorem says nothing of a count of zero; an upper limit must serve instead.
        if (parameter.Index == Problem.Vanishing?.Index)
            return new ParameterEstimate { Estimate = 0, AtBound = true };
        double working = Theta[parameter.Index];
        if (!Converged || IsAliased(parameter) || (parameter.IsLogarithmic && Math.Abs(working) > LargestLogarithm))
            return new ParameterEstimate();

        double z = Normal.InvCDF(0, 1, (1 + level) / 2);
        double? error = StandardError(parameter);
        double step = 1.1 * z * (error ?? search.Frame.Limits(parameter).Width / 400);
        List<Interval> open = new Profile(search, peaks, parameter, z).Regions(step);
        if (open is [{ Low: double.NegativeInfinity, High: double.PositiveInfinity }])
            return new ParameterEstimate();

        Interval[] regions = [.. open.Select(region => region.Map(end => parameter.Domain.Clamp(parameter.Natural(end))))];
        double estimate = parameter.Natural(working);
        bool isAtBound = IsAtBound(parameter);
        double? regularError = isAtBound ? null : error;
        return new ParameterEstimate
        {
            Estimate = isAtBound || error is not null ? estimate : null,
            Se = parameter.IsLogarithmic ? estimate * regularError : regularError,
            Wald = regularError is { } se ? new Interval(working - z * se, working + z * se).Map(parameter.Natural) : null,
            Profile = new Interval(regions[0].Low, regions[^1].High),
            ProfileRegions = regions.Length > 1 ? regions : null,
            AtBound = isAtBound,
        };
    }

    /// <summary>The likelihood-ratio test of one value of a parameter.</summary>
    public LikelihoodRatioTest Test(Parameter parameter, double value)
    {
        double held = parameter.Working(value);
        Optimum best = PeakSearch.Highest([
            .. peaks.Select(peak => search.Holding(parameter.Index, held, peak)),
            .. search.HoldingFromEachStart(parameter.Index, held),
        ]);
        double statistic = Math.Max(2 * (LogLikelihood - best.Value), 0);
        double tail = SpecialFunctions.Erfc(Math.Sqrt(statistic / 2));

        // On a boundary half of all data sets give a statistic of exactly zero (Self and Liang 1987).
        if (value == parameter.Domain.Low)
            tail = IsAtBound(parameter) ? 1 : tail / 2;
        return new LikelihoodRatioTest
        {
            Parameter = parameter.Name,
            Value = value,
            Statistic = statistic,
            PValue = tail,
        };
    }

    /// <summary>Every free parameter's estimate, and the test of each one's null value.</summary>
    /// <param name="level">The probability of the intervals.</param>
    /// <param name="bootstrap">Gives a bootstrap interval to set beside the others.</param>
    /// <param name="threads">How many parameters are profiled at once.</param>
    public MleSummary Summarise(double level, Func<Parameter, Interval?>? bootstrap = null, int threads = 1)
    {
        IReadOnlyList<Parameter> free = Problem.Free;
        ParameterEstimate[] estimates = Workers.Map(free.Count, threads, i => Estimate(free[i], level));
        var byName = new OrderedDictionary<string, ParameterEstimate>();
        var tests = new List<LikelihoodRatioTest>();
        foreach ((Parameter parameter, ParameterEstimate estimate) in free.Zip(estimates))
        {
            byName[parameter.Name] = estimate;
            if (estimate.Wald is not null)
                estimate.Bootstrap = bootstrap?.Invoke(parameter);
            if (parameter.NullValue is { } value && estimate.Profile is not null)
                tests.Add(Test(parameter, value));
        }

        return new MleSummary(LogLikelihood, byName) { Tests = tests };
    }

    private bool IsAtCliff(int index) => peaks[0].Cliffs.Contains(index);

    private bool IsAtBound(Parameter parameter)
    {
        if (IsAtCliff(parameter.Index) || Problem.Wraps(parameter))
            return IsAtCliff(parameter.Index);
        Interval domain = parameter.Domain.Map(parameter.Working);
        double working = Theta[parameter.Index];
        return (parameter.IncludesLowerBound && working == domain.Low) || working == domain.High;
    }
}
