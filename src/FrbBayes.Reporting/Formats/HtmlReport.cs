using System.Text.Encodings.Web;
using System.Text.Unicode;
using Fluid;
using FrbBayes.Reporting.Pages;

namespace FrbBayes.Reporting.Formats;

/// <summary>One HTML file with everything in it: no script, and nothing to fetch. The template escapes every value.</summary>
internal static class HtmlReport
{
    private const int MostSurveys = 100;

    public static string Render(
        Page page,
        AnalysisResult result,
        IEnumerable<(Figure Figure, byte[] Png)> figures,
        string? command
    )
    {
        TextTable priors = new(
            "Priors",
            ["model", "parameter", "prior"],
            [
                .. page.Priors.SelectMany(model =>
                    model.Priors.Select((prior, i) => new[] { i == 0 ? model.Model : "", prior.Key, prior.Value })
                ),
            ]
        );
        TextTable inputs = new(
            "Input files",
            ["file", "SHA-256"],
            [.. result.Inputs.Select(input => new[] { input.Name, input.Sha256 })]
        );
        priors = priors with { NameColumns = 0 };
        priors = priors.WithoutEmptyColumns() with { NameColumns = 3 };

        var context = new TemplateContext();
        context.SetValue("title", page.Title);
        context.SetValue("answer", page.Answer.Select(VisibleText.Visible).ToArray());
        context.SetValue(
            "warnings",
            result.Warnings.Select(warning => Fields(("code", warning.Code), ("message", warning.Message.Visible()))).ToArray()
        );
        context.SetValue("results", page.Tables.Select(Fields).ToArray());
        context.SetValue(
            "figures",
            figures
                .Select(pair =>
                    Fields(
                        ("name", pair.Figure.Name),
                        ("caption", pair.Figure.Caption),
                        ("width", (int)(1.35 * pair.Figure.Width)),
                        ("png", Convert.ToBase64String(pair.Png))
                    )
                )
                .ToArray()
        );
        context.SetValue(
            "inputs",
            new[] { Surveys(result.Study.Data), priors, inputs with { NameColumns = 2 } }
                .Where(table => table.Rows.Count > 0)
                .Select(Fields)
                .ToArray()
        );
        context.SetValue("version", result.Version);
        context.SetValue("seed", $"{result.Seed}");
        context.SetValue("command", command?.Visible() ?? "");

        using var template = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.liquid")!);
        return new FluidParser().Parse(template.ReadToEnd()).Render(context, HtmlEncoder.Create(UnicodeRanges.All));
    }

    private static TextTable Surveys(Dataset data) =>
        new(
            "Surveys",
            [
                "survey",
                "beam",
                "FWHM (arcmin)",
                "time (h)",
                "beams",
                $"threshold ({data.UnitLabel})",
                "bursts",
                $"{data.Quantity} ({data.UnitLabel})",
            ],
            [
                .. data
                    .Surveys.Take(MostSurveys)
                    .Select(survey =>
                        new[]
                        {
                            survey.Name,
                            survey.Beam.Label,
                            (survey.Beam as RadialBeam)?.FwhmArcmin?.Plain() ?? "",
                            survey.TimeHours?.Plain() ?? "unknown",
                            survey.Beams.Plain(),
                            survey.Threshold.Plain(),
                            $"{survey.BurstCount}",
                            Prose.List(survey.Bursts.Select(burst => (burst.IsLowerLimit ? ">" : "") + burst.Flux.Plain()), 4),
                        }
                    ),
            ],
            data.Surveys.Count > MostSurveys
                ? [$"These are the first {MostSurveys} of {data.Surveys.Count.Grouped()}."]
                : []
        )
        {
            NameColumns = 2,
        };

    private static Dictionary<string, object> Fields(TextTable table) =>
        Fields(
            ("caption", table.Caption.Visible()),
            ("names", table.NameColumns),
            ("headers", Array.ConvertAll(table.Headers, header => header.Replace('\n', ' '))),
            ("rows", table.Rows.Select(row => Array.ConvertAll(row, VisibleText.Visible)).ToArray()),
            ("notes", table.Notes.Select(VisibleText.Visible).ToArray())
        );

    private static Dictionary<string, object> Fields(params (string Name, object Value)[] fields) => fields.ToDictionary();
}
