using FrbBayes.Inference.Quadrature;

namespace FrbBayes.FluxLaws;

/// <summary>Weighted incident log fluxes, in increasing order and whole vectors, over which a flux law is summed.</summary>
internal sealed class FluxMeasure
{
    public FluxMeasure(Node[] nodes)
    {
        LogFluxes = Lanes.Padded(nodes.Select(node => node.X), filler: nodes[^1].X);
        Weights = Lanes.Padded(nodes.Select(node => node.Weight));
        WeightsFrom = new double[Weights.Length + 1];
        for (int i = Weights.Length - 1; i >= 0; i--)
            WeightsFrom[i] = WeightsFrom[i + 1] + Weights[i];
    }

    public double[] LogFluxes { get; }

    public double[] Weights { get; }

    /// <summary>The total weight from each node onwards, which bounds what a falling law can still add.</summary>
    public double[] WeightsFrom { get; }

    /// <summary>The incident fluxes that a beam would record at the given ones.</summary>
    public static Node[] Through(IEnumerable<Node> recorded, IReadOnlyList<Node> attenuations) =>
        GainPattern.Compress([
            .. GainPattern
                .Compress(recorded)
                .SelectMany(_ => attenuations, (flux, loss) => new Node(flux.X + loss.X, flux.Weight * loss.Weight)),
        ]);
}
