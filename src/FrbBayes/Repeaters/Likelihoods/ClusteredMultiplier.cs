using FrbBayes.Modelling.CountLaws;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>
/// What a group's Weibull sessions say of the multiplier that they share. No count sums that up, as for Poisson's.
/// </summary>
internal sealed class ClusteredMultiplier
{
    private readonly SourceTerms terms;
    private readonly SessionRates rates;
    private readonly SessionGroup group;
    private Distribution? latest;

    public ClusteredMultiplier(SourceTerms terms, Session[] sessions)
    {
        this.terms = terms;
        rates = new SessionRates(terms, sessions);
        group = new SessionGroup(sessions, rates);
    }

    /// <summary>Draws in a row at one θ share a quadrature. One thread may use it at a time.</summary>
    public DrawnMultiplier Draw(double[] theta, RandomStream random)
    {
        if (theta != latest?.Theta)
            latest = At(theta);

        // Each node's weight is spread evenly over its step.
        List<Node> nodes = latest.Nodes;
        double left = latest.Total * random.NextDouble();
        int drawn = 0;
        while (drawn < nodes.Count - 1 && (left -= nodes[drawn].Weight) > 0)
            drawn++;
        double step = nodes[1].X - nodes[0].X;
        return new DrawnMultiplier(Math.Exp(nodes[drawn].X + step * (random.NextDouble() - 0.5)), latest.Mean);
    }

    private Distribution At(double[] theta)
    {
        var logRates = new double[rates.Width];
        rates.Fill(theta, logRates, new double[rates.Room]);
        double scatter = theta[terms.CountLaw.Parameters[0].Index];
        var law = new WeibullLaw(terms.ShapeAt(theta), scatter, stackalloc double[IncompleteGamma.Room]);
        var room = new double[SessionGroup.RoomPerSession * (group.Busy.Length + group.Empty.Length)];
        List<Node> nodes = [];
        group.Term(law, logRates, new double[rates.Width], room, nodes);
        double total = nodes.Sum(node => node.Weight);
        return new Distribution(theta, nodes, total, nodes.Sum(node => node.Weight * Math.Exp(node.X)) / total);
    }

    /// <summary>Evenly spaced values of the multiplier's logarithm, with their weights.</summary>
    private sealed record Distribution(double[] Theta, List<Node> Nodes, double Total, double Mean);
}
