using MathNet.Numerics;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>The product over bursts under a power law, as Count · ln a + Table(b) + α b · SumLogFrequency.</summary>
internal sealed class PowerLawBursts
{
    private readonly Dictionary<GainPattern, double> patterns = [];
    private readonly List<(ExponentialSum Thresholds, double Power)> limits = [];
    private readonly List<(Node[] Thresholds, double LogFlux, double Error, double Power)> uncertain = [];
    private readonly double constant;
    private readonly double measured;
    private readonly double sumLogFlux;
    private readonly double sumSquaredErrors;

    public PowerLawBursts(IEnumerable<Detection> detections, double logPivot, Spectrum spectrum)
    {
        var limitPowers = new Dictionary<(Efficiency Efficiency, double LogFlux), double>();
        var withErrors = new List<Detection>();
        foreach (Detection detection in detections)
        {
            int power = detection.Power;
            Efficiency efficiency = detection.Survey.Efficiency;
            double logFlux = detection.LogFluxOverThreshold;
            Count += power;
            SumLogFrequency += power * spectrum.LogFrequency(detection.Survey);
            constant += power * detection.LogConstant;
            patterns[detection.Pattern] = patterns.GetValueOrDefault(detection.Pattern) + power;
            sumLogFlux += power * (detection.LogIncidentThreshold - logPivot);
            if (detection.IsMeasured)
            {
                measured = measured + 1;
                sumLogFlux = sumLogFlux + logFlux;
                sumSquaredErrors += detection.LogFluxError * detection.LogFluxError;
                if (detection.LogFluxError > 0)
                    withErrors.Add(detection);
            }
            else if (efficiency == Efficiency.Constant)
            {
                sumLogFlux += power * Math.Max(logFlux, 0);
            }
            else
            {
                limitPowers[(efficiency, logFlux)] = limitPowers.GetValueOrDefault((efficiency, logFlux)) + power;
            }
        }

        foreach (((Efficiency efficiency, double logFlux), double power) in limitPowers)
        {
            limits.Add(
                (
                    new ExponentialSum([.. efficiency.Thresholds.Select(node => node with { X = Math.Max(node.X, logFlux) })]),
                    power
                )
            );
        }

        foreach (
            IGrouping<(Efficiency Efficiency, double Error), Detection> kind in withErrors.GroupBy(burst =>
                (burst.Survey.Efficiency, burst.LogFluxError)
            )
        )
        {
            foreach (Node node in Detection.CompressUncertain(kind))
                uncertain.Add((kind.Key.Efficiency.Thresholds, node.X, kind.Key.Error, node.Weight));
        }

        Table = new IndexTable(Direct);
    }

    /// <summary>The bursts of surveys with a known time; the others' factors of a cancel.</summary>
    public double Count { get; }

    public double SumLogFrequency { get; }

    public IndexTable Table { get; }

    private Jet Direct(double b)
    {
        var sum = new Jet(
            constant + measured * Math.Log(b) - b * sumLogFlux + b * b * sumSquaredErrors / 2,
            measured / b - sumLogFlux + b * sumSquaredErrors,
            sumSquaredErrors - measured / (b * b)
        );
        foreach ((GainPattern pattern, double power) in patterns)
            sum += power * pattern.LogArea(b);
        foreach ((ExponentialSum thresholds, double power) in limits)
            sum += power * thresholds.Log(b);

        // The chance that the true flux cleared a threshold: Σ weight · Φ(ln(s / threshold) / τ − bτ).
        foreach ((Node[] thresholds, double logFlux, double error, double power) in uncertain)
        {
            Jet cleared = Jet.LogOfZero;
            foreach (Node threshold in thresholds)
            {
                Jet phi = LogNormalCdf((logFlux - threshold.X) / error - b * error);
                double logWeight = threshold.Weight == 1 ? 0 : Math.Log(threshold.Weight);
                cleared = Jet.LogAdd(cleared, new Jet(logWeight + phi.Value, -error * phi.Slope, error * error * phi.Curvature));
            }

            sum += power * cleared;
        }

        return sum;
    }

    private static Jet LogNormalCdf(double z)
    {
        if (z > 9)
            return default;

        double logDensity = -z * z / 2 - Constants.LogSqrt2Pi;
        double hazard;
        if (z > -30)
        {
            hazard = Math.Exp(logDensity) / (SpecialFunctions.Erfc(-z / Constants.Sqrt2) / 2);
        }
        else
        {
            // Laplace's continued fraction, where Φ itself would underflow.
            hazard = -z;
            for (int k = 8; k > 0; k--)
                hazard = k / hazard - z;
        }

        return new Jet(logDensity - Math.Log(hazard), hazard, -hazard * (z + hazard));
    }
}
