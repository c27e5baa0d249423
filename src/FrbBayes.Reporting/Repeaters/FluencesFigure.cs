using FrbBayes.Repeaters;
using FrbBayes.Reporting.Figures;

namespace FrbBayes.Reporting.Repeaters;

/// <summary>The fraction of a source's bursts above each fluence, fitted and observed.</summary>
internal static class FluencesFigure
{
    private const int Draws = 200;

    public static Figure? Of(AnalysisResult result, RepeatingSource data, FittedSource? fitted)
    {
        Recorded[] bursts =
        [
            .. from session in data.Sessions
            from burst in session.Bursts
            where burst.Flux is not null
            select new Recorded(burst.Flux!.Value, burst.IsLowerLimit, session.Name),
        ];
        if (bursts.Length == 0)
            return null;

        var ranks = new BrightnessRanks(bursts, data.Sessions.Select(session => session.Threshold).OfType<double>());
        string caption = $"The fraction of bursts recorded above each {data.Quantity}.";
        if (fitted is null || !data.HasThresholds)
        {
            Panel bare = ranks.NewPanel(result);
            ranks.AddData(bare);
            string reason = data.HasThresholds ? "" : " The sessions have no thresholds, so these were not fitted.";
            return Figure.Of("fluences", caption + reason, bare);
        }

        Session[] lowestFirst = [.. data.Sessions.Where(session => Measured(session) > 0).OrderBy(session => session.Threshold)];
        double[][] thetas = fitted.Posterior?.Thetas(Draws) ?? [fitted.Theta];
        double[][] curves = Array.ConvertAll(thetas, theta => SharesAbove(ranks.LogFluxes, lowestFirst, fitted.Model, theta));
        Interval[] envelope = ranks.Envelope(curves, result.Level);

        string level = result.Level.Percent();
        Panel panel = ranks.NewPanel(result, envelope);
        ranks.AddEnvelope(panel, $"{level} envelope", envelope, fitted.Look.Shaded);
        panel.Line(fitted.Label, ranks.Median(curves), fitted.Look);
        Session[] Named(string name) => Array.FindAll(lowestFirst, session => session.Name == name);
        ranks.AddData(panel, name => SharesAbove(ranks.LogFluxes, Named(name), fitted.Model, fitted.Theta));
        return Figure.Of(
            "fluences",
            $"{caption} The model gives each burst its own session's threshold. At each burst's height, the envelope holds the "
                + $"{data.Quantity} of that rank in {level} of samples of this size"
                + (fitted.Posterior is null ? "." : ", allowing for the uncertainty of the fit.")
                + " Ticks along the bottom are the thresholds."
                + (data.HasFluxErrors ? " The model is of the true values, and the data are as reported, with errors." : "")
                + ranks.LimitsNote,
            panel
        );
    }

    private static int Measured(Session session) => session.Bursts.Count(burst => burst.Flux is not null);

    // A burst seen above a threshold σ is above F with probability min(1, r(F) / r(σ)).
    private static double[] SharesAbove(double[] logFluxes, Session[] lowestFirst, SourceModel model, double[] theta)
    {
        int all = lowestFirst.Sum(Measured);
        int certain = all;
        double burstsOverRates = 0;
        int next = 0;
        var shares = new double[logFluxes.Length];
        for (int i = 0; i < shares.Length; i++)
        {
            double flux = Math.Exp(logFluxes[i]);
            for (; next < lowestFirst.Length && lowestFirst[next].Threshold < flux; next++)
            {
                Session session = lowestFirst[next];
                certain -= Measured(session);
                burstsOverRates += Measured(session) / Math.Exp(model.LogRateAbove(theta, session.Threshold!.Value));
            }

            shares[i] = (certain + burstsOverRates * Math.Exp(model.LogRateAbove(theta, flux))) / all;
        }

        return shares;
    }
}
