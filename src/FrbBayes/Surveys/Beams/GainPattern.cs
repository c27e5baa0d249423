namespace FrbBayes;

/// <summary>A beam as (attenuation, area) nodes, where attenuation is −ln gain: all that a flux law needs of it.</summary>
internal sealed class GainPattern
{
    private readonly Lazy<Node[]> nodes;
    private readonly Lazy<Func<double, Jet>> logArea;

    /// <param name="build">Gives the nodes, from the highest gain to the lowest, when they are first needed.</param>
    /// <param name="closedForm">ln ∫ gain^b dΩ, where it has one.</param>
    public GainPattern(Func<Node[]> build, Func<double, Jet>? closedForm = null)
    {
        nodes = new(build);
        logArea = new(() => closedForm ?? new ExponentialSum(Nodes).Log);
    }

    /// <summary>
    /// Attenuations that part the quadrature panels. They are close near the peak, which is all that a steep law sees,
    /// and end where even b = 0.02 sees nothing.
    /// </summary>
    public static double[] PanelEdges { get; } =
    [0, 0.2, 0.5, 1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 19, 23, 28, 35, 45, 60, 85, 120, 170, 250, 400, 690];

    /// <summary>A single point of full gain.</summary>
    public static GainPattern Point { get; } = new(() => [new Node(0, 1)], _ => default);

    /// <summary>From the highest gain to the lowest.</summary>
    public Node[] Nodes => nodes.Value;

    /// <summary>Reduces a measure over attenuation or log flux to a few nodes on each panel above its lowest point.</summary>
    public static Node[] Compress(IEnumerable<Node> samples)
    {
        IEnumerable<Node> used = samples.Where(node => node.Weight > 0 && double.IsFinite(node.X));
        double lowest = double.PositiveInfinity;
        foreach (Node node in used)
            lowest = double.MinNative(lowest, node.X);

        // Neighbouring samples mostly share a panel, so each search starts where the last ended.
        int panel = 0;
        int PanelOf(double x)
        {
            double[] edges = PanelEdges;
            while (x - lowest < edges[panel])
                panel--;
            while (panel + 1 < edges.Length && x - lowest >= edges[panel + 1])
                panel++;
            return panel;
        }

        return GaussRule.Compress(used, PanelOf);
    }

    /// <summary>ln ∫ gain^b dΩ, in units of the beam's scale area.</summary>
    public Jet LogArea(double b) => logArea.Value(b);
}
