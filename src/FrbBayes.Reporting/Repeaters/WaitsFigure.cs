using FrbBayes.Reporting.Figures;
using MathNet.Numerics;

namespace FrbBayes.Reporting.Repeaters;

/// <summary>The waits between bursts, against the fitted model as the sessions' lengths censor it.</summary>
internal sealed class WaitsFigure
{
    // The model is summed over this many steps in each bin, so that its curves are smooth.
    private const int StepsInBin = 4;

    // The interval on a bin is the usual one of a histogram.
    private const double OneSigma = 0.6827;

    private readonly FittedSource fitted;
    private readonly double[] waits;
    private readonly double decadesInBin;
    private readonly int bins;

    // In seconds. Every so many is the edge of a bin.
    private readonly double[] steps;

    private WaitsFigure(FittedSource fitted, double[] shortestFirst)
    {
        this.fitted = fitted;
        waits = shortestFirst;
        decadesInBin = waits.Length < 300 ? 1.0 / 3 : 0.2;
        double first = decadesInBin * (Math.Floor(Math.Log10(waits[0]) / decadesInBin) - 2);
        double longest = Math.Max(fitted.Model.Data.Sessions.Max(session => session.DurationSeconds), waits[^1]);
        bins = (int)Math.Ceiling((Math.Log10(longest) - first) / decadesInBin + 1e-9);
        steps = new double[StepsInBin * bins + 1];
        for (int i = 0; i < steps.Length; i++)
            steps[i] = double.Exp10(first + i * decadesInBin / StepsInBin);
    }

    public static Figure? Of(FittedSource? fitted, double level)
    {
        IEnumerable<Session> listed = fitted?.Model.Data.Sessions.Where(session => session.UnlistedBursts == 0) ?? [];
        IEnumerable<double> days = listed.SelectMany(session => session.WaitsInDays);
        double[] seconds = [.. days.Where(wait => wait > 0).Select(wait => wait * Session.SecondsPerDay)];
        Array.Sort(seconds);
        return seconds.Length > 0 ? new WaitsFigure(fitted!, seconds).Build(level) : null;
    }

    // The least count whose binomial distribution function reaches the probability.
    private static int BinomialQuantile(int trials, double chance, double probability)
    {
        int below = -1;
        int above = trials;
        while (above - below > 1)
        {
            int count = (below + above) / 2;
            if (SpecialFunctions.BetaRegularized(trials - count, count + 1, 1 - chance) < probability)
                below = count;
            else
                above = count;
        }

        return above;
    }

    private Figure Build(double level)
    {
        bool isClustered = fitted.Model.Terms.Shape is not null;
        string name = isClustered ? $"Weibull, k = {fitted.Shape.Show(2)}" : "Poisson";
        List<Prediction> predictions = [new(name, ExpectedBelow(fitted.Shape), fitted.Look)];
        if (isClustered)
            predictions.Insert(0, new("Poisson", ExpectedBelow(shape: 1), Style.Reference.Dotted));

        string basis = fitted.IsGivenCounts ? "given each session's count" : $"at the {fitted.Label}";
        var x = new Axis("Wait", steps[0], steps[^1], Scale.Log) { Unit = "s" };
        return Figure.Of(
            "waits",
            $"The waits between bursts of one session, against the model {basis}. The model allows for each "
                + "session's length, which cuts off long waits. Above, counts with Poisson 68% intervals. Below, the same waits "
                + $"without bins; at each wait the band holds the fraction in {level.Percent()} of samples of this size."
                + (isClustered ? " The Poisson curves have the same mean rate." : ""),
            Histogram(x.Unlabelled(), predictions),
            Cumulative(x, predictions, level)
        );
    }

    // The number of waits that should be shorter than each step, counted from a wait of next to nothing.
    private double[] ExpectedBelow(double shape)
    {
        double[] counts = fitted.ExpectedWaits([1e-200, .. steps.Select(seconds => seconds / Session.SecondsPerDay)], shape);
        for (int i = 1; i < counts.Length; i++)
            counts[i] += counts[i - 1];
        return counts;
    }

    private Panel Histogram(Axis x, List<Prediction> predictions)
    {
        var counts = new int[bins];
        foreach (double wait in waits)
            counts[Math.Min((int)(Math.Log10(wait / steps[0]) / decadesInBin), bins - 1)]++;
        var seen = new Datum[bins];
        for (int bin = 0; bin < bins; bin++)
        {
            double middle = steps[StepsInBin * bin + StepsInBin / 2];
            seen[bin] = new Datum(middle, counts[bin]) { YRange = PoissonPoints.Garwood(counts[bin], OneSigma) };
        }

        // At each wait, the count in a bin that is centred there.
        Curve InBin(Prediction prediction) =>
            new(
                steps[(StepsInBin / 2)..^(StepsInBin / 2)],
                [.. prediction.Below.Skip(StepsInBin).Select((below, i) => below - prediction.Below[i])]
            );
        List<Curve> curves = predictions.ConvertAll(InBin);
        double most = Math.Max(seen.Max(bin => bin.YRange!.Value.High), curves.Max(curve => curve.Ys.Max()));
        var panel = new Panel("histogram", x, new Axis("Waits in a bin", -0.04 * most, 1.06 * most) { IsWhole = true }, 115);
        for (int i = 0; i < curves.Count; i++)
            panel.Line(predictions[i].Name, curves[i], predictions[i].Look);
        panel.Points("observed", seen, Style.Observed with { MarkerSize = 3.5f });
        return panel;
    }

    private Panel Cumulative(Axis x, List<Prediction> predictions, double level)
    {
        int n = waits.Length;
        var panel = new Panel("cumulative", x, new Axis("Fraction shorter", -0.03, 1.03), 125);
        Interval Range(double share) => Interval.EqualTailed(p => (double)BinomialQuantile(n, share, p) / n, level);
        panel.Band($"{level.Percent()} of samples", steps, Array.ConvertAll(predictions[^1].Shares, Range), fitted.Look.Shaded);
        foreach (Prediction prediction in predictions)
            panel.Line(prediction.Name, new Curve(steps, prediction.Shares), prediction.Look);

        // Of very many waits, every so many draws the same line.
        int stride = 1 + n / 1000;
        List<double> edges = [steps[0]];
        List<double> shares = [0];
        for (int rank = (n - 1) % stride + 1; rank <= n; rank += stride)
        {
            edges.Add(waits[rank - 1]);
            shares.Add((double)rank / n);
        }

        Curve stairs = Curve.Steps([.. edges, steps[^1]], [.. shares]);
        panel.Line("observed", stairs, Style.Observed with { LineWidth = 1 });
        return panel;
    }

    /// <summary>How many waits a model expects to be shorter than each step.</summary>
    private sealed record Prediction(string Name, double[] Below, Look Look)
    {
        public double[] Shares => Array.ConvertAll(Below, count => count / Below[^1]);
    }
}
