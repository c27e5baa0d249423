using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using FrbBayes.Files;
using FrbBayes.Reporting;

namespace FrbBayes.Cli.Tests;

public partial class ReportTests
{
    private static readonly Dataset Paper = DataFiles.Read("lawrence2017");

    // Skia writes to the process's own standard error, which only another process can see.
    [Fact]
    public async Task Drawing_prints_nothing_of_its_own()
    {
        using var scratch = new Scratch();
        using var process = Tool.Start(scratch.Root, Tool.Words("fit lawrence2017 --flux-error 0.2 --sampler none --out fit"));
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        string errors = await process.StandardError.ReadToEndAsync();
        Assert.StartsWith("Fit to", await output);
        Assert.Matches(@"^Wrote .* beside it\.\s*$", errors);
    }

    [Fact]
    public void Every_figure_has_a_small_vector_pdf_whose_bytes_do_not_depend_on_the_threads()
    {
        IReadOnlyDictionary<string, byte[]> one = Report.Render(Fit(new() { Threads = 1 }));
        IReadOnlyDictionary<string, byte[]> many = Report.Render(Fit(new() { Threads = 5 }));
        Assert.All(one, file => Assert.Equal(file.Value, many[file.Key]));
        foreach (string name in (string[])["corner", "intervals", "rate", "rate-half-power", "surveys", "survival", "traces"])
        {
            string pdf = Encoding.Latin1.GetString(one[$"figures/{name}.pdf"]);
            Assert.StartsWith("%PDF-", pdf);
            Assert.Contains("/FontFile2", pdf);
            Assert.DoesNotContain("/Subtype /Image", pdf);
            Assert.DoesNotContain("Date", pdf[..500]);
            Assert.InRange(pdf.Length, 0, 150_000);
        }
    }

    [Fact]
    public void A_failed_run_says_so_above_the_answer_and_in_the_methods()
    {
        string html = Html(Fit(new() { Draws = 20 }));
        string header = Between(html, "<header", "</header>");
        string[] inOrder = ["Not converged", "The rate is", "warning grave", "below-threshold", "<table", "<img alt=\"corner\""];
        int[] places = Array.ConvertAll(inOrder, text => header.IndexOf(text, StringComparison.Ordinal));
        Assert.DoesNotContain(-1, places);
        Assert.Equal(places.Order(), places);
        Assert.Contains("FAILED ITS CONVERGENCE CHECKS", Between(html, "<p class=\"methods\">", "</p>"));
    }

    [Fact]
    public void The_methods_describe_the_run_that_was_made()
    {
        FitResult fit = Fit(new() { Sampler = PosteriorMethod.Metropolis, Chains = 3, Level = 0.9 }, "overdispersed", "b = 1.5");
        string methods = Methods(fit);
        string[] expected =
        [
            "15 bursts in 12 surveys",
            "negative binomial",
            "kept 2 bursts recorded below",
            $@"{fit.Priors["scatter"]} for $\sigma_{{\mathrm{{rate}}}}$",
            "a Gaussian with no outer edge (FWHM 4 to 150 arcmin)",
            "each recorded flux to be exact",
            "normal draws",
            "LogUniform(0.001, 10⁹)",
            "b fixed at 1.5",
            "Metropolis sampler (Haario et al. 2001), in 3 chains of 20,000 draws",
            "90% credible",
            @"90\% credible",
            $"FrbBayes {fit.Version} with seed 1",
            "AJ, 154, 117",
        ];
        Assert.All(expected, text => Assert.Contains(text, methods));
        string[] absent = ["Hoffman", "diverged", "FAILED", "Pompe", "pulse width", "`"];
        Assert.All(absent, text => Assert.DoesNotContain(text, methods));

        string likelihoodOnly = Between(Html(Fit(new() { Sampler = PosteriorMethod.None })), "<p class=\"methods\">", "</p>");
        Assert.Contains("profile-likelihood", likelihoodOnly);
        Assert.DoesNotContain("prior", likelihoodOnly);
    }

    [Theory]
    [InlineData("s_break = LogUniform(1e-4, 1e5)", true)]
    [InlineData("s_break = LogUniform(1e3, 1e5)", false)]
    public void The_methods_the_summary_and_the_warnings_agree_on_the_modes(string prior, bool hasSeveral)
    {
        // A wide prior lets the break lie above all the bursts or below them all, and either index then describes them.
        // These are the even quantiles of a power law, and enough to rule out a break among them.
        Burst[] bursts = [.. Enumerable.Range(0, 300).Select(i => new Burst(300 / (i + 0.5)))];
        var data = new Dataset([new Survey("A", 1e4, 1, Beam.TopHat(1)) { Bursts = bursts }]);
        FitResult fit = Analysis.Fit(data, PriorFiles.Read("broken", prior), new AnalysisSettings { Draws = 1500, Seed = 1 });
        string methods = Methods(fit);
        Assert.Equal(hasSeveral, fit.Posterior!.Modes.Count > 1);
        Assert.Equal(hasSeveral, fit.Warnings.Any(warning => warning.Code == "several-modes"));
        Assert.Equal(hasSeveral, methods.Contains($"We found {fit.Posterior.Modes.Count} separate modes"));
        Assert.Equal(fit.Posterior.Source.Chains.HaveJumps, methods.Contains("Pompe et al. 2020"));
    }

