using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Modelling.FluxLaws;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>A reported ln F, the width τ of its error, and ln σ.</summary>
internal readonly record struct BlurredBurst(double LogFlux, double Error, double LogThreshold);

/// <summary>
/// Σ ln ∫ −f′(x) Normal(ln F | x, τ) dx over the bursts with errors, from x = ln σ up. Each integral is linear in the law, so the
/// law is evaluated once on an even grid, and an integral is a dot product with fixed interpolation weights.
/// </summary>
internal sealed class BlurredFluences
{
    // In ln F. The stencil is then good to 10⁻¹⁰ up to a local index of 12.
    private const double Step = 0.05;

    private readonly FluxShape law;
    private readonly double[] grid;
    private readonly Integral[] integrals;
    private readonly double logConstant;

    public BlurredFluences(FluxShape law, IReadOnlyList<BlurredBurst> bursts)
    {
        this.law = law;
        integrals = [.. bursts.Select(Integral.Of)];
        int origin = integrals.Min(integral => integral.First);
        int end = integrals.Max(integral => integral.First + integral.Weights.Length);
        grid = [.. Enumerable.Range(origin, end - origin).Select(i => i * Step)];
        integrals = Array.ConvertAll(integrals, integral => integral with { First = integral.First - origin });
        logConstant = integrals.Sum(integral => integral.LogScale);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Apply(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        double[] scratch = ArrayPool<double>.Shared.Rent(2 * grid.Length);
        Span<double> densities = scratch.AsSpan(0, grid.Length);
        Span<double> byLogDensity = scratch.AsSpan(grid.Length, grid.Length);

        // Densities are taken relative to the largest.
        law.Fill(theta, LawValue.Density, grid, byLogDensity);
        double logLargest = double.NegativeInfinity;
        foreach (double log in byLogDensity)
            logLargest = Math.Max(logLargest, log);
        for (int i = 0; i < grid.Length; i++)
            densities[i] = Inlined.Exp(byLogDensity[i] - logLargest);

        byLogDensity.Clear();
        double value = logConstant + integrals.Length * logLargest;
        foreach ((int first, double[] weights, _) in integrals)
        {
            double integral = Lanes.Dot(weights, densities.Slice(first, weights.Length));
            value += integral > 0 ? Math.Log(integral) : double.NegativeInfinity;
            Span<Vector<double>> slopes = byLogDensity.Slice(first, weights.Length).Vectors();
            Span<Vector<double>> own = weights.AsSpan().Vectors();
            var inverse = new Vector<double>(1 / integral);
            for (int i = 0; i < own.Length; i++)
                slopes[i] += own[i] * inverse;
        }

        for (int i = 0; i < grid.Length; i++)
            byLogDensity[i] *= densities[i];
        law.AddSlopes(theta, LawValue.Density, grid, byLogDensity, gradient);
        ArrayPool<double>.Shared.Return(scratch);
        return value;
    }

    /// <summary>
    /// The weights of the grid's points from <paramref name="First"/>, less a factor e^<paramref name="LogScale"/>.
    /// </summary>
    private sealed record Integral(int First, double[] Weights, double LogScale)
    {
        public static Integral Of(BlurredBurst burst)
        {
            double logScale = FluxErrors.LogScale(burst.LogThreshold, burst.LogFlux, burst.Error);
            Node[] nodes = [.. FluxErrors.TrueFluxes([new Node(burst.LogThreshold, 1)], burst.LogFlux, burst.Error, logScale)];
            int first = Stencil.First(nodes.Min(node => node.X) / Step);
            int end = Stencil.First(nodes.Max(node => node.X) / Step) + Stencil.Points;
            var weights = new double[Lanes.Pad(end - first)];
            Span<double> stencil = stackalloc double[Stencil.Points];
            foreach (Node node in nodes)
            {
                int start = Stencil.Weigh(node.X / Step, stencil) - first;
                for (int j = 0; j < stencil.Length; j++)
                    weights[start + j] += node.Weight * stencil[j];
            }

            return new Integral(first, weights, logScale);
        }
    }
}
