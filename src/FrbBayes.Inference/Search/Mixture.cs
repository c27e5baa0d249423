using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace FrbBayes.Inference.Search;

/// <summary>One Student's t of a <see cref="Mixture"/>. Weights need not add up to one.</summary>
internal sealed record Component(double Weight, double[] Centre, Cholesky Shape);

/// <summary>A normalised mixture of multivariate Student's t distributions, evaluated for several components at once.</summary>
internal sealed class Mixture
{
    private readonly int size;
    private readonly int blocks;
    private readonly double[] cumulativeWeights;
    private readonly double logScale;

    // A row for each number, with a lane for each component.
    private readonly double[] heights;
    private readonly double[] centres;
    private readonly double[] precisions;

    public Mixture(IReadOnlyList<Component> components)
    {
        double totalWeight = components.Sum(component => component.Weight);
        Components = [.. components.Select(component => component with { Weight = component.Weight / totalWeight })];
        size = components[0].Centre.Length;
        Width = Lanes.Pad(components.Count);
        blocks = Width / Vector<double>.Count;

        // Heavy tails, but lighter in many dimensions, where they waste draws. A whole-number power needs no logarithm.
        Power = (Math.Max(5, size) + size + 1) / 2;
        Freedom = 2 * Power - size;

        double[] logHeights = Array.ConvertAll(Components, own => Math.Log(own.Weight) - own.Shape.LogDeterminant);
        double highest = logHeights.Max();
        heights = Lanes.Padded(logHeights.Select(log => Math.Exp(log - highest)));
        logScale =
            highest
            + SpecialFunctions.GammaLn(Power)
            - SpecialFunctions.GammaLn(Freedom / 2.0)
            - size / 2.0 * Math.Log(Freedom * Math.PI);

        cumulativeWeights = new double[components.Count];
        centres = new double[size * Width];
        precisions = new double[size * size * Width];
        for (int k = 0; k < components.Count; k++)
        {
            cumulativeWeights[k] = (k > 0 ? cumulativeWeights[k - 1] : 0) + Components[k].Weight;
            double[,] precision = Components[k].Shape.Inverse();
            for (int i = 0; i < size; i++)
            {
                centres[i * Width + k] = Components[k].Centre[i];
                for (int j = 0; j < size; j++)
                    precisions[(i * size + j) * Width + k] = precision[i, j] / Freedom;
            }
        }
    }

    public Component[] Components { get; }

    /// <summary>The number of components, padded to whole vectors.</summary>
    public int Width { get; }

    /// <summary>The degrees of freedom ν.</summary>
    public int Freedom { get; }

    /// <summary>A component falls as (1 + distance² / ν)^−Power.</summary>
    public int Power { get; }

    public void Draw(RandomStream random, Span<double> point)
    {
        Component component = Components[random.NextIndex(cumulativeWeights)];
        double chiSquare = 0;
        for (int i = 0; i < Freedom; i++)
        {
            double z = random.NextNormal();
            chiSquare += z * z;
        }

        component.Shape.Draw(component.Centre, Math.Sqrt(Freedom / chiSquare), random, point);
    }

    /// <summary>ln of a density over the mixture's, given that density's logarithm at each point.</summary>
    public double[] LogRatios(double[][] points, double[] logDensities)
    {
        var probe = new Probe(this);
        return [.. points.Select((point, i) => logDensities[i] - probe.At(point).LogDensity)];
    }

    /// <summary>Evaluates the mixture at one point after another. Each thread needs its own.</summary>
    internal sealed class Probe(Mixture mixture)
    {
        private readonly double[] terms = new double[mixture.Width];
        private readonly double[] nearness = new double[mixture.Width];
        private readonly double[] pulls = new double[mixture.size * mixture.Width];
        private readonly Vector<double>[] offsets = new Vector<double>[mixture.size];
        private double total;

        /// <summary>ln of the mixture's density at the last point.</summary>
        public double LogDensity => mixture.logScale + Math.Log(total);

        /// <summary>The share of that density which is one component's.</summary>
        public double Share(int component) => terms[component] / total;

        /// <summary>1 / (1 + distance² / ν), from one component's centre.</summary>
        public double Nearness(int component) => nearness[component];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Probe At(ReadOnlySpan<double> point)
        {
            int size = mixture.size;
            int blocks = mixture.blocks;
            Span<Vector<double>> centres = mixture.centres.AsSpan().Vectors();
            Span<Vector<double>> precisions = mixture.precisions.AsSpan().Vectors();
            Span<Vector<double>> pullRows = pulls.AsSpan().Vectors();
            Vector<double> sum = default;
            for (int block = 0; block < blocks; block++)
            {
                for (int i = 0; i < size; i++)
                    offsets[i] = new Vector<double>(point[i]) - centres[i * blocks + block];

                Vector<double> squared = default;
                for (int i = 0; i < size; i++)
                {
                    Vector<double> pull = default;
                    for (int j = 0; j < size; j++)
                        pull += precisions[(i * size + j) * blocks + block] * offsets[j];
                    pullRows[i * blocks + block] = pull;
                    squared += pull * offsets[i];
                }

                Vector<double> near = Vector<double>.One / (Vector<double>.One + Vector.Abs(squared));
                Vector<double> term = mixture.heights.AsSpan().Vectors()[block];
                for (int power = 0; power < mixture.Power; power++)
                    term *= near;
                nearness.AsSpan().Vectors()[block] = near;
                terms.AsSpan().Vectors()[block] = term;
                sum += term;
            }

            total = Vector.Sum(sum);
            return this;
        }

        /// <summary>Adds the gradient of ln <see cref="Share"/>.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void AddShareGradient(int component, Span<double> gradient)
        {
            int blocks = mixture.blocks;
            Span<Vector<double>> termRow = terms.AsSpan().Vectors();
            Span<Vector<double>> nearRow = nearness.AsSpan().Vectors();
            Span<Vector<double>> pullRows = pulls.AsSpan().Vectors();
            for (int i = 0; i < gradient.Length; i++)
            {
                Vector<double> all = default;
                for (int block = 0; block < blocks; block++)
                    all += termRow[block] * nearRow[block] * pullRows[i * blocks + block];
                double own = nearness[component] * pulls[i * mixture.Width + component];
                gradient[i] += 2 * mixture.Power * (Vector.Sum(all) / total - own);
            }
        }

        /// <summary>The component with the largest share.</summary>
        public int Likeliest() => Array.IndexOf(terms, terms.Max());

        /// <summary>A component, drawn in proportion to its share.</summary>
        public int DrawComponent(RandomStream random)
        {
            double rest = random.NextDouble() * total;
            int component = 0;
            while (component < mixture.Components.Length - 1 && rest >= terms[component])
                rest -= terms[component++];
            return component;
        }
    }
}
