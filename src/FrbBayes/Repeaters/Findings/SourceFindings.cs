using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;
using FrbBayes.Repeaters.Likelihoods;
using FrbBayes.Repeaters.Waits;
using MathNet.Numerics.RootFinding;

namespace FrbBayes.Repeaters.Findings;

/// <summary>What is special to a repeating source: limits under clustering, and its tests.</summary>
internal sealed class SourceFindings(SourceTerms terms, RepeatingSource data) : IFindings
{
    // The second is FRB 121102's, from Oppermann, Yu and Pen (2018).
    private static readonly double[] ShapesShown = [0.7, 0.34, 0.2];

    public IEnumerable<Warning> OfData() => SessionWarnings.Of(data);

    public IEnumerable<Unconstrained> Unconstrained(double[]? estimate)
    {
        bool hasFluxes = data.Sessions.Any(session => session.Bursts.Any(burst => burst.Flux is not null));
        if (
            terms.Index is { } index
            && !hasFluxes
            && data.Sessions.All(session => session.Threshold == data.Sessions[0].Threshold)
        )
        {
            yield return new(index, $"the sessions share one threshold, and no burst has a {data.Quantity}");
        }

        if (terms.Shape is { } shape && data.TimedBursts == 0)
            yield return new(shape, "there are no bursts");
    }

    public IReadOnlyList<ModelTest> Tests(double[] theta, RandomStream random)
    {
        var tests = new SourceTests(terms, data, theta);
        ModelTest?[] all = [tests.OfWaits(), tests.OfCounts(), tests.OfFluxes(random)];
        return [.. all.OfType<ModelTest>()];
    }

    public IReadOnlyList<DerivedResult> DeriveForFit(Fitted fit, MleSummary mle) =>
        fit.Maximum.Problem.Vanishing is null ? [] : [Show(Limit(fit.Maximum, fit.Settings.Level), fit.Settings.Level)];

    // The rate at which every session is empty only 1 − level of the time. Without bursts b cannot be fitted.
    private UpperLimit Limit(MaximumLikelihood fit, double level)
    {
        double[] theta = [.. fit.Theta];
        theta[0] = 0;
        if (terms.Index is { } index && terms.Parameters.IsFree(index))
            theta[index.Index] = FluxIndex.Euclidean;
        double[] exposures = [.. data.Sessions.Select(session => session.Days * terms.RateOf(session, theta))];
        double poisson = -Math.Log(1 - level) / exposures.Sum();

        double? fixedShape =
            terms.Shape is { } shape && !terms.Parameters.IsFree(shape) ? terms.Parameters.PriorOf(shape).Support.Low : null;
        IEnumerable<double> shapes = ShapesShown.Append(fixedShape ?? ShapesShown[0]).Distinct().OrderDescending();
        return new UpperLimit
        {
            Poisson = poisson,
            AssumedB = terms.Index is null ? double.NaN : terms.IndexAt(theta),
            Assumptions = terms.Index is null ? "Poisson counts" : $"Poisson counts and b = {terms.IndexAt(theta).Show()}",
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
