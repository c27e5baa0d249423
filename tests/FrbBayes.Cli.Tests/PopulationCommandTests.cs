using System.Text.Json;
using FrbBayes.Files;

namespace FrbBayes.Cli.Tests;

/// <summary>The population through the commands. All but its rate is fixed, which makes them quick.</summary>
public sealed class PopulationCommandTests : IDisposable
{
    private static readonly string[] Priors =
        ["population", "gamma=-1.1", "log_e_max=41.6", "evolution=1", "host_mean=2.1", "host_sd=0.5"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_saved_fit_gives_a_new_burst_the_redshift_that_it_gives_its_own()
    {
        JsonElement own = Run("fit synthetic-population --seed 1 --out fit --json", Priors).Json.GetProperty("redshifts")[0];
        Burst burst = DataFiles.Read(DataFiles.SyntheticPopulation).Surveys[0].Bursts.First(burst => burst.Redshift is null);
        scratch.Write("new.csv", FormattableString.Invariant($"survey,fluence_jyms,dm\nWide,{burst.Flux},{burst.Dm}"));
        string[] ways =
        [
            FormattableString.Invariant($"--survey wide --dm {burst.Dm} --fluence-jyms {burst.Flux}"),
            "--bursts new.csv",
            "synthetic-population",
        ];
        Assert.All(ways, way =>
        {
            JsonElement found = Run($"redshift fit {way} --json").Json.GetProperty("redshifts")[0];
            Assert.Equal(own.GetProperty("median").GetDouble(), found.GetProperty("median").GetDouble(), 1e-6);
        });

        Assert.Contains("Its redshift is", Run("redshift fit --survey Deep --dm 900").Succeeded().Output);
        Assert.Contains("Wide, Deep and Complete", Run("redshift fit --dm 900").Errors);
        Assert.Contains("no extragalactic DM", Run("redshift fit --survey Deep --dm 100").Errors);
        Assert.Contains("detects nothing below", Run("redshift fit --survey Wide --dm 900 --fluence-jyms 1").Errors);
        Assert.Contains("one of the two", Run("redshift fit --bursts new.csv --dm 900").Errors);
    }

    [Fact]
    public void A_fit_of_the_sky_has_no_redshifts_to_give()
    {
        Run("fit lawrence2017 --draws 100 --out sky").Succeeded();
        Assert.Contains("--prior population", Run("redshift sky --dm 500").Errors);
    }

    [Theory]
    [InlineData("check synthetic-population", "The DMs are consistent")]
    [InlineData("compare synthetic-population default overdispersed", "overdispersed")]
    [InlineData("calibrate synthetic-population --replicates 4", "volume_rate")]
    public void Each_command_serves_it(string command, string said) =>
        Assert.Contains(said, Run($"{command} --seed 1", Priors).Succeeded().Output);

    [Fact]
    public void A_bad_dm_stops_the_population_and_not_the_sky()
    {
        scratch.Write("data/surveys.csv", "survey,time_hr,sensitivity_jyms,fwhm_arcmin,freq_mhz,dm_mw\nA,1000,1,30,1400,40");
        scratch.Write("data/bursts.csv", "survey,fluence_jyms,dm\nA,2,300\nA,3,high");
        Run("fit data --sampler none").Succeeded();
        Assert.Contains("line 3", Run("fit data --sampler none", Priors).Errors);
    }

    [Fact]
    public void Its_figures_hold_the_bursts_that_they_say()
    {
        var settings = new AnalysisSettings { Seed = 1, Sampler = PosteriorMethod.Exact };
        Dataset surveys = DataFiles.Read(DataFiles.SyntheticPopulation);
        PriorSet busy = PriorFiles.Read([.. Priors, "volume_rate=1e6"]);
        var data = (Dataset)Analysis.Simulate(surveys, busy, settings).Observations;
        FitResult fit = Analysis.Fit(data, PriorFiles.Read(Priors), settings);
        var figures = new FigureNumbers(fit);

        FigureRow[] bursts = figures.Of("redshift-dm", "with a redshift", "Wide");
        FigureRow[] loop = figures.Of("redshift-dm", "half of them", "Wide");
        bool IsInside(FigureRow burst) =>
            loop.Zip([.. loop[1..], loop[0]])
                .Where(side => side.First.Y > burst.Y != side.Second.Y > burst.Y)
                .Count(side => burst.X < Crossing(side.First, side.Second, burst.Y)) % 2 == 1;
        Assert.Equal(0.5, bursts.Average(burst => IsInside(burst) ? 1 : 0), 2 / Math.Sqrt(bursts.Length));

        // A survey that is complete in fluence, with no limit on DM, sees the whole of p(DM | z).
        FigureRow[] median = figures.Of("macquart", "median");
        FigureRow[] near =
            [.. figures.Of("macquart", "bursts with a redshift").Where(b => b.Label.Contains("Complete") && b.X < 0.2)];
        double above = near.Average(burst => burst.Y > median.MinBy(row => Math.Abs(row.X - burst.X))!.Y ? 1 : 0);
        Assert.Equal(0.5, above, 2 / Math.Sqrt(near.Length));

        FigureRow[] rates = figures.Of("energies", "posterior median");
        FigureRow reference = rates.MinBy(row => Math.Abs(Math.Log(row.X / 1e39)))!;
        Close.Relative(fit.Posterior!.Parameters["volume_rate"].Median * Math.Pow(reference.X / 1e39, -1.1), reference.Y, 0.01);
    }

    private static double Crossing(FigureRow from, FigureRow to, double y) =>
        double.Lerp(from.X, to.X, (y - from.Y) / (to.Y - from.Y));

    private Tool Run(string command, params string[] priors) =>
        Tool.RunIn(scratch.Root, [.. Tool.Words(command), .. priors.SelectMany(prior => (string[])["--prior", prior])]);
}
