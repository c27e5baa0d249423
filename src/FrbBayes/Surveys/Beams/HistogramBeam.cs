namespace FrbBayes;

/// <summary>
/// A beam known only by the area at each gain. However many bins or pixels it is given, it keeps about a hundred nodes.
/// </summary>
internal sealed class HistogramBeam(string label, IEnumerable<(double Gain, double AreaDeg2)> bins)
    : Beam(label, SrPerDeg2, Reduce(bins))
{
    public IEnumerable<(double Gain, double AreaDeg2)> Bins => Pattern.Nodes.Select(node => (Math.Exp(-node.X), node.Weight));

    private static GainPattern Reduce(IEnumerable<(double Gain, double AreaDeg2)> bins)
    {
        Node[] nodes = GainPattern.Compress(
            bins.Select(bin =>
                IsGain(bin.Gain) && bin.AreaDeg2 >= 0 && double.IsFinite(bin.AreaDeg2)
                    ? new Node(-Math.Log(bin.Gain), bin.AreaDeg2)
                    : throw new InputException(
                        "A beam's gains must be fractions of the gain at beam centre, and its areas finite and not negative."
                    )
            )
        );
        return nodes.Length > 0
            ? new GainPattern(() => nodes)
            : throw new InputException("The beam has no area with a positive gain.");
    }
}
