using FrbBayes.FluxLaws;
using FrbBayes.Inference.Optimisation;
using FrbBayes.Model;
using MathNet.Numerics;

namespace FrbBayes.Fitting;

/// <summary>The maximum of a likelihood, and the constrained maxima that profiles and tests need.</summary>
internal sealed class MaximumLikelihood
{
    private readonly ILogDensity likelihood;
    private readonly Interval[] box;
    private readonly int[] searched;
    private readonly List<double[]> starts;
    private readonly Lazy<WaldCovariance> covariance;

    public MaximumLikelihood(RateModel model, IReadOnlyList<Survey> surveys, ILogDensity? likelihood = null)
    {
        (Model, this.likelihood) = (model, likelihood ?? model.LikelihoodOf(surveys));
        box = [.. model.Parameters.Select(parameter => parameter.SearchLimits)];
        starts = [model.Start(surveys)];

        // With nothing detected the maximum is at a = 0, which its logarithm can only approach.
        RateIsZero = model.IsFree(model.Rate) && surveys.All(survey => survey.TimedBursts == 0);
        if (RateIsZero)
            starts[0][FluxLaw.LogRate] = box[FluxLaw.LogRate].Low;
        searched = [.. model.Free.Select(parameter => parameter.Index).Where(index => !(RateIsZero && index == FluxLaw.LogRate))];
        foreach (Parameter parameter in model.Free.Where(parameter => parameter.Starts.Count > 1))
            starts = [.. starts.SelectMany(_ => parameter.Starts, (start, value) => Replace(start, parameter, value))];

        Best = Highest(starts, searched);
        covariance = new(() =>
            WaldCovariance.At(this.likelihood, Theta, [.. searched.Where(k => box[k].Low < Theta[k] && Theta[k] < box[k].High)])
        );
    }

    public RateModel Model { get; }

    public Optimum Best { get; }

    public double[] Theta => Best.Point;

    public bool RateIsZero { get; }

    public double[,] Covariance => covariance.Value.Matrix;

    /// <summary>
    /// Whether every free parameter has an estimate, so that θ describes a fit and not just where a search stopped.
    /// </summary>
    public bool IsComplete =>
        Best.Converged
        && !RateIsZero
        && Model.Free.All(parameter => IsAtBound(parameter) || StandardError(parameter) is not null);

    public bool IsAtBound(Parameter parameter) =>
        parameter == Model.Rate ? RateIsZero : parameter.IncludesLowerBound && Theta[parameter.Index] == parameter.Domain.Low;

    public bool IsAliased(Parameter parameter) => covariance.Value.Aliased.Contains(parameter.Index);

    /// <summary>In the working coordinate. None on a bound, or where the likelihood is flat.</summary>
    public double? StandardError(Parameter parameter)
    {
        // A likelihood that only levels off, as when a covariate separates the detections, leaves an error beyond all reason.
        double error = Math.Sqrt(Covariance[parameter.Index, parameter.Index]);
        return error > 0 && error < 10 * parameter.SearchLimits.Width && !IsAliased(parameter) ? error : null;
    }

    /// <summary>In the working coordinate, with an infinite end where the profile never drops far enough.</summary>
    public Interval Profile(Parameter parameter, double z)
    {
        double estimate = Theta[parameter.Index],
            step = 1.1 * z * (StandardError(parameter) ?? parameter.SearchLimits.Width / 400);
        double End(double limit, int side)
        {
            // Each refit starts from the last, and so follows the ridge.
            double[] near = Theta;
            double Drop(double value)
            {
                Optimum held = Holding(parameter, value, near);
                near = double.IsFinite(held.Value) ? held.Point : near;
                return Best.Value - held.Value;
            }

            return ProfileInterval.End(Drop, estimate, side * step, limit, z);
        }

        return new Interval(End(parameter.SearchLimits.Low, -1), End(parameter.SearchLimits.High, 1));
    }

    /// <summary>The maximum with one parameter held at a working value.</summary>
    public Optimum Holding(Parameter parameter, double value, double[]? near = null) =>
        Highest(
            starts
                .Where(start =>
                    starts.Count > 1 && (parameter.Starts.Count == 1 || start[parameter.Index] == parameter.Starts[0])
                )
                .Prepend(near ?? Theta)
                .Select(start => Replace(start, parameter, value)),
            [.. searched.Where(index => index != parameter.Index)]
        );

    public LikelihoodRatioTest Test(Parameter parameter, double value)
    {
        double statistic = Math.Max(2 * (Best.Value - Holding(parameter, value).Value), 0),
            tail = SpecialFunctions.Erfc(Math.Sqrt(statistic / 2));

        // On a boundary half of all data sets give a statistic of exactly zero (Self and Liang 1987).
        bool onBoundary = value == parameter.Domain.Low;
        return new LikelihoodRatioTest
        {
            Parameter = parameter.Name,
            Value = value,
            Statistic = statistic,
            PValue =
                !onBoundary ? tail
                : IsAtBound(parameter) ? 1
                : tail / 2,
        };
    }

    private static double[] Replace(double[] theta, Parameter parameter, double value)
    {
        double[] copy = [.. theta];
        copy[parameter.Index] = value;
        return copy;
    }

    // A parameter with several starts can have several maxima. The others settle around each start before it is let go,
    // or their first long steps would carry it out of that start's basin.
    private Optimum Climb(double[] start, int[] free)
    {
        int[] settling = Array.FindAll(free, index => Model.Parameters[index].Starts.Count == 1);
        return Newton.Maximise(
            likelihood,
            settling.Length < free.Length ? Newton.Maximise(likelihood, start, settling, box).Point : start,
            free,
            box
        );
    }

    // A later start wins a tie, so that an optimum on a bound is reported on it rather than a hair inside.
    private Optimum Highest(IEnumerable<double[]> from, int[] free) =>
        from.Select(start => Climb(start, free))
            .Aggregate(
                (best, next) =>
                    next.Value > best.Value - (next.Converged ? 1e-9 + 1e-13 * Math.Abs(best.Value) : -1e-6)
                    || double.IsNaN(best.Value)
                        ? next
                        : best
            );
}
