using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling.Terms;
using MathNet.Numerics;

namespace FrbBayes.Modelling.CountLaws;

/// <summary>A user's count law. Each group's multiplier m(z) is integrated out numerically, over the normal variable z.</summary>
internal sealed class UserCountLaw(ICountLaw law, ParameterList list) : CountLaw
{
    // Multiples of this, modulo 1, spread evenly however many of them are taken.
    private const double GoldenShare = 0.6180339887498949;

    private readonly UserParameters own = new(law, list);

    public override IReadOnlyList<Parameter> Parameters => own.All;

    public override ICountPart Bind(IReadOnlyList<int> counts) => new Part(law, own, counts);

    public override double DrawMultiplier(ReadOnlySpan<double> theta, GroupHistory history, RandomStream random) =>
        Given(theta, history).Quantile(random.NextDouble());

    public override MultiplierMeans Means(ReadOnlySpan<double> theta, GroupHistory history)
    {
        double[] values = own.Values(theta);
        double LogIntegralWith(int bursts) => new MultiplierIntegral(law, values, history with { Observed = bursts }).Log;
        double log = LogIntegralWith(history.Observed);
        return new(Math.Exp(LogIntegralWith(history.Observed + 1) - log), Math.Exp(LogIntegralWith(history.Observed - 1) - log));
    }

    public override double ChanceOfNone(ReadOnlySpan<double> theta, double expected) =>
        Math.Exp(Given(theta, new(0, expected)).Log);

    // One value at each draw is enough, since a forecast averages over thousands.
    public override GammaMultiplier AtDraw(ReadOnlySpan<double> theta, GroupHistory history, int draw) =>
        new(Given(theta, history).Quantile((draw + 0.5) * GoldenShare % 1), 0);

    private MultiplierIntegral Given(ReadOnlySpan<double> theta, GroupHistory history) => new(law, own.Values(theta), history);

    private sealed class Part(ICountLaw law, UserParameters own, IReadOnlyList<int> counts) : ICountPart
    {
        public double Apply(ReadOnlySpan<double> theta, ReadOnlySpan<double> expected, Span<double> slopes, Span<double> gradient)
        {
            slopes.Clear();
            double[] values = own.Values(theta);
            double sum = 0;
            for (int group = 0; group < counts.Count; group++)
            {
                var history = new GroupHistory(counts[group], expected[group]);
                var integral = new MultiplierIntegral(law, values, history);
                sum += integral.Log;
                slopes[group] = -integral.MeanOf(node => node.Multiplier);
                for (int k = 0; k < own.Count; k++)
                {
                    // The slope of ln ∫ is the mean of (n − μm) ∂ ln m.
                    Interval bracket = UserParameters.Bracket(own.All[k], theta);
                    double[] below = own.ValuesWith(theta, k, bracket.Low);
                    double[] above = own.ValuesWith(theta, k, bracket.High);
                    double Slope(double z) => (law.LogMultiplier(z, above) - law.LogMultiplier(z, below)) / bracket.Width;
                    gradient[own.All[k].Index] += integral.MeanOf(node =>
                        (history.Observed - history.Expected * node.Multiplier) * Slope(node.Z)
                    );
                }
            }

            return sum;
        }
    }

    private readonly record struct MultiplierNode(double Z, double Multiplier, double Weight);

    /// <summary>∫ φ(z) mⁿ e^(−μm) dz by the trapezoid rule, in steps that suit the integrand, outwards from its peak.</summary>
    private sealed class MultiplierIntegral
    {
        private const double Reach = 40;
        private const double Negligible = -30;
        private const int MostNodes = 2000;

        private readonly ICountLaw law;
        private readonly double[] values;
        private readonly GroupHistory history;
        private readonly List<MultiplierNode> nodes = [];
        private readonly double step;
        private readonly double total;

        public MultiplierIntegral(ICountLaw law, double[] values, GroupHistory history)
        {
            this.law = law;
            this.values = values;
            this.history = history;
            double peak = Peak();
            double top = LogIntegrand(peak, out _);
            step = StepAt(peak, top);
            AddNodes(peak, -step, top);
            nodes.Reverse();
            AddNodes(peak + step, step, top);
            total = nodes.Sum(node => node.Weight);
            Log = top + Math.Log(total * step / Constants.Sqrt2Pi);
        }

        public double Log { get; }

        public double MeanOf(Func<MultiplierNode, double> function) => nodes.Sum(node => node.Weight * function(node)) / total;

        /// <summary>Of the multiplier. Each node's weight is spread evenly over its step.</summary>
        public double Quantile(double probability)
        {
            double left = probability * total;
            int i = 0;
            while (i < nodes.Count - 1 && left > nodes[i].Weight)
                left -= nodes[i++].Weight;
            return Math.Exp(law.LogMultiplier(nodes[i].Z + step * (left / nodes[i].Weight - 0.5), values));
        }

        private double LogIntegrand(double z, out double multiplier)
        {
            double log = law.LogMultiplier(z, values);
            multiplier = Math.Exp(Math.Min(log, 300));
            return -z * z / 2 + history.Observed * log - history.Expected * multiplier;
        }

        // By bisection on the slope, to well within the narrowest peak that ten million bursts make.
        private double Peak()
        {
            double low = -Reach;
            double high = Reach;
            double precision = 0.02 / Math.Sqrt(1 + Math.Abs(history.Observed));
            while (high - low > precision)
            {
                double middle = (low + high) / 2;
                if (LogIntegrand(middle + precision / 4, out _) > LogIntegrand(middle - precision / 4, out _))
                    low = middle;
                else
                    high = middle;
            }

            return (low + high) / 2;
        }

        // Two steps from the peak, the integrand has fallen by less than a normal does in one standard deviation. Nor may ln m
        // change much in a step, since e^(−μm) ends in a cliff.
        private double StepAt(double peak, double top)
        {
            double trial = 0.4;
            bool IsTooLong(double z) =>
                LogIntegrand(peak + 2 * z, out _) < top - 0.5
                || Math.Abs(law.LogMultiplier(peak + z, values) - law.LogMultiplier(peak, values)) > 0.4;
            while (trial > 1e-6 && (IsTooLong(trial) || IsTooLong(-trial)))
                trial *= 0.7;
            return trial;
        }

        private void AddNodes(double first, double by, double top)
        {
            for (int i = 0; i < MostNodes; i++)
            {
                double z = first + i * by;
                double log = LogIntegrand(z, out double multiplier) - top;
                nodes.Add(new MultiplierNode(z, multiplier, Math.Exp(log)));
                if (!(log > Negligible))
                    return;
            }
        }
    }
}
