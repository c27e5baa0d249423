using MathNet.Numerics.Integration;

namespace FrbBayes.Population.Integrals;

/// <summary>
/// Integrates over a <see cref="DmGrid"/> up to a survey's highest DM. That may cut the rate on a steep rise, where a polynomial
/// through the nodes errs by 10%. So over the last steps it is the rate's logarithm that is interpolated.
/// </summary>
internal sealed class DmLimit
{
    // Half a stencil, so that the sum below these steps draws on no node beyond the limit.
    private const int LastSteps = DmGrid.Points / 2;
    private const int LastNodes = 8;

    private readonly DmGrid grid;
    private readonly double[] plain;
    private readonly double[] belowLastSteps = [];
    private readonly (DmPlace Place, double Steps)[] lastSteps = [];

    /// <param name="grid">The nodes.</param>
    /// <param name="mostDm">The highest extragalactic DM, or infinity.</param>
    public DmLimit(DmGrid grid, double mostDm)
    {
        this.grid = grid;
        plain = grid.WidthsUpTo(mostDm);
        double end = grid.PositionOf(mostDm);
        if (end < DmGrid.Points || Count == grid.Dms.Length)
            return;
        var rule = new GaussLegendreRule(end - LastSteps, end, LastNodes);
        belowLastSteps = grid.WidthsUpTo(grid.DmAt(end - LastSteps));
        lastSteps = [.. rule.Abscissas.Zip(rule.Weights, (position, steps) => (new DmPlace(grid.DmAt(position), grid), steps))];
    }

    /// <summary>How many of the grid's first nodes it draws on.</summary>
    public int Count => plain.Length;

    /// <summary>Weights, as dDM, for these rates per unit DM at the nodes, and for any others of a like shape.</summary>
    public double[] WidthsFor(double[] rates)
    {
        if (lastSteps.Length == 0 || rates.AsSpan(lastSteps[0].Place.First).ContainsAnyInRange(double.MinValue, 0))
            return plain;
        var widths = new double[Count];
        var logs = new double[Count];
        belowLastSteps.CopyTo(widths, 0);
        for (int j = lastSteps[0].Place.First; j < Count; j++)
            logs[j] = Math.Log(rates[j] * grid.Widths[j]);

        foreach ((DmPlace place, double steps) in lastSteps)
        {
            // The stencil's weights sum to 1, so they share this part out among the nodes.
            double part = steps * Math.Exp(Lanes.Dot(place.Weights, logs.AsSpan(place.First, DmGrid.Points)));
            for (int k = 0; k < DmGrid.Points; k++)
                widths[place.First + k] += part * place.Weights[k] / rates[place.First + k];
        }

        return widths;
    }
}
