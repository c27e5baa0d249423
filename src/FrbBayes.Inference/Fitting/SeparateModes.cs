using FrbBayes.Inference.Diagnostics;
using FrbBayes.Inference.Optimisation;

namespace FrbBayes.Inference.Fitting;

/// <summary>
/// Divides a posterior's draws at the deepest trough in any parameter's marginal, and then each part again, until none has one.
/// A bump that the search found on a ridge is thus no mode, and two plateaus with a trough between them are two.
/// </summary>
internal sealed class SeparateModes
{
    // The lightest parts, up to this share in all, move no end of a 99% interval, and are not listed.
    private const double UnlistedShare = 0.005;
    private const int MostDraws = 20_000;

    private readonly Posterior posterior;
    private readonly IReadOnlyList<Parameter> free;

    private SeparateModes(Posterior posterior)
    {
        this.posterior = posterior;
        free = posterior.Problem.Free;
    }

    /// <summary>Heaviest first, and empty unless there are at least two.</summary>
    public static PosteriorMode[] Of(Posterior posterior, double effectiveDraws)
    {
        // Troughs are sought among as many draws as are effective, and all are then shared out.
        int total = Math.Min(posterior.Chains.Total, MostDraws);
        double independentShare = Math.Min(effectiveDraws / total, 1);
        Draw[] draws =
        [
            .. posterior.Chains.Thinned(total).Select(posterior.Chains.Point).Select((point, i) =>
                new Draw(
                    point,
                    posterior.Density.Constrain(point),
                    (int)((i + 1) * independentShare) > (int)(i * independentShare)
                )
            ),
        ];

        var finder = new SeparateModes(posterior);
        var modes = new List<PosteriorMode>();
        int left = total;
        foreach (Draw[] part in finder.Divide(draws).OrderByDescending(part => part.Length))
        {
            if (left < UnlistedShare * total || part.Length == total)
                break;
            left -= part.Length;
            modes.Add(new PosteriorMode((double)part.Length / total, finder.Medians(part)));
        }

        return modes.Count > 1 ? [.. modes] : [];
    }

    private List<Draw[]> Divide(Draw[] draws)
    {
        Draw[] independent = Array.FindAll(draws, draw => draw.IsIndependent);
        (Func<Draw, double> Ruler, Trough? Trough) deepest = Rulers(draws)
            .Select(ruler => (ruler, trough: Trough.In(independent.Select(ruler))))
            .MaxBy(found => found.trough?.Margin ?? 0);
        if (deepest.Trough is not { } trough)
            return [draws];
        ILookup<bool, Draw> sides = draws.ToLookup(draw => deepest.Ruler(draw) < trough.Position);
        return [.. sides.SelectMany(side => Divide([.. side]))];
    }

    // Each parameter's working value. Two modes can also lie side by side on a slant, so that no marginal shows them: the line
    // that best tells the heaviest from the next (Fisher 1936) is tried as well.
    private IEnumerable<Func<Draw, double>> Rulers(Draw[] draws)
    {
        foreach (Parameter parameter in free)
            yield return WorkingValue(parameter, draws);
        if (posterior.Landscape.Modes is [Laplace first, Laplace second, ..] && free.Count > 1 && !free.Any(p => p.IsCircular))
        {
            double[] slant = first.Covariance.Solve([.. first.Mode.Zip(second.Mode, (x, y) => x - y)]);
            yield return draw => Lanes.Dot(slant, draw.Point);
        }
    }

    // A circle is cut open opposite these draws' own mean, so that a mode across the prior's ends is one.
    private Func<Draw, double> WorkingValue(Parameter parameter, Draw[] draws)
    {
        int k = parameter.Index;
        if (!posterior.Problem.Wraps(parameter))
            return draw => draw.Theta[k];
        Interval turn = Circle.TurnAbout(parameter.Domain, draws.Select(draw => (draw.Theta[k], 1.0)));
        return draw => Circle.Wrap(draw.Theta[k], turn);
    }

    private OrderedDictionary<string, double> Medians(Draw[] part) =>
        new(
            from p in free
            let median = part.Select(WorkingValue(p, part)).Order().ElementAt(part.Length / 2)
            select KeyValuePair.Create(p.Name, p.Natural(median))
        );

    private sealed record Draw(double[] Point, double[] Theta, bool IsIndependent);
}
