using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.FluxLaws;
using FrbBayes.Modelling.Terms;
using FrbBayes.Repeaters.Cycles;
using FrbBayes.Repeaters.Likelihoods;
using FrbBayes.Repeaters.Waits;
using MathNet.Numerics.RootFinding;

namespace FrbBayes.Repeaters.Findings;

/// <summary>What is special to a repeating source: limits under clustering, its cycle, and its tests.</summary>
internal sealed class SourceFindings(SourceTerms terms, RepeatingSource data) : IFindings
{
    // The second is FRB 121102's, from Oppermann, Yu and Pen (2018).
    private static readonly double[] ShapesShown = [0.7, 0.34, 0.2];

    // In ln L.
    private const double MostRoughness = 0.01;

    // In ln F. Bursts this far above the brightest that was seen still count in every session's rate.
    private const double UnseenReach = 7;

    public IEnumerable<Warning> OfData() => SessionWarnings.Of(data);

    public IEnumerable<Warning> OfEstimate(double[] theta)
    {
        CycleShape? cycle = data.TimedBursts > 0 ? terms.Cycle?.At(theta) : null;
        IEnumerable<Warning> ofCycle = cycle is null
            ? []
            : CycleResults.OfLongSessions(data.Sessions, cycle.ActiveShare() * cycle.PeriodDays, "session");
        return ofCycle.Concat(OfOwnLaw(theta));
    }

    public IEnumerable<Unconstrained> Unconstrained(double[]? estimate)
    {
        bool hasFluxes = data.Sessions.Any(session => session.Bursts.Any(burst => burst.Flux is not null));
        if (terms.Law is { } law && !hasFluxes && data.Sessions.All(session => session.Threshold == data.Sessions[0].Threshold))
        {
            foreach (Parameter parameter in law.Further.Prepend(law.Index))
                yield return new(parameter, $"the sessions share one threshold, and no burst has a {data.Quantity}");
        }
        else if (terms.Law is BrokenFluxShape broken && broken.WhyBreakIsUnseen(data.SeenLogFluxes, estimate) is { } reason)
        {
            yield return new(broken.Break, reason);
        }

        foreach (Parameter parameter in data.TimedBursts == 0 ? terms.Cycle?.Parameters ?? [] : [])
            yield return new(parameter, "there are no bursts");
        if (terms.Shape is { } shape && data.TimedBursts == 0)
            yield return new(shape, "there are no bursts");
    }

    public IReadOnlyList<ModelTest> Tests(double[] theta, RandomStream random)
    {
        var tests = new SourceTests(terms, data, theta);
        ModelTest?[] all = [tests.OfWaits(random), tests.OfCounts(), tests.OfFluxes(random)];
        return [.. all.OfType<ModelTest>()];
    }

    public IReadOnlyList<DerivedResult> DeriveForFit(Fitted fit, MleSummary mle)
    {
        double level = fit.Settings.Level;
        if (fit.Maximum.Problem.Vanishing is not null)
            return [Show(Limit(fit.Maximum, level), level)];
        double[][] thetas = fit.Posterior?.Thetas(CycleDraws.MostDraws) ?? (fit.Maximum.Converged ? [fit.Maximum.Theta] : []);
        if (terms.Cycle is not { } cycle || thetas.Length == 0)
            return [];
        return [CycleResults.Show(new CycleDraws(cycle, thetas, level).Summary(), cycle.CampaignDays, level)];
    }

    private IEnumerable<Warning> OfOwnLaw(double[] theta)
    {
        if (terms.Law is not UserFluxShape law)
            yield break;
        double brightest = Math.Max(data.SeenLogFluxes.High, Math.Log(data.Sessions.Max(session => session.Threshold!.Value)));
        if (law.Rise(theta, new Interval(Math.Log(data.LowestThreshold), brightest + UnseenReach)) is { } rise)
            yield return rise;

        // The bursts are summed by a rule that suits a smooth law. It is held against the sum over each.
        double LogLikelihood(bool isExact) => new Fluences(law, data.Sessions, isExact).Apply(theta, new double[theta.Length]);
        if (Math.Abs(LogLikelihood(isExact: true) - LogLikelihood(isExact: false)) > MostRoughness)
        {
            yield return new(
                "rough-flux-law",
                "Your flux law bends too sharply for the sums over bursts, so the numbers may be wrong. Smooth it."
            );
        }
    }

