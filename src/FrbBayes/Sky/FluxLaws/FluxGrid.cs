using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FrbBayes.Modelling.FluxLaws;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>
/// Sums at one frequency that share an even grid in ln s. Each is linear in the law, so the law is evaluated once a step on
/// the grid, and each sum is a dot product with fixed interpolation weights. A block holds one sum in each lane of a vector.
/// </summary>
internal sealed class FluxGrid
{
    /// <summary>The spacing in ln s.</summary>
    public const double Step = 0.1;

    /// <summary>Up to this index, a sum's logarithm and its slopes are within <see cref="Tolerance"/>.</summary>
    public const double Steepest = 6,
        Tolerance = 1e-9;

    // Below this index it matters where the nodes of a whole Gaussian beam end, and a grid would move that end.
    private const double ShallowestIntegral = 0.05;

    private static readonly double[] StepIntegral = [.. Stencil.IntegralWeights().Select(weight => weight * Step)];
    private static readonly Lazy<FluxMeasure> WholeGaussian = new(() => new FluxMeasure(GaussianBeam.Whole.Nodes));
    private readonly double[] logFluxes;
    private readonly double[] squares;
    private readonly Block[] blocks;
    private readonly double logFrequency;

    // The stretch of the grid on which the integral is needed; empty if the second is not above the first.
    private readonly int integralFirst;
    private readonly int integralLast;

    public FluxGrid(IReadOnlyList<GridSum> sums, double logFrequency)
    {
        this.logFrequency = logFrequency;

        // The integral at a point draws on a further stencil of rates, which are read a whole vector at a time.
        static int Margin(GridSum sum) => sum.Summand == Summand.Integral ? Stencil.Points / 2 : 0;
        int origin = sums.Min(sum => sum.First - Margin(sum));
        int end = sums.Max(sum => sum.End + Margin(sum)) + Vector<double>.Count;
        logFluxes = new double[Lanes.Pad(end - origin)];
        for (int i = 0; i < logFluxes.Length; i++)
            logFluxes[i] = (origin + i) * Step;
        squares = Array.ConvertAll(logFluxes, x => Math.Exp(2 * (x - logFluxes[0])));

        GridSum[] integrals = [.. sums.Where(sum => sum.Summand == Summand.Integral)];
        if (integrals.Length > 0)
        {
            integralFirst = integrals.Min(sum => sum.First) - origin;
            integralLast = integrals.Max(sum => sum.End) - origin;
        }

        // Neighbours of like length share a block, so that little of it is zeros.
        GridSum[][] neighbours =
        [
            .. sums.GroupBy(sum => sum.Summand)
                .SelectMany(alike =>
                    alike.OrderBy(sum => (sum.End - sum.First) / 32).ThenBy(sum => sum.First).Chunk(Vector<double>.Count)
                ),
        ];
        blocks = Array.ConvertAll(neighbours, lanes => Block.Of(lanes, origin));
        Numbers =
        [
            .. neighbours.SelectMany(_ => Enumerable.Range(0, Vector<double>.Count), (lanes, i) => InLane(lanes, i).Number),
        ];
    }

    /// <summary>The sum in each column of the result. A block with lanes to spare repeats its last.</summary>
    public int[] Numbers { get; }

    /// <summary>Whether the error bound holds for this law.</summary>
    public bool Suits(in BrokenShape shape) =>
        shape.Steepness <= Steepest && (integralLast <= integralFirst || shape.Shallowness >= ShallowestIntegral);

    /// <summary>Writes each sum's logarithm and slopes, from <paramref name="column"/> on.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(in BrokenShape shape, double alpha, ShapeRows logs, int column)
    {
        int size = ShapeRows.Count * logFluxes.Length;
        Span<double> table = stackalloc double[3 * size];
        ShapeRows densities = new(table.Slice((int)Summand.Density * size, size));
        ShapeRows rates = new(table.Slice((int)Summand.Rate * size, size));
        double reference = shape.Tabulate(logFluxes, squares, -alpha * logFrequency, rates, densities);
        if (integralLast > integralFirst)
        {
            LogValue beyond = shape.Sum(new FluxSum(WholeGaussian.Value, logFluxes[integralLast], logFrequency, false), alpha);
            Integrate(rates, beyond, reference, new ShapeRows(table.Slice((int)Summand.Integral * size, size)));
        }

        int count = Numbers.Length;
        Span<Vector<double>> values = logs.Values.Slice(column, count).Vectors();
        Span<Vector<double>> byIndex = logs.ByIndex.Slice(column, count).Vectors();
        Span<Vector<double>> byBright = logs.ByBright.Slice(column, count).Vectors();
        Span<Vector<double>> byBreak = logs.ByBreak.Slice(column, count).Vectors();
        for (int i = 0; i < blocks.Length; i++)
        {
            var summands = new ShapeRows(table.Slice((int)blocks[i].Summand * size, size));
            blocks[i].Add(summands, out values[i], out byIndex[i], out byBright[i], out byBreak[i]);
        }

        for (int i = 0; i < values.Length; i++)
        {
            Vector<double> inverse = Vector<double>.One / values[i];
            values[i] = Inlined.Log(values[i]) + new Vector<double>(reference);
            byIndex[i] *= inverse;
            byBright[i] *= inverse;
            byBreak[i] *= inverse;
        }
    }

