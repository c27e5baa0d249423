using FrbBayes.Modelling;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Population.Forecasts;
using FrbBayes.Population.Physics;

namespace FrbBayes.Population;

/// <summary>What planned surveys would detect: how many bursts, how far away and at what DMs.</summary>
internal sealed class PopulationPlan(PopulationModel model, IReadOnlyList<Survey> surveys) : IPlan
{
    // Each costs a fine table. So many give a median redshift to about a per cent.
    private const int DrawsAveraged = 200;
    private const int MostRows = 30;

    public IReadOnlyList<PlannedRow> Rows { get; } = PlannedSurveys.RowsOf(surveys);

    public T[] Predict<T>(Draws draws, Func<int, CountForecast, T> summarise)
    {
        double[][] expected = model.Expected([.. surveys.Chunk(1)], draws);
        return Workers.Map(surveys.Count, draws.Threads, row =>
            summarise(
                row,
                new CountLawForecast(model.CountLaw, draws.Thetas, expected[row], model.HistoryOf(surveys[row].Group, draws))
            )
        );
    }

    public IReadOnlyList<DerivedResult> Derive(Draws draws, double level)
    {
        int stride = Math.Max(draws.Thetas.Length / DrawsAveraged, 1);
        var outlooks = new Outlooks(surveys);
        (Average Redshift, Average Dm)[] averages = [.. surveys.Select(_ => (new Average(), new Average()))];
        foreach (Universe universe in RedshiftEstimates.UniversesAt([.. draws.Thetas.Where((_, draw) => draw % stride == 0)]))
        {
            Outlook outlook = outlooks.In(universe);
            for (int row = 0; row < surveys.Count; row++)
            {
                averages[row].Redshift.Add(outlook.PlaneOf(row).Redshifts);
                averages[row].Dm.Add(outlook.PlaneOf(row).TotalDms);
            }
        }

        BurstsSeen[] seen =
            [.. averages.Select(own => new BurstsSeen(own.Redshift.Result?.Summary(level), own.Dm.Result?.Summary(level)))];
        string[] Cells(BurstsSeen own, int row) =>
            [
                surveys[row].Name,
                (own.Redshift?.Median).Show(),
                (own.Redshift?.Interval).Show(2),
                (own.Dm?.Median).Show(),
                (own.Dm?.Interval).Show(2),
            ];
        var table = new DerivedTable(
            "The bursts that it would see",
            [
                "survey",
                "redshift\n(median)",
                $"{level.Percent()} of\nredshifts",
                "total DM\n(median)",
                $"{level.Percent()} of\nDMs",
            ],
            [.. seen.Take(MostRows).Select(Cells)],
            "DMs are in pc cm⁻³, and include the Milky Way's."
        );
        return [.. seen.Select((own, row) => new DerivedResult(own) { Row = row, Table = row == 0 ? table : null })];
    }
}