    // The rate at which every session is empty only 1 − level of the time. Without bursts nothing else can be fitted, so what the
    // priors leave free is assumed: a Euclidean power law, and no cycle.
    private UpperLimit Limit(MaximumLikelihood fit, double level)
    {
        double[] theta = [.. fit.Theta];
        theta[0] = 0;
        FluxShape? law = terms.Law;
        if (law is not null && terms.Parameters.IsFree(law.Index))
            theta[law.Index.Index] = FluxIndex.Euclidean;
        double b = law is null ? double.NaN : theta[law.Index.Index];
        bool isLawOpen = law?.Further.Any(terms.Parameters.IsFree) == true;
        bool isCycleOpen = terms.Cycle?.Parameters.Any(terms.Parameters.IsFree) == true;
        CycleShape? cycle = isCycleOpen ? null : terms.Cycle?.At(theta);
        double Exposure(Session session) =>
            session.Days
            * Math.Exp(isLawOpen ? -b * terms.LogThreshold(session) : terms.LogRateAbove(theta, session.Threshold))
            * (cycle?.MultiplierAt(cycle.PhaseOf(session.MiddleMjd)) ?? 1);
        string?[] assumptions =
        [
            "Poisson counts",
            isCycleOpen ? "no cycle" : null,
            isLawOpen ? "one power law" : null,
            law is null ? null : $"b = {b.Show()}",
        ];
        double[] exposures = [.. data.Sessions.Select(Exposure)];
        double poisson = -Math.Log(1 - level) / exposures.Sum();

        double? fixedShape =
            terms.Shape is { } shape && !terms.Parameters.IsFree(shape) ? terms.Parameters.PriorOf(shape).Support.Low : null;
        IEnumerable<double> shapes = ShapesShown.Append(fixedShape ?? ShapesShown[0]).Distinct().OrderDescending();
        return new UpperLimit
        {
            Poisson = poisson,
            AssumedB = b,
            Assumptions = Prose.List(assumptions.OfType<string>()),
            Clustered =
            [
                .. shapes.Select(k => new ClusteredLimit(k, LimitUnder(new WeibullWaits(k), exposures, level, poisson))),
            ],
        };
    }

    private DerivedResult Show(UpperLimit limit, double level)
    {
        IReadOnlyList<ClusteredLimit> clustered = limit.Clustered!;
        ClusteredLimit most = clustered[^1];
        string[] Row(string shape, double own) => [shape, own.Show(), (own / limit.Poisson).Decimals(1)];
        return new DerivedResult(limit)
        {
            Sentences = [$"Clustering weakens that limit: at a Weibull shape of {most.Shape.Plain()} it is {most.Limit.Show()}."],
            Table = new DerivedTable(
                $"How clustering weakens the {level.Percent()} upper limit",
                ["shape", $"limit ({terms.Parameters.Rate.Unit})", "over Poisson"],
                [Row("1 (Poisson)", limit.Poisson), .. clustered.Select(one => Row(one.Shape.Plain(), one.Limit))],
                "FRB 121102 has a shape of 0.34 (Oppermann, Yu and Pen 2018)."
            ),
        };
    }

    private static double LimitUnder(WeibullWaits waits, double[] exposures, double level, double poisson)
    {
        double Excess(double logRate) =>
            exposures.Aggregate(1.0, (chance, own) => chance * waits.ChanceOfNone(own * Math.Exp(logRate))) - (1 - level);
        return Bisection.TryFindRoot(Excess, Math.Log(poisson) - 10, Math.Log(poisson) + 100, 1e-10, 200, out double root)
            ? Math.Exp(root)
            : double.PositiveInfinity;
    }
}
