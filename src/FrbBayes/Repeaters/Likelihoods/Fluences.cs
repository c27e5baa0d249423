using FrbBayes.Modelling.FluxLaws;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>
/// The bursts' brightnesses, given that they were detected. One that is measured has the density −f′(F) / f(σ), and a lower limit
/// the chance f(F) / f(σ).
/// </summary>
internal sealed class Fluences
{
    // In ln F. Six points to a panel this wide give the broken law's sums to 10⁻¹⁰ a burst.
    private const double PanelWidth = 0.5;

    private readonly FluxShape law;
    private readonly Sum densities;
    private readonly Sum ratesAbove;
    private readonly BlurredFluences? blurred;
    private readonly double sumLogFlux;

    /// <param name="law">f.</param>
    /// <param name="sessions">They have thresholds.</param>
    /// <param name="isExact">Whether to take the bursts one by one, and not by a rule that stands for many.</param>
    public Fluences(FluxShape law, IReadOnlyList<Session> sessions, bool isExact = false)
    {
        this.law = law;
        List<Node> measured = [];
        List<Node> limits = [];
        List<Node> thresholds = [];
        List<BlurredBurst> uncertain = [];
        foreach (Session session in sessions)
        {
            double logThreshold = Math.Log(session.Threshold!.Value);
            foreach (SourceBurst burst in session.Bursts.Where(burst => burst.Flux is not null))
            {
                double logFlux = Math.Log(burst.Flux!.Value);
                thresholds.Add(new Node(logThreshold, 1));
                sumLogFlux += burst.IsLowerLimit ? 0 : logFlux;
                if (burst.IsLowerLimit)
                    limits.Add(new Node(Math.Max(logFlux, logThreshold), 1));
                else if (burst.RelativeFluxError > 0)
                    uncertain.Add(new BlurredBurst(logFlux, burst.RelativeFluxError, logThreshold));
                else
                    measured.Add(new Node(logFlux, 1));
            }
        }

        Node[] Few(List<Node> nodes) => isExact ? [.. nodes] : Compress(nodes);
        densities = new Sum(LawValue.Density, Few(measured));
        ratesAbove = new Sum(LawValue.Above, [.. Few(limits), .. Few(thresholds).Select(n => n with { Weight = -n.Weight })]);
        blurred = uncertain.Count > 0 ? new BlurredFluences(law, uncertain) : null;
    }

    /// <summary>Returns the logarithm of their product, and adds its slopes to the gradient.</summary>
    public double Apply(ReadOnlySpan<double> theta, Span<double> gradient) =>
        densities.Apply(law, theta, gradient)
        + ratesAbove.Apply(law, theta, gradient)
        + (blurred?.Apply(theta, gradient) ?? 0)
        - sumLogFlux;

    // A power law's logarithm is linear, so the mean stands for them all.
    private Node[] Compress(List<Node> nodes)
    {
        if (law is PowerFluxShape && nodes.Count > 0)
            return [new Node(nodes.Average(node => node.X), nodes.Count)];
        IEnumerable<Node> distinct = nodes.CountBy(node => node.X).Select(pair => new Node(pair.Key, pair.Value));
        return GaussRule.Compress(distinct, x => (int)Math.Floor(x / PanelWidth));
    }

    /// <summary>Σ weight × the law's value, over some log fluxes.</summary>
    private sealed class Sum(LawValue what, Node[] nodes)
    {
        private const int MostOnStack = 512;

        private readonly double[] logFluxes = Array.ConvertAll(nodes, node => node.X);
        private readonly double[] weights = Array.ConvertAll(nodes, node => node.Weight);

        public double Apply(FluxShape law, ReadOnlySpan<double> theta, Span<double> gradient)
        {
            Span<double> values = weights.Length <= MostOnStack ? stackalloc double[weights.Length] : new double[weights.Length];
            law.Fill(theta, what, logFluxes, values);
            law.AddSlopes(theta, what, logFluxes, weights, gradient);
            return Lanes.Dot(weights, values);
        }
    }
}
