using FrbBayes.Inference.Fitting;
using FrbBayes.Inference.Priors;
using FrbBayes.Modelling.Terms;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>An activity cycle's parameters. <see cref="CycleShape"/> is the cycle at one θ.</summary>
internal sealed class Cycle
{
    public const string PeriodName = "period";
    public const string PhaseName = "phase";
    public const string ConcentrationName = "concentration";

    // An open end of the period's prior is cut where this much of it is left.
    private const double IgnoredTail = 1e-6;

    public Cycle(ParameterList list, IReadOnlyList<Session> sessions)
    {
        ReferenceMjd = ReferenceOf(sessions);
        LastMjd = sessions.Max(session => session.StartMjd + session.Days);
        var period = new Parameter(PeriodName, "period of the activity cycle, in days")
        {
            Unit = "day",
            Domain = Interval.Positive,
            IsLogarithmic = true,
        };
        Periods = RangeOf(new Problems().Attempt(() => list.PriorOf(period)) ?? Prior.Fixed(1));
        Interval logPeriods = Periods.Map(Math.Log);
        Period = list.Add(period with { SearchLimits = logPeriods, Starts = [logPeriods.Low + logPeriods.Width / 2] });
        Phase = list.Add(
            new Parameter(PhaseName, $"phase of the peak, in cycles after MJD {ReferenceMjd.Decimals(5)}")
            {
                Domain = new(0, 1),
                IncludesLowerBound = true,
                IsCircular = true,
                SearchLimits = new(0, 1),
                Starts = [0.5],
            }
        );
        Concentration = list.Add(
            new Parameter(ConcentrationName, "how sharply the activity peaks: 0 is not at all")
            {
                Domain = Interval.Positive,
                IsLogarithmic = true,
                SearchLimits = new(Math.Log(1e-3), Math.Log(1e3)),
                Starts = [0],
            }
        );
    }

    public static IReadOnlyList<string> Names { get; } = [PeriodName, PhaseName, ConcentrationName];

    public Parameter Period { get; }

    public Parameter Phase { get; }

    public Parameter Concentration { get; }

    public IReadOnlyList<Parameter> Parameters => [Period, Phase, Concentration];

    /// <summary>The range of the period's prior, in days.</summary>
    public Interval Periods { get; }

    /// <summary>t₀, the middle of the campaign, where the phase depends least on the period.</summary>
    public double ReferenceMjd { get; }

    /// <summary>When the last session ended.</summary>
    public double LastMjd { get; }

    public double CampaignDays => 2 * (LastMjd - ReferenceMjd);

    public static double ReferenceOf(IReadOnlyList<Session> sessions) =>
        (sessions.Min(session => session.StartMjd) + sessions.Max(session => session.StartMjd + session.Days)) / 2;

    public CycleShape At(ReadOnlySpan<double> theta)
    {
        double days = Math.Exp(theta[Period.Index]);
        return new CycleShape(days, ReferenceMjd + days * theta[Phase.Index], Math.Exp(theta[Concentration.Index]));
    }

    private static Interval RangeOf(Prior prior)
    {
        Interval support = prior.Support;
        if (support.Low > 0 && support.IsFinite)
            return support;
        if (!prior.IsProper)
        {
            throw new InputException(
                $"{PeriodName} = {prior} cannot be scanned. Give it finite bounds, as in LogUniform(2, 200)."
            );
        }
        return new Interval(
            support.Low > 0 ? support.Low : prior.Quantile(IgnoredTail),
            double.IsFinite(support.High) ? support.High : prior.Quantile(1 - IgnoredTail)
        );
    }
}