    private static GridSum InLane(GridSum[] sums, int lane) => sums[Math.Min(lane, sums.Length - 1)];

    // Adds one step after another, downwards from the direct sum over all that lies beyond.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrate(ShapeRows rates, LogValue beyond, double reference, ShapeRows integrals)
    {
        double top = Math.Exp(beyond.Value - reference);
        ReadOnlySpan<double> tops = [top, top * beyond.ByIndex, top * beyond.ByBright, top * beyond.ByBreak];
        double[] weights = StepIntegral;
        for (int row = 0; row < ShapeRows.Count; row++)
        {
            Span<double> rate = rates[row];
            Span<double> integral = integrals[row];
            for (int i = integralFirst; i < integralLast; i += Vector<double>.Count)
            {
                // The weights are symmetric.
                ref double first = ref MemoryMarshal.GetReference(
                    rate.Slice(i - Stencil.Before, Stencil.Points + Vector<double>.Count - 1)
                );
                Vector<double> step = default;
                for (uint j = 0; j < Stencil.Points / 2; j++)
                    step += weights[j] * (Vector.LoadUnsafe(ref first, j) + Vector.LoadUnsafe(ref first, Stencil.Points - 1 - j));
                step.CopyTo(integral[i..]);
            }

            double total = integral[integralLast] = tops[row];
            for (int i = integralLast - 1; i >= integralFirst; i--)
                integral[i] = total += integral[i];
        }
    }

    /// <summary>For an even number of grid points from <paramref name="First"/>, the weight of each in each sum.</summary>
    private sealed record Block(Summand Summand, int First, double[] Weights)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public static Block Of(GridSum[] sums, int origin)
        {
            int lanes = Vector<double>.Count;
            int first = sums.Min(sum => sum.First);
            int points = sums.Max(sum => sum.End) - first;
            var weights = new double[(points + points % 2) * lanes];
            Span<double> stencil = stackalloc double[Stencil.Points];
            for (int lane = 0; lane < lanes; lane++)
            {
                GridSum sum = InLane(sums, lane);
                foreach (Node node in sum.Nodes)
                {
                    int start = Stencil.Weigh((node.X + sum.Shift) / Step, stencil) - first;
                    for (int j = 0; j < stencil.Length; j++)
                        weights[(start + j) * lanes + lane] += node.Weight * stencil[j];
                }
            }

            return new Block(sums[0].Summand, first - origin, weights);
        }

        // Most of a step is spent here. Even and odd points are added apart, so that neither waits for the other.
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        public void Add(
            in ShapeRows summands,
            out Vector<double> value,
            out Vector<double> byIndex,
            out Vector<double> byBright,
            out Vector<double> byBreak
        )
        {
            Span<Vector<double>> weights = Weights.AsSpan().Vectors();
            ref Vector<double> weight = ref MemoryMarshal.GetReference(weights);
            ref double row0 = ref MemoryMarshal.GetReference(summands[0].Slice(First, weights.Length));
            ref double row1 = ref MemoryMarshal.GetReference(summands[1].Slice(First, weights.Length));
            ref double row2 = ref MemoryMarshal.GetReference(summands[2].Slice(First, weights.Length));
            ref double row3 = ref MemoryMarshal.GetReference(summands[3].Slice(First, weights.Length));
            Vector<double> even0 = default;
            Vector<double> even1 = default;
            Vector<double> even2 = default;
            Vector<double> even3 = default;
            Vector<double> odd0 = default;
            Vector<double> odd1 = default;
            Vector<double> odd2 = default;
            Vector<double> odd3 = default;
            for (nint i = 0; i < weights.Length; i += 2)
            {
                Vector<double> even = Unsafe.Add(ref weight, i);
                Vector<double> odd = Unsafe.Add(ref weight, i + 1);
                even0 = Vector.MultiplyAddEstimate(even, new(Unsafe.Add(ref row0, i)), even0);
                even1 = Vector.MultiplyAddEstimate(even, new(Unsafe.Add(ref row1, i)), even1);
                even2 = Vector.MultiplyAddEstimate(even, new(Unsafe.Add(ref row2, i)), even2);
                even3 = Vector.MultiplyAddEstimate(even, new(Unsafe.Add(ref row3, i)), even3);
                odd0 = Vector.MultiplyAddEstimate(odd, new(Unsafe.Add(ref row0, i + 1)), odd0);
                odd1 = Vector.MultiplyAddEstimate(odd, new(Unsafe.Add(ref row1, i + 1)), odd1);
                odd2 = Vector.MultiplyAddEstimate(odd, new(Unsafe.Add(ref row2, i + 1)), odd2);
                odd3 = Vector.MultiplyAddEstimate(odd, new(Unsafe.Add(ref row3, i + 1)), odd3);
            }

            value = even0 + odd0;
            byIndex = even1 + odd1;
            byBright = even2 + odd2;
            byBreak = even3 + odd3;
        }
    }
}
