using FrbBayes.Inference.Quadrature;
using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Samplers;

/// <summary>Independent draws by rejection, under an envelope that is flat across each cell of a lattice.</summary>
internal sealed class LatticeSampler : ISampler
{
    private const int DrawsPerReport = 256;
    private const int MostTriesPerDraw = 300;

    public string Name => "exact";

    public Chains Sample(ILogDensity density, SamplerSettings settings)
    {
        Lattice.RequireFewDimensions(density);
        return Sample(new Patchwork(Landscape.Of(density, settings.Start, settings.Seed, settings.Threads)), settings);
    }

    public static Chains Sample(Patchwork patchwork, SamplerSettings settings)
    {
        Cell[] cells = [.. patchwork.Lattices.SelectMany(CellsOf)];
        var chains = new Chains(patchwork.Lattices[0].Frame.Size, settings.Chains, settings.Draws);
        Workers.For(settings.Chains, settings.Threads, chain => Fill(chains, chain, [.. cells], patchwork.LogIntegral, settings));
        return chains;
    }

    // A density can bulge above a cell's corners. If it is ever seen above the envelope, the chain starts again under a higher
    // one.
    private static void Fill(Chains chains, int chain, Cell[] cells, double logIntegral, SamplerSettings settings)
    {
        var random = new RandomStream(settings.Seed, chain);
        int size = chains.Columns.Length;
        var w = new double[size];
        var point = new double[size];
        var independent = new Transition(KineticEnergy: 0, Acceptance: 1, Evaluations: 1, TreeDepth: 0, Outcome.Regular);
        double[] cumulative = Cumulative(cells, logIntegral);
        double headroom = 0.15 * size;
        long triesLeft = MostTriesPerDraw * (settings.Draws + 1000L);
        for (int draw = 0, reported = 0; draw < settings.Draws; triesLeft--)
        {
            if (triesLeft <= 0)
            {
                throw new InferenceException(
                    "The posterior is too irregular for exact draws. Use a Markov sampler, such as nuts."
                );
            }

            int pick = random.NextIndex(cumulative);
            (Lattice lattice, int node, double logCeiling) = cells[pick];
            for (int axis = 0; axis < size; axis++)
                w[axis] = lattice.Step(axis) * (lattice.Index(node, axis) + random.NextDouble());
            double logValue = lattice.Frame.Locate(w, point) + lattice.Density.LogDensityAt(point);
            double excess = logValue - logCeiling - headroom;
            if (excess > 0 && double.IsFinite(excess))
            {
                // A slight bulge is likely in other cells too. A great one is that cell's own, and raising all would stall the
                // draws.
                if (headroom + excess < 1.5)
                {
                    headroom += excess + 0.1;
                }
                else
                {
                    cells[pick] = new Cell(lattice, node, logValue + 1);
                    cumulative = Cumulative(cells, logIntegral);
                    triesLeft -= cells.Length / 20;
                }

                draw = 0;
            }
            else if (Math.Log(random.NextDouble()) < excess)
            {
                chains.Store(chain * settings.Draws + draw, point, independent);
                draw++;
            }

            if (draw >= reported + DrawsPerReport)
            {
                settings.Advance?.Invoke((double)DrawsPerReport / chains.Total);
                reported = draw;
            }
        }
    }

    private static double[] Cumulative(Cell[] cells, double logIntegral)
    {
        var cumulative = new double[cells.Length];
        double sum = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            sum += Math.Exp(cells[i].LogCeiling + cells[i].Lattice.LogCellVolume - logIntegral);
            cumulative[i] = sum;
        }

        return cumulative;
    }

    private static IEnumerable<Cell> CellsOf(Lattice lattice)
    {
        var logValues = new Dictionary<long, double>(lattice.Count, Lattice.KeyComparer.Instance);
        for (int node = 0; node < lattice.Count; node++)
            logValues[lattice.Key(node)] = lattice.LogValue(node);

        double HighestCorner(long key, int axis) =>
            axis == lattice.Frame.Size
                ? logValues.GetValueOrDefault(key, double.NegativeInfinity)
                : Math.Max(HighestCorner(key, axis + 1), HighestCorner(Lattice.Neighbour(key, axis, 1), axis + 1));
        return Enumerable.Range(0, lattice.Count).Select(node => new Cell(lattice, node, HighestCorner(lattice.Key(node), 0)));
    }

    /// <summary>A cell is named after its lowest corner.</summary>
    private readonly record struct Cell(Lattice Lattice, int Node, double LogCeiling);
}
