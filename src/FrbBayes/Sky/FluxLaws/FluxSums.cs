using FrbBayes.Modelling.FluxLaws;
using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>ln Σ weight · Λ(s), or the same of −dΛ/d ln s, over a measure moved along ln s by <paramref name="Shift"/>.</summary>
internal readonly record struct FluxSum(FluxMeasure Measure, double Shift, double LogFrequency, bool IsDensity);

/// <summary>
/// The cells and the product over bursts as sums over flux nodes, for any smooth flux law. Bursts that differ only in flux
/// are themselves reduced to a Gauss rule, so their number does not set the cost.
/// </summary>
internal sealed class FluxSums
{
    private readonly Dictionary<(GainPattern, Efficiency?, double LogFlux, double Error), FluxMeasure> measures = [];

    public FluxSums(Cells cells, IEnumerable<Detection> detections, Spectrum spectrum)
    {
        Cells = [.. Enumerable.Range(0, cells.Count).Select(cell => OfCell(cells[cell], spectrum.LogFrequency(cells[cell][0])))];

        var alike = new Dictionary<(FluxSum Sum, int Sign), List<Node>>();
        var uncertain = new List<Detection>();
        foreach (Detection detection in detections)
        {
            LogConstant += detection.Power * detection.LogConstant;
            if (detection.LogFluxError > 0)
                uncertain.Add(detection);
            else
                LogConstant += Add(detection, detection.Power);
        }

        IEnumerable<IEnumerable<Detection>> kinds = uncertain.GroupBy(burst =>
            (
                burst.Pattern,
                burst.Survey.Efficiency,
                burst.LogIncidentThreshold,
                burst.LogFluxError,
                spectrum.LogFrequency(burst.Survey)
            )
        );
        foreach (IEnumerable<Detection> kind in kinds)
        {
            foreach (Node node in Detection.CompressUncertain(kind))
                LogConstant += Add(kind.First() with { LogFluxOverThreshold = node.X }, node.Weight);
        }

        // Returns ln of the factor that it takes out of the sum.
        double Add(Detection detection, double power)
        {
            // A whole Gaussian beam is uniform in attenuation, so a density integrates over it to the rate Λ itself.
            bool isClosed = detection.IsMeasured && detection.Pattern == GaussianBeam.Whole;
            (FluxMeasure measure, double shift, double logScale) = Locate(
                isClosed ? detection with { Pattern = GainPattern.Point } : detection
            );
            var key = (
                new FluxSum(measure, 0, spectrum.LogFrequency(detection.Survey), detection.IsMeasured && !isClosed),
                Math.Sign(power)
            );
            if (!alike.TryGetValue(key, out List<Node>? shifts))
                alike[key] = shifts = [];
            shifts.Add(new Node(detection.LogIncidentThreshold + shift, Math.Abs(power)));
            return power * logScale;
        }

        Bursts =
        [
            .. alike.SelectMany(
                pair => GaussRule.Compress(pair.Value, x => (int)Math.Floor(x)),
                (pair, node) => (pair.Key.Sum with { Shift = node.X }, pair.Key.Sign * node.Weight)
            ),
        ];
    }

    public (FluxSum Sum, double LogWeight)[] Cells { get; }

    public (FluxSum Sum, double Power)[] Bursts { get; }

    public double LogConstant { get; }

    private (FluxSum, double) OfCell(IReadOnlyList<Survey> surveys, double logFrequency)
    {
        if (surveys is [var only])
        {
            return (
                new FluxSum(
                    Above(only.Beam.Pattern, only.Efficiency, double.NegativeInfinity),
                    Math.Log(only.Threshold),
                    logFrequency,
                    false
                ),
                only.LogExposure
            );
        }

        static Node[] Thresholds(IGrouping<Efficiency, Survey> rows) =>
            FluxMeasure.Pairs(
                GainPattern.Compress([.. rows.Select(row => new Node(Math.Log(row.Threshold), Math.Exp(row.LogExposure)))]),
                rows.Key.Thresholds
            );
        (IEnumerable<Node>, GainPattern)[] beams =
        [
            .. surveys
                .GroupBy(survey => survey.Beam.Pattern)
                .Select(rows => (rows.GroupBy(survey => survey.Efficiency).SelectMany(Thresholds).ToArray(), rows.Key)),
        ];
        return (new FluxSum(FluxMeasure.Of(beams), 0, logFrequency, false), 0);
    }

    // A detection's measure, where it starts above the threshold σ, and ln of a factor taken out of its weights.
    private (FluxMeasure, double Shift, double LogScale) Locate(Detection detection)
    {
        GainPattern pattern = detection.Pattern;
        Efficiency efficiency = detection.Survey.Efficiency;
        double logFlux = detection.LogFluxOverThreshold;
        double error = detection.LogFluxError;
        Node[] thresholds = efficiency.Thresholds;
        double logTotal = Math.Log(thresholds.Sum(node => node.Weight));
        if (!detection.IsMeasured)
            return logFlux >= thresholds[^1].X ? (At(pattern), logFlux, logTotal) : (Above(pattern, efficiency, logFlux), 0, 0);
        if (error == 0)
            return (At(pattern), logFlux, 0);

        // Far above every threshold, the error's measure is the same for all bursts.
        if (logFlux - error * FluxErrors.Reach(error) > thresholds[^1].X)
        {
            return (
                Measure((pattern, null, 0, error), () => FluxErrors.TrueFluxes([new Node(double.NegativeInfinity, 1)], 0, error)),
                logFlux,
                logTotal
            );
        }

        double logScale = FluxErrors.LogScale(thresholds[0].X, logFlux, error);
        return (
            Measure((pattern, efficiency, logFlux, error), () => FluxErrors.TrueFluxes(thresholds, logFlux, error, logScale)),
            0,
            logScale
        );
    }

    private FluxMeasure At(GainPattern pattern) => Measure((pattern, null, 0, 0), () => [new Node(0, 1)]);

    private FluxMeasure Above(GainPattern pattern, Efficiency efficiency, double logFlux) =>
        Measure((pattern, efficiency, logFlux, 0), () =>
            efficiency.Thresholds.Select(node => node with { X = Math.Max(node.X, logFlux) })
        );

    private FluxMeasure Measure((GainPattern Pattern, Efficiency?, double, double) key, Func<IEnumerable<Node>> recorded) =>
        measures.TryGetValue(key, out FluxMeasure? known)
            ? known
            : measures[key] = FluxMeasure.Of((recorded().ToArray(), key.Pattern));
}
