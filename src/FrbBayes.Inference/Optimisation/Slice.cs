namespace FrbBayes.Inference.Optimisation;

/// <summary>
/// A log density along one coordinate through a peak. It is measured by values alone, so it need not be smooth.
/// </summary>
internal sealed class Slice
{
    // A normal falls this far in one standard deviation.
    private const double OneSigmaFall = 0.5;

    // Doublings or halvings enough to cross a double's whole precision.
    private const int MostDoublings = 60;

    // Over an eighth of its width, a smooth density's curvature changes by about a hundredth. A tenth means that it is rough.
    private const double CloseUp = 1.0 / 8;
    private const double SmoothChange = 0.1;

    private readonly ILogDensity density;
    private readonly double[] peak;
    private readonly double top;
    private readonly int axis;

    /// <param name="density">What to measure.</param>
    /// <param name="peak">Where.</param>
    /// <param name="top">The log density there.</param>
    /// <param name="axis">The coordinate that moves.</param>
    /// <param name="guess">At the width. One that is far too large can reach another peak.</param>
    public Slice(ILogDensity density, double[] peak, double top, int axis, double guess)
    {
        this.density = density;
        this.peak = peak;
        this.top = top;
        this.axis = axis;
        guess = guess > 0 && double.IsFinite(guess) ? guess : 1;
        double below = Reach(-guess);
        double above = Reach(guess);
        Width = Math.Min(below, above);
        LongerSide = Math.Max(below, above);
    }

    /// <summary>Between half and one standard deviation, on the steeper side. Infinite if the density never falls.</summary>
    public double Width { get; }

    /// <summary>The same on the gentler side, which is all the width that a cliff has.</summary>
    public double LongerSide { get; }

    /// <summary>Minus the second derivative, from the values one step to either side.</summary>
    public double Bend(double step) => (Fall(step) + Fall(-step)) / (step * step);

    /// <summary>Whether a curvature that was measured over a tiny step fails to describe the peak.</summary>
    public bool Contradicts(double curvature) =>
        double.IsFinite(Width) && Math.Abs(Bend(CloseUp * Width) - curvature) * Width * Width > SmoothChange;

    private double Fall(double offset)
    {
        double[] moved = [.. peak];
        moved[axis] += offset;
        return top - density.LogDensityAt(moved);
    }

    private double Reach(double offset)
    {
        bool IsHigh(double distance) => Fall(distance) is var fall && fall < OneSigmaFall && double.IsFinite(fall);
        bool startsHigh = IsHigh(offset);
        for (int doubling = 0; doubling < MostDoublings; doubling++)
        {
            double next = startsHigh ? 2 * offset : offset / 2;
            if (IsHigh(next) != startsHigh)
                return Math.Abs(startsHigh ? offset : next);
            offset = next;
        }

        return startsHigh ? double.PositiveInfinity : Math.Abs(offset);
    }
}
