namespace FrbBayes.Files.Tests;

/// <summary>A saved fit opens as the data, priors and draws that made it, or not at all.</summary>
public sealed class SavedFitTests : IDisposable
{
    private static readonly string Released = Path.Combine(Repository.Root, "tests", "saved-runs", "fit-1.0");
    private static readonly AnalysisSettings Quick = new() { Seed = 3, Chains = 2, Draws = 50, Warmup = 50, Level = 0.9 };
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("beams", "b = Normal(1.5, 1)")]
    [InlineData("incomplete", "overdispersed")]
    [InlineData("interferometers", "broken")]
    [InlineData("sky-and-spectrum", "latitude")]
    [InlineData("no-detections", "euclidean")]
    [InlineData("repeater-thresholds", "clustered")]
    [InlineData("repeater-moody", "overdispersed")]
    public void It_gives_the_same_fit_again(string name, string prior)
    {
        FitResult fit = Save(DataFiles.ReadWith(Repository.Case(name), new ReadOptions()), prior);
        var saved = SavedFit.Open(scratch["run"]);
        FitResult again = Analysis.Fit(saved.Data, saved.Priors, saved.Settings with { Sampler = PosteriorMethod.None });

        Assert.Equal(fit.Priors, again.Priors);
        Assert.Equal(fit.Inputs, again.Inputs);
        Assert.Equal((3, 0.9), (again.Seed, again.Level));
        Assert.Equal(fit.Mle.LogLikelihood, again.Mle.LogLikelihood, 1e-5);
        Assert.Equal(fit.Posterior!.Parameters.Keys, saved.Draws.Keys);
        Assert.All(saved.Draws, pair => Assert.Equal(fit.Posterior.Draws(pair.Key).ToArray(), pair.Value));
    }

    [Fact]
    public void It_keeps_the_selection_and_what_was_said_of_it()
    {
        var options = new ReadOptions { Exclude = ["Law 2015"], BelowThreshold = BelowThreshold.Drop, FluxError = 0.2 };
        Save(DataFiles.ReadWith(DataFiles.Lawrence2017, options), "default");
        var data = (Dataset)SavedFit.Open(scratch["run/summary.json"]).Data;
        Assert.Equal(new DataSummary(11, 13), data.Size);
        Assert.All(data.Surveys.SelectMany(survey => survey.Bursts), burst => Assert.Equal(0.2, burst.RelativeFluxError, 1e-12));
        Assert.Contains(data.Notes, note => note.Message.StartsWith("Dropped 2 bursts", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("as-fitted/bursts.csv", ",30", ",31", "recorded ln L")]
    [InlineData("as-fitted/priors.prior", "0.1, 5", "0.2, 5", "another prior for b")]
    [InlineData("as-fitted/record.json", "\"format\": 1", "\"format\": 2", "later FrbBayes")]
    [InlineData("summary.json", "\"level\"", "\"lev\"", "damaged")]
    [InlineData("draws.csv", "\n1,2,", "\n1,2,x", "not as the fit wrote it")]
    public void An_edited_one_is_refused(string file, string text, string edit, string complaint)
    {
        Save(DataFiles.Read(DataFiles.Lawrence2017), "default");
        scratch.Write($"run/{file}", File.ReadAllText(scratch[$"run/{file}"]).Replace(text, edit));
        Assert.Contains(complaint, Assert.Throws<InputException>(() => SavedFit.Open(scratch["run"]).Draws).Message);
    }

    [Fact]
    public void One_by_the_first_release_opens_with_its_own_data_only()
    {
        static string Refusal(Observations? data) => Assert.Throws<InputException>(() => SavedFit.Open(Released, data)).Message;
        Dataset data = DataFiles.Read(DataFiles.Lawrence2017);
        var saved = SavedFit.Open(Released, data.WithFluxError(0.2));

        Assert.Equal("Normal(1.2, 0.5)", $"{saved.Priors.ByName["b"]}");
        Assert.Equal((2, 200), (saved.Settings.Pivot, saved.Draws["b"].Length));
        Assert.Contains("--data", Refusal(null));
        Assert.Contains("hashes", Refusal(DataFiles.Read(Repository.Case("beams"))));
        Assert.Contains("in 11 surveys", Refusal(data.Exclude("Law 2015")));
        Assert.Contains("recorded ln L", Refusal(data));
    }

    private FitResult Save(Observations data, string prior)
    {
        FitResult fit = Analysis.Fit(data, PriorFiles.Read(prior), Quick);
        ResultFiles.Write(fit, scratch["run"]);
        return fit;
    }
}