    [Fact]
    public void A_misfit_stands_beside_the_answer_and_notes_are_set_apart_from_doubts()
    {
        Observations source = DataFiles.ReadWith(DataFiles.SyntheticRepeater, new ReadOptions());
        var settings = new AnalysisSettings { Sampler = PosteriorMethod.None, Draws = 100, Seed = 1 };
        string header = Between(Html(Analysis.Fit(source, PriorFiles.Read(), settings)), "<header", "</header>");
        string[] inOrder =
        [
            "The rate is",
            "The model does not fit the data",
            "<p class=\"warning grave\"><code>misfit</code>",
            "<p class=\"note\"><code>unused-option</code>",
            "<table",
        ];
        int[] places = Array.ConvertAll(inOrder, text => header.IndexOf(text, StringComparison.Ordinal));
        Assert.DoesNotContain(-1, places);
        Assert.Equal(places.Order(), places);
        Assert.Contains("1 warning to read", header);
    }

    [Fact]
    public void The_methods_give_the_beams_the_width_and_the_errors_that_were_assumed()
    {
        using var scratch = new Scratch();
        scratch.Write("surveys.csv", "survey,time_hr,sensitivity_jy,fwhm_arcmin,beam\nA,900,0.3,14,airy\nB,900,0.3,30,gaussian");
        scratch.Write("bursts.csv", "survey,fluence_jyms\nA,3\nA,9\nB,4");
        Dataset data = DataFiles.Read(scratch.Root, widthMs: 2.5).WithFluxError(0.2);
        var settings = new AnalysisSettings { Sampler = PosteriorMethod.None, BootstrapDraws = 0, Seed = 1 };
        string methods = Methods(Analysis.Fit(data, PriorFiles.Read(), settings));
        string[] expected =
        [
            "an Airy pattern out to its first null (FWHM 14 arcmin) for 1 survey; a Gaussian",
            "fluences to fluxes with a pulse width of 2.5 ms.",
            "log-normal error of 20% in the flux of 3 bursts",
        ];
        Assert.All(expected, text => Assert.Contains(text, methods));
        Assert.DoesNotContain("bootstrap", methods);
    }

    [Fact]
    public void Tables_for_a_paper_have_symbols_where_the_terminal_has_code()
    {
        FitResult fit = Fit(new() { Draws = 100, Warmup = 100, RatesAt = [1e-6] }, "broken");
        string tex = Encoding.UTF8.GetString(Report.Render(fit)["results.tex"]);
        string[] symbols = ["{$a$} &", @"{$b_{\mathrm{bright}}$} &", @"$S_{\mathrm{break}}$:", "flux$^{-b}$", "{10$^{-6}$} &"];
        Assert.All(symbols, symbol => Assert.Contains(symbol, tex));
        Assert.All((string[])[@"\_", "textasciicircum", "E-"], code => Assert.DoesNotContain(code, tex));
    }

    [Fact]
    public void A_survey_named_like_a_parameter_keeps_its_name()
    {
        var data = new Dataset([Paper.Surveys[0] with { Name = "b" }, Paper.Surveys[11] with { Name = "1e5" }]);
        CheckResult check = Analysis.Check(data, PriorFiles.Read(), new AnalysisSettings { Seed = 1 });
        string tex = Encoding.UTF8.GetString(Report.Render(check)["results.tex"]);
        Assert.All((string[])["\n{b} &", "\n{1e5} &", @"{$b$} \\ {without}"], text => Assert.Contains(text, tex));
    }

    [Fact]
    public void Blue_is_always_the_posterior_and_vermilion_the_likelihood()
    {
        static string Pictures(AnalysisResult result) =>
            string.Concat(
                from file in Report.Render(result)
                where Path.GetExtension(file.Key) == ".svg"
                select Encoding.UTF8.GetString(file.Value)
            );
        const string Blue = "#0072B2";
        const string Vermilion = "#D55E00";
        string likelihoodOnly = Pictures(Fit(new() { Sampler = PosteriorMethod.None }));
        Assert.Equal((false, true), (likelihoodOnly.Contains(Blue), likelihoodOnly.Contains(Vermilion)));
        string posteriorOnly = Pictures(Analysis.Check(Paper, PriorFiles.Read(), new AnalysisSettings { Seed = 1 }));
        Assert.Equal((true, false), (posteriorOnly.Contains(Blue), posteriorOnly.Contains(Vermilion)));
    }

    private static FitResult Fit(AnalysisSettings settings, params string[] priors) =>
        Analysis.Fit(Paper, PriorFiles.Read(priors), settings with { Seed = 1 });

    private static string Html(AnalysisResult result) =>
        WebUtility.HtmlDecode(Encoding.UTF8.GetString(Report.Render(result)["report.html"]));

    private static string Methods(AnalysisResult result) =>
        Tag().Replace(Between(Html(result), "<section id=\"methods\">", "</section>"), "");

    [GeneratedRegex("</?(i|sub|sup)>")]
    private static partial Regex Tag();

    private static string Between(string text, string start, string end) => text.Split(start)[1].Split(end)[0];
}
