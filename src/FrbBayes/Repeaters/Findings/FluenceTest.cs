using FrbBayes.Modelling;
using FrbBayes.Modelling.FluxLaws;
using FrbBayes.Modelling.Statistics;

namespace FrbBayes.Repeaters.Findings;

/// <summary>Tests a source's fluences against its law at one θ.</summary>
internal sealed class FluenceTest(FluxShape law, RepeatingSource data, double[] theta)
{
    // A true fluence is drawn from a histogram whose bins are a tenth of its error or so.
    private const int ErrorBins = 160;

    /// <summary>Null without a fluence.</summary>
    public ModelTest? Run(RandomStream random)
    {
        // The share of bursts above each one is f(F) / f(σ).
        List<double> shares = [];
        List<double> logFluxes = [];
        List<(double LogThreshold, double LogRate, int Bursts)> sessions = [];
        foreach (Session session in data.Sessions)
        {
            double logThreshold = Math.Log(session.Threshold!.Value);
            double logRate = law.LogAbove(theta, logThreshold);
            int before = shares.Count;
            foreach (SourceBurst burst in session.Bursts.Where(burst => burst.Flux is not null))
            {
                logFluxes.Add(TrueLogFlux(burst, logThreshold, random));
                shares.Add(Math.Min(Math.Exp(law.LogAbove(theta, logFluxes[^1]) - logRate), 1));
            }

            sessions.Add((logThreshold, logRate, shares.Count - before));
        }

        if (shares.Count == 0)
            return null;
        double ExpectedAbove(double logFlux)
        {
            double logRate = law.LogAbove(theta, logFlux);
            return sessions.Sum(one => one.Bursts * (logFlux > one.LogThreshold ? Math.Exp(logRate - one.LogRate) : 1));
        }

        var test = KolmogorovSmirnov.Of(shares);
        Outcome? brightEnd = BrightEnd.Test([.. logFluxes], ExpectedAbove, data.UnitLabel);
        return FluxStatistics.Test(data.Quantity, test, Bend.Test(shares), brightEnd) with
        {
            Cures = Cures(test),
            Otherwise = "Cut at the brightness where the search is complete, with --min-fluence.",
        };
    }

    private Cure[] Cures(KolmogorovSmirnov test)
    {
        Cure[] drop = [.. FluxStatistics.DropIfMany(data.BelowThreshold(), test)];
        return drop.Length == 0 && law is PowerFluxShape ? [new Cure("--prior broken", NewParameters: 2)] : drop;
    }

    // Where the true value is not known it is drawn from the law, given what is known.
    private double TrueLogFlux(SourceBurst burst, double logThreshold, RandomStream random)
    {
        double logFlux = Math.Log(burst.Flux!.Value);
        double least = Math.Max(logFlux, logThreshold);
        if (burst.IsLowerLimit)
            return least + law.RiseForFall(theta, least, -Math.Log(random.NextDouble()));
        double error = burst.RelativeFluxError;
        if (error == 0)
            return least;

        double reach = error * FluxErrors.Reach(error);
        double low = Math.Max(logFlux - reach, logThreshold);
        double width = (least + reach - low) / ErrorBins;
        double[] middles = [.. Enumerable.Range(0, ErrorBins).Select(bin => low + (bin + 0.5) * width)];
        var logDensities = new double[ErrorBins];
        law.Fill(theta, LawValue.Density, middles, logDensities);

        // The highest after adding Gumbel noise is a draw in proportion to the density.
        double Noisy(int bin) =>
            logDensities[bin] - Math.Pow((middles[bin] - logFlux) / error, 2) / 2 - Math.Log(-Math.Log(random.NextDouble()));
        return middles[Enumerable.Range(0, ErrorBins).MaxBy(Noisy)] + width * (random.NextDouble() - 0.5);
    }
}
