namespace FrbBayes.Modelling.Statistics;

/// <summary>Tests the bursts' fluxes against a fitted law.</summary>
internal static class FluxStatistics
{
    /// <summary>The test, in words that suit every model.</summary>
    /// <param name="quantity">"flux" or "fluence".</param>
    /// <param name="shares">The test of all the fluxes, which a check reports.</param>
    /// <param name="others">Further statistics, each null if it does not apply.</param>
    public static ModelTest Test(string quantity, KolmogorovSmirnov shares, params Outcome?[] others) =>
        new(
            $"The {quantity} distribution is consistent with the fitted law",
            $"The {quantity} distribution does not follow the fitted law",
            [new Outcome(shares.PValue), .. others.OfType<Outcome>()]
        )
        {
            Record = new FluxTest
            {
                Bursts = shares.Count,
                Statistic = shares.Gap,
                PValue = shares.PValue,
            },
        };

    /// <summary>Dropping the bursts below threshold, if they are enough to make at least half of the test's gap.</summary>
    public static IEnumerable<Cure> DropIfMany(IEnumerable<string> belowThreshold, KolmogorovSmirnov shares)
    {
        if (belowThreshold.Count() >= shares.Count * shares.Gap / 2)
            yield return new Cure("--below-threshold drop");
    }
}
