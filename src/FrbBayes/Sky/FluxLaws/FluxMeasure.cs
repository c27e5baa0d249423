namespace FrbBayes.Sky.FluxLaws;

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
        Significant = nodes[..Array.FindIndex(WeightsFrom, weight => weight <= 1e-14 * WeightsFrom[0])];
    }

    public double[] LogFluxes { get; }

    public double[] Weights { get; }

    /// <summary>The total weight from each node onwards, which bounds what a falling law can still add.</summary>
    public double[] WeightsFrom { get; }

    /// <summary>The nodes, less the last ones if their weight is too small for any falling law to notice.</summary>
    public Node[] Significant { get; }

    /// <summary>The recorded fluxes, if the measure is these seen through a whole Gaussian beam.</summary>
    public Node[]? BeforeWholeGaussian { get; private init; }

    /// <summary>The incident fluxes that several beams would record, each at its own fluxes.</summary>
    public static FluxMeasure Of(params (IEnumerable<Node> Recorded, GainPattern Pattern)[] beams)
    {
        Node[][] recorded = Array.ConvertAll(beams, beam => GainPattern.Compress(beam.Recorded));
        return new FluxMeasure(GainPattern.Compress([.. beams.SelectMany((beam, i) => Pairs(recorded[i], beam.Pattern.Nodes))]))
        {
            BeforeWholeGaussian = beams is [var only] && only.Pattern == GaussianBeam.Whole ? recorded[0] : null,
        };
    }

    /// <summary>Each flux raised by each attenuation.</summary>
    public static Node[] Pairs(Node[] fluxes, Node[] attenuations)
    {
        var pairs = new Node[fluxes.Length * attenuations.Length];
        int next = 0;
        foreach (Node flux in fluxes)
        {
            foreach (Node loss in attenuations)
                pairs[next++] = new Node(flux.X + loss.X, flux.Weight * loss.Weight);
        }

        return pairs;
    }
}
