using FrbBayes.Inference.Optimisation;
using FrbBayes.Inference.Samplers;

namespace FrbBayes.Inference.Quadrature;

/// <summary>Independent draws by rejection, under an envelope that is flat across each cell of a lattice.</summary>
internal sealed class LatticeSampler : ISampler
{
    public string Name => "exact";

    public Chains Sample(ILogDensity density, SamplerSettings settings) =>
        Sample(density, Lattice.Integrate(density, Laplace.Of(density, settings.Start)), settings);

    public static Chains Sample(ILogDensity density, Lattice lattice, SamplerSettings settings)
    {
        double[] ceilings = HighestCorners(lattice),
            cumulative = new double[ceilings.Length];
        for (int cell = 0; cell < ceilings.Length; cell++)
            cumulative[cell] = (cell > 0 ? cumulative[cell - 1] : 0) + Math.Exp(ceilings[cell] - lattice.LogPeak);

        int size = density.Dimension;
        var chains = new Chains(size, settings.Chains, settings.Draws);
        Workers.For(settings.Chains, settings.Threads, chain =>
        {
            var random = new RandomStream(settings.Seed, chain);
            double[] w = new double[size],
                point = new double[size],
                gradient = new double[size];

            // A density can bulge above a cell's corners. If it is ever seen above the envelope, the chain starts again under a
            // higher one.
            double headroom = 0.15 * size;
            for (int draw = 0, reported = 0; draw < settings.Draws;)
            {
                int cell = random.NextIndex(cumulative);
                for (int axis = 0; axis < size; axis++)
                    w[axis] = lattice.Step(axis) * (lattice.Index(cell, axis) + random.NextDouble());
                double logJacobian = lattice.Frame.Locate(w, point),
                    logDensity = density.Evaluate(point, gradient);
                double excess = logJacobian + logDensity - ceilings[cell] - headroom;
                if (excess > 0 && double.IsFinite(excess))
                {
                    (headroom, draw) = (headroom + excess + 0.1, 0);
                }
                else if (Math.Log(random.NextDouble()) < excess)
                {
                    chains.Store(
                        chain * settings.Draws + draw++,
                        point,
                        new Transition(KineticEnergy: 0, Acceptance: 1, Evaluations: 1, TreeDepth: 0, Outcome.Regular)
                    );
                }

                if (draw >= reported + 256)
                {
                    settings.Advance?.Invoke(256.0 / chains.Total);
                    reported = draw;
                }
            }
        });
        return chains;
    }

    // A cell is named after its lowest corner.
    private static double[] HighestCorners(Lattice lattice)
    {
        var logValues = new Dictionary<long, double>(lattice.Count, Lattice.KeyComparer.Instance);
        for (int node = 0; node < lattice.Count; node++)
            logValues[lattice.Key(node)] = lattice.LogValue(node);

        double Highest(long key, int axis) =>
            axis == lattice.Frame.Size
                ? logValues.GetValueOrDefault(key, double.NegativeInfinity)
                : Math.Max(Highest(key, axis + 1), Highest(Lattice.Neighbour(key, axis, 1), axis + 1));
        return [.. Enumerable.Range(0, lattice.Count).Select(node => Highest(lattice.Key(node), 0))];
    }
}
