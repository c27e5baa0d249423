using FrbBayes.Modelling.CountLaws;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>What a group's Weibull sessions say of the multiplier that they share. No count sums that up, as for Poisson's.</summary>
internal sealed class ClusteredMultiplier
{
    private readonly SourceTerms terms;
    private readonly SessionRates rates;
    private readonly SessionGroup group;

    public ClusteredMultiplier(SourceTerms terms, Session[] sessions)
    {
        this.terms = terms;
        rates = new SessionRates(terms, sessions);
        group = new SessionGroup(sessions, rates);
    }

    public DrawnMultiplier Draw(double[] theta, RandomStream random)
    {
        var logRates = new double[rates.Width];
        rates.Fill(theta, logRates, new double[rates.Room]);
        double scatter = theta[terms.CountLaw.Parameters[0].Index];
        var law = new WeibullLaw(terms.ShapeAt(theta), scatter, stackalloc double[IncompleteGamma.Room]);
        var room = new double[SessionGroup.RoomPerSession * (group.Busy.Length + group.Empty.Length)];
        List<Node> nodes = [];
        group.Term(law, logRates, new double[rates.Width], room, nodes);

        // Each node's weight is spread evenly over its step.
        double total = nodes.Sum(node => node.Weight);
        double left = total * random.NextDouble();
        Node drawn = nodes.FirstOrDefault(node => (left -= node.Weight) <= 0, nodes[0]);
        double step = nodes[1].X - nodes[0].X;
        return new DrawnMultiplier(
            Math.Exp(drawn.X + step * (random.NextDouble() - 0.5)),
            nodes.Sum(node => node.Weight * Math.Exp(node.X)) / total
        );
    }
}
