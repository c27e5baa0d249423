using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace FrbBayes;

/// <summary>
/// The highest of several Gaussian beams. Along a ray from a beam's centre, where that beam is highest follows from
/// quadratic inequalities, so the radial integral is exact and only the angle is summed.
/// </summary>
internal sealed class MultibeamLayout
{
    public const int MostBeams = 5000;
    private const int Rays = 2000;
    private readonly Feed[] feeds;

    public MultibeamLayout((double XArcmin, double YArcmin, double FwhmArcmin, double Gain)[] beams)
    {
        if (beams.Length > MostBeams)
        {
            throw new InputException(
                $"A layout may have {MostBeams} beams, and this has {beams.Length}. Give it as a map instead."
            );
        }

        if (
            !beams.All(beam =>
                double.IsFinite(beam.XArcmin + beam.YArcmin) && Ranges.IsPositive(beam.FwhmArcmin) && beam.Gain >= 0
            )
        )
        {
            throw new InputException(
                "Each beam of a layout needs a finite position, a positive width and a gain that is not negative."
            );
        }

        feeds =
        [
            .. beams
                .Where(beam => beam.Gain > 0)
                .Distinct()
                .Select(beam => new Feed(
                    beam.XArcmin,
                    beam.YArcmin,
                    Constants.Ln2 / Math.Pow(beam.FwhmArcmin / 2, 2),
                    Math.Log(beam.Gain)
                )),
        ];
    }

    public List<(double Gain, double AreaDeg2)> Bins() =>
        [
            .. feeds.SelectMany(feed =>
                GainPattern.Compress(Territory(feed)).Select(node => (Math.Exp(feed.LogGain - node.X), node.Weight))
            ),
        ];

    private List<Node> Territory(Feed own)
    {
        Feed[] rivals = [.. feeds.Where(feed => feed != own).OrderBy(own.DistanceTo)];
        double highest = feeds.Max(feed => feed.LogGain);
        double widest = feeds.Min(feed => feed.Steepness);
        double deg2PerAttenuation = Math.PI / own.Steepness / Rays / 3600;
        var (nodes, rule) = (new List<Node>(), new GaussLegendreRule(0, 1, 6));
        for (int ray = 0; ray < Rays; ray++)
        {
            (double sin, double cos) = Math.SinCos(2 * Math.PI * (ray + 0.5) / Rays);
            List<Interval> held = [new(0, Math.Sqrt(GainPattern.PanelEdges[^1] / own.Steepness))];
            foreach (Feed rival in rivals)
            {
                // No rival this far away, or farther, can reach what is still held.
                double reach = held.Count > 0 ? held[^1].High : 0;
                double gap = own.DistanceTo(rival) - reach;
                if (held.Count == 0 || (gap > 0 && highest - widest * gap * gap < own.LogGain - own.Steepness * reach * reach))
                    break;

                double dx = rival.X - own.X;
                double dy = rival.Y - own.Y;
                KeepPositive(
                    held,
                    a: rival.Steepness - own.Steepness,
                    b: -2 * rival.Steepness * (dx * cos + dy * sin),
                    c: own.LogGain - rival.LogGain + rival.Steepness * (dx * dx + dy * dy)
                );
            }

            foreach (Interval depth in held.Select(radii => radii.Map(r => own.Steepness * r * r)))
            {
                nodes.AddRange(
                    GaussianBeam
                        .Uniform(depth.Low, depth.High, rule)
                        .Select(node => node with { Weight = node.Weight * deg2PerAttenuation })
                );
            }
        }

        return nodes;
    }

    // Cuts from the intervals wherever a r² + b r + c is negative.
    private static void KeepPositive(List<Interval> held, double a, double b, double c)
    {
        double discriminant = b * b - 4 * a * c;
        if (discriminant <= 0)
        {
            if (a < 0 || (a == 0 && c < 0))
                held.Clear();
            return;
        }

        // This form of the roots holds as a → 0, where one of them runs off to infinity.
        double q = -(b + Math.CopySign(Math.Sqrt(discriminant), b)) / 2;
        double low = Math.Min(q / a, c / q);
        double high = Math.Max(q / a, c / q);
        if (a >= 0)
        {
            Cut(held, low, high);
            return;
        }

        Cut(held, double.NegativeInfinity, low);
        Cut(held, high, double.PositiveInfinity);
    }

    private static void Cut(List<Interval> held, double low, double high)
    {
        for (int i = held.Count - 1; i >= 0; i--)
        {
            Interval old = held[i];
            if (high <= old.Low || low >= old.High)
                continue;
            held.RemoveAt(i);
            if (high < old.High)
                held.Insert(i, old with { Low = high });
            if (low > old.Low)
                held.Insert(i, old with { High = low });
        }
    }

    /// <summary>One beam: ln gain = LogGain − Steepness × distance².</summary>
    private sealed record Feed(double X, double Y, double Steepness, double LogGain)
    {
        public double DistanceTo(Feed other) => Math.Sqrt((X - other.X) * (X - other.X) + (Y - other.Y) * (Y - other.Y));
    }
}
