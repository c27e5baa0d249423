namespace FrbBayes;

/// <summary>Varying sensitivity: a share of the bursts meets each threshold σ / efficiency.</summary>
public sealed class Efficiency
{
    // A flux typed as exactly σ / efficiency clears that threshold, whatever the rounding in a change of units.
    private const double Slack = 1e-9;

    /// <summary>
    /// Takes rows of efficiency and weight. Weights are normalised; an efficiency of zero is time lost outright.
    /// </summary>
    public Efficiency(IEnumerable<(double Efficiency, double Weight)> rows)
    {
        (double Efficiency, double Weight)[] given = [.. rows];
        double total = given.Sum(row => row.Weight);
        if (!given.All(row => row.Efficiency >= 0 && row.Weight >= 0 && double.IsFinite(row.Efficiency + total)))
            throw new InputException("Efficiencies and their weights must be finite and not negative.");
        Rows = [.. given.Where(row => row.Weight > 0).Select(row => (row.Efficiency, row.Weight / total))];
        Thresholds =
        [
            .. Rows.Where(row => row.Efficiency > 0)
                .Select(row => new Node(-Math.Log(row.Efficiency), row.Weight))
                .OrderBy(node => node.X),
        ];
        if (Thresholds.Length == 0)
            throw new InputException("An efficiency table needs a row whose efficiency and weight are both positive.");
    }

    /// <summary>Every burst meets the quoted threshold.</summary>
    public static Efficiency Constant { get; } = new([(1, 1)]);

    internal (double Efficiency, double Weight)[] Rows { get; }

    /// <summary>ln(threshold / σ) and its share, lowest first.</summary>
    internal Node[] Thresholds { get; }

    /// <summary>The total share of the thresholds that a flux of <paramref name="overSigma"/> × σ clears.</summary>
    internal double ShareCleared(double overSigma)
    {
        double share = 0;
        double logFlux = Math.Log(overSigma) + Slack;
        for (int i = 0; i < Thresholds.Length && Thresholds[i].X <= logFlux; i++)
            share += Thresholds[i].Weight;
        return share;
    }
}
