using System.Net;
using System.Text;
using System.Xml.Linq;
using FrbBayes.Files;
using FrbBayes.Inference.Fitting;
using FrbBayes.Reporting;
using FrbBayes.Reporting.Drawing;
using FrbBayes.Reporting.Figures;
using FrbBayes.Reporting.Sky;
using FrbBayes.Sky;

namespace FrbBayes.Cli.Tests;

public class ReportTests
{
    private static readonly Dataset Paper = DataFiles.Read("lawrence2017");

    [Fact]
    public void Every_figure_has_a_small_vector_pdf_whose_bytes_do_not_depend_on_the_threads()
    {
        IReadOnlyDictionary<string, byte[]> one = Report.Render(Fit(new() { Threads = 1 }));
        IReadOnlyDictionary<string, byte[]> many = Report.Render(Fit(new() { Threads = 5 }));
        Assert.All(one, file => Assert.Equal(file.Value, many[file.Key]));
        foreach (string name in (string[])["corner", "intervals", "rate", "survival", "traces"])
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
    public void The_rate_figure_names_every_survey()
    {
        byte[] svg = Report.Render(Fit(new() { Sampler = PosteriorMethod.None }))["figures/rate.svg"];
        string[] texts = [.. XDocument.Load(new MemoryStream(svg)).Descendants().Select(element => element.Value.Trim())];
        Assert.All(Paper.Surveys, survey => Assert.Contains(survey.Name, texts));
    }

    [Fact]
    public void A_surveys_own_rate_has_garwoods_interval()
    {
        FitResult fit = Fit(new() { Sampler = PosteriorMethod.None });
        SurveyRate[] rates = new RateCurves(new SkyFit(fit, (SkyModel)fit.Model)).Surveys;
        double skyDays = 36224.5 / 24 * Math.PI * Math.Pow(7.0 / 60, 2) / 41252.961;
        Assert.Equal(0.56, rates[11].Flux, 1e-12);
        Close.Relative(4.795389 / skyDays, rates[11].Interval.Low, 1e-6);
        Close.Relative(18.390356 / skyDays, rates[11].Interval.High, 1e-6);
    }

    [Fact]
    public void The_drawn_density_has_the_quantiles_that_quadrature_gives()
    {
        FitResult fit = Fit(new() { Sampler = PosteriorMethod.Exact }, "overdispersed", "b = Normal(1.5, 0.3)");
        var shape = new PosteriorShape(fit.Posterior!.Source);
        Assert.True(shape.IsExact);
        foreach (Parameter parameter in fit.Model.Parameters.Free)
        {
            // The trapezoid rule, up to each end of the interval. The grid leaves out up to a thousandth in each tail.
            Curve curve = shape.Density(parameter);
            double Below(double value) =>
                Enumerable.Range(1, curve.Xs.Length - 1).Sum(i =>
                    Math.Max(parameter.Working(Math.Min(curve.Xs[i], value)) - parameter.Working(curve.Xs[i - 1]), 0)
                    * (curve.Ys[i] + curve.Ys[i - 1]) / 2
                );
            Interval interval = fit.Posterior.Parameters[parameter.Name].Interval;
            Assert.InRange(Below(interval.Low), 0.023, 0.027);
            Assert.InRange(Below(interval.High), 0.973, 0.977);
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
        string methods = Between(Html(fit), "<section id=\"methods\">", "</section>");
        string[] expected =
        [
            "15 bursts in 12 surveys",
            "negative binomial",
            "kept 2 bursts recorded below",
            $"{fit.Priors["scatter"]} for scatter",
            "b fixed at 1.5",
            "Metropolis sampler (Haario et al. 2001), in 3 chains of 20,000 draws",
            "90% credible",
            @"90\% credible",
            $"FrbBayes {fit.Version} with seed 1",
            "AJ, 154, 117",
        ];
        Assert.All(expected, text => Assert.Contains(text, methods));
        Assert.All((string[])["Hoffman", "diverged", "FAILED", "Pompe"], text => Assert.DoesNotContain(text, methods));

        string likelihoodOnly = Between(Html(Fit(new() { Sampler = PosteriorMethod.None })), "<p class=\"methods\">", "</p>");
        Assert.Contains("profile-likelihood", likelihoodOnly);
        Assert.DoesNotContain("prior", likelihoodOnly);
    }

    [Fact]
    public void The_methods_say_how_several_modes_were_found_and_sampled()
    {
        FitResult fit = Fit(new() { Draws = 300 }, "broken");
        Assert.True(fit.Posterior!.Source.Peaks.Count > 1);
        string methods = Between(Html(fit), "<section id=\"methods\">", "</section>");
        string[] expected = ["multi-start search", "jump between them (Pompe et al. 2020)", "Annals of Statistics, 48, 2930"];
        Assert.All(expected, text => Assert.Contains(text, methods));
    }

    [Fact]
    public void Without_a_maximum_the_rate_figure_follows_the_posterior_median()
    {
        FitResult fit = Fit(new() { Draws = 1000 }, "broken");
        Assert.False(fit.Maximum.IsComplete);
        var curves = new RateCurves(new SkyFit(fit, (SkyModel)fit.Model));
        Assert.All(curves.Surveys, survey => Assert.True(survey.Expected > 0));

        // At the pivot the rate is a.
        int next = Array.FindIndex(curves.Fluxes, flux => flux > 1);
        Assert.InRange(fit.Posterior!.Parameters["a"].Median, curves.Median![next], curves.Median[next - 1]);
    }

    [Fact]
    public void A_short_axis_has_at_least_two_numbers()
    {
        for (double low = 1; low < 2; low += 0.03)
        {
            for (double width = 0.1; width < 1.5; width *= 1.1)
                Assert.InRange(Ticks.Of(new Axis("b", low, low + width), room: 3).Count(tick => tick.Label is not null), 2, 7);
        }
    }

    private static FitResult Fit(AnalysisSettings settings, params string[] priors) =>
        Analysis.Fit(Paper, PriorFiles.Read(priors), settings with { Seed = 1 });

    private static string Html(AnalysisResult result) =>
        WebUtility.HtmlDecode(Encoding.UTF8.GetString(Report.Render(result)["report.html"]));

    private static string Between(string text, string start, string end) => text.Split(start)[1].Split(end)[0];
}
