using System.Numerics;
using System.Runtime.CompilerServices;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>
/// The mean, over a group's gamma multiplier m, of the part of its Weibull likelihood that m changes:
/// m^(sessions + k waits) exp(−H m^k) ∏ Q(1/k, (m cΔ)^k). It is the trapezoid rule in u = ln m, outwards from the peak, and is
/// good to about 10⁻⁹.
/// </summary>
internal readonly ref struct MultiplierAverage
{
    // A step is short beside the peak's width, and beside the cliffs in which e^−αm and exp(−H m^k) end. These are its squares.
    private const double StepInWidths = 0.5;
    private const double StepInCliffs = 0.2;

    // A recorded distribution has steps this much shorter, so that it can be drawn from as a histogram.
    private const double Refinement = 3;

    private const double NegligibleWeight = 1e-12;
    private const double NegligibleLoss = 1e-9;
    private const int MostNodesEachSide = 4000;
    private const int MostNewtonSteps = 50;

    private readonly WeibullLaw law;
    private readonly double k;
    private readonly double alpha;
    private readonly double power;
    private readonly double waits;
    private readonly double logHazard;
    private readonly ReadOnlySpan<double> logLengths;

    /// <param name="law">It has a scatter.</param>
    /// <param name="busy">The group's sessions with bursts.</param>
    /// <param name="waits">The waits in those.</param>
    /// <param name="logHazard">ln H, of their hazard at m = 1.</param>
    /// <param name="logLengths">ln(cΔ) of each of its empty sessions.</param>
    public MultiplierAverage(WeibullLaw law, int busy, double waits, double logHazard, ReadOnlySpan<double> logLengths)
    {
        this.law = law;
        this.waits = waits;
        this.logHazard = logHazard;
        this.logLengths = logLengths;
        k = law.Shape;
        alpha = law.Scatter!.Alpha;
        power = busy + k * waits;
    }

    /// <summary>ln of the mean, with its slopes at a fixed H.</summary>
    /// <param name="byLogLength">Takes the slope in each empty session's ln(cΔ).</param>
    /// <param name="room">A vector for each of those.</param>
    /// <param name="meanHazard">The weighted mean of H m^k, which is minus the slope in ln H.</param>
    /// <param name="nodes">If given, takes evenly spaced values of u with their weights.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public GroupTerm Integrate(Span<double> byLogLength, Span<double> room, out double meanHazard, List<Node>? nodes = null)
    {
        (double peak, double curvature) = Peak();
        double step = 1 / Math.Sqrt(curvature / StepInWidths + Math.Max(k * k, 1) / StepInCliffs);
        step /= nodes is null ? 1 : Refinement;
        Span<Vector<double>> slopes = room.Vectors()[..logLengths.Length];
        byLogLength.Clear();

        int lanes = Vector<double>.Count;
        double logTop = double.NaN;
        Vector<double> total = default;
        Vector<double> timesHazard = default;
        Vector<double> timesExcess = default;
        Vector<double> timesShapeSlope = default;
        var last = new Node(peak, 0);
        for (int side = 1; side >= -1; side -= 2)
        {
            for (int first = side > 0 ? 0 : 1; first < MostNodesEachSide; first += lanes)
            {
                Vector<double> u = new Vector<double>(peak) + side * step * (Vector<double>.Indices + new Vector<double>(first));
                Integrand at = At(u, slopes);
                logTop = first == 0 ? at.Log[0] : logTop;
                Vector<double> weight = Exp(at.Log - new Vector<double>(logTop));
                total += weight;
                timesHazard += weight * at.Hazard;
                timesExcess += weight * at.Excess;
                timesShapeSlope += weight * at.ByShape;
                for (int i = 0; i < slopes.Length; i++)
                    byLogLength[i] += Vector.Dot(weight, slopes[i]);
                for (int lane = 0; nodes is not null && lane < lanes; lane++)
                    nodes.Add(new Node(u[lane], weight[lane]));

                last = new Node(u[lanes - 1], weight[lanes - 1]);
                if (!(last.Weight > NegligibleWeight) || (side < 0 && at.Loss[lanes - 1] < NegligibleLoss && nodes is null))
                    break;
            }
        }

        // Far to the left only e^((α + power) u) is left, and the other nodes are a geometric series.
        double fall = 1 - Math.Exp(-(alpha + power) * step);
        double tail = last.Weight * (1 - fall) / fall;
        double tailMean = last.X - step / fall;
        double sum = Vector.Sum(total) + tail;
        meanHazard = Vector.Sum(timesHazard) / sum;
        for (int i = 0; i < byLogLength.Length; i++)
            byLogLength[i] *= k / sum;
        return new GroupTerm(
            law.Scatter!.LogConstant + logTop + Math.Log(sum * step),
            (Vector.Sum(timesShapeSlope) + tail * waits * tailMean) / sum,
            law.Scatter.Slope((Vector.Sum(timesExcess) + tail * (Math.Exp(tailMean) - 1 - tailMean)) / sum)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Exp(Vector<double> x) => Inlined.Exp(Vector.ClampNative(x, new(-700.0), new(300.0)));

    // Also writes each empty session's slope in ln X.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Integrand At(Vector<double> u, Span<Vector<double>> slopes)
    {
        Vector<double> m = Exp(u);
        Vector<double> hazard = Exp(k * u + new Vector<double>(logHazard));
        Vector<double> excess = GammaScatter.Excess(u, m);
        Vector<double> logSurvival = -hazard;
        Vector<double> byShape = u * (new Vector<double>(waits) + logSurvival);
        for (int i = 0; i < logLengths.Length; i++)
        {
            Vector<double> logLength = u + new Vector<double>(logLengths[i]);
            LogQ q = law.Q.At(k * logLength);
            logSurvival += q.Value;
            byShape += q.ByLogX * logLength - q.ByA / (k * k);
            slopes[i] = q.ByLogX;
        }

        return new Integrand(power * u - alpha * excess + logSurvival, alpha * m - logSurvival, hazard, excess, byShape);
    }

    // At the peak, α + power balances a sum of terms that each grow about exponentially in u. Newton's method on their logarithms
    // therefore arrives from anywhere in a few steps.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Peak, double Curvature) Peak()
    {
        double u = logHazard > 0 ? -logHazard / k : 0;
        double curvature = alpha;
        for (int step = 0; step < MostNewtonSteps; step++)
        {
            double ofPrior = alpha * Inlined.Exp(Math.Clamp(u, -700, 300));
            double ofBusy = k * Inlined.Exp(Math.Clamp(k * u + logHazard, -700, 300));
            double pull = ofPrior + ofBusy;
            curvature = ofPrior + k * ofBusy;
            foreach (double logLength in logLengths)
            {
                // With B = −d ln Q / d ln X, the slope of ln B in ln X is 1/k − X + B, which lies between 1/k and 1.
                double logX = k * (logLength + u);
                double slope = -law.Q.At(new Vector<double>(logX)).ByLogX[0];
                double growth = logX > 20 ? k : 1 + k * (slope - Inlined.Exp(logX));
                pull += k * slope;
                curvature += k * slope * Math.Clamp(growth, Math.Min(k, 1), Math.Max(k, 1));
            }

            double move = Math.Log((alpha + power) / pull) * pull / curvature;
            if (!(move * move * Math.Max(curvature, 1) > 0.01))
                break;
            u += move;
        }

        return (u, curvature);
    }

    /// <param name="Log">Of the integrand, without the gamma density's constant.</param>
    /// <param name="Loss">How far that lies below its asymptote on the left.</param>
    /// <param name="Hazard">H m^k.</param>
    /// <param name="Excess">m − 1 − u.</param>
    /// <param name="ByShape">The slope of <paramref name="Log"/> in k.</param>
    private readonly record struct Integrand(
        Vector<double> Log,
        Vector<double> Loss,
        Vector<double> Hazard,
        Vector<double> Excess,
        Vector<double> ByShape
    );
}
