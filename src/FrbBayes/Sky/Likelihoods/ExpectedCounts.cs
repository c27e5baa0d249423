using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.Likelihoods;

/// <summary>
/// The number of bursts that sets of surveys expect, before any group multiplier. Surveys of unknown time expect none.
/// </summary>
internal sealed class ExpectedCounts(RateModel model, IReadOnlyList<IReadOnlyList<Survey>> sets)
{
    private readonly RateParts parts = new(model.Parts, new Cells(model.Parts.All, sets), []);

    public static ExpectedCounts OfEach(RateModel model, IReadOnlyList<Survey> surveys) =>
        new(model, [.. surveys.Select(survey => new[] { survey })]);

    /// <summary>
    /// Summarises each set from its expected count at every θ, a block of sets at a time so that memory stays bounded.
    /// </summary>
    public static T[] Summarise<T>(
        RateModel model,
        IReadOnlyList<IReadOnlyList<Survey>> sets,
        double[][] thetas,
        int threads,
        Func<int, double[], T> summarise
    )
    {
        int perBlock = Math.Clamp(sets.Count / 8, 1, 64);
        return
        [
            .. Workers
                .Map((sets.Count + perBlock - 1) / perBlock, threads, block =>
                {
                    int first = block * perBlock;
                    int count = Math.Min(perBlock, sets.Count - first);
                    var expected = new ExpectedCounts(model, [.. Enumerable.Range(first, count).Select(set => sets[set])]);
                    double[] scratch = new double[expected.parts.ScratchLength];
                    double[] row = new double[count];
                    double[][] bySet = [.. Enumerable.Range(0, count).Select(_ => new double[thetas.Length])];
                    for (int draw = 0; draw < thetas.Length; draw++)
                    {
                        expected.Fill(thetas[draw], scratch, row);
                        for (int set = 0; set < count; set++)
                            bySet[set][draw] = row[set];
                    }

                    return bySet.Select((counts, set) => summarise(first + set, counts)).ToArray();
                })
                .SelectMany(results => results),
        ];
    }

    public double[] At(double[] theta)
    {
        var counts = new double[sets.Count];
        Fill(theta, new double[parts.ScratchLength], counts);
        return counts;
    }

    private void Fill(double[] theta, double[] scratch, double[] counts)
    {
        var rates = new CellRates(scratch, parts.Width);
        parts.ApplyWithoutSlopes(theta, rates);
        parts.SumSets(rates.Log, counts);
    }
}
