using FrbBayes.Inference.Optimisation;

namespace FrbBayes.Inference.Search;

/// <summary>Tells modes that a real valley parts from bumps on one ridge, and shares draws out among them.</summary>
internal sealed class Valleys
{
    // The density must fall to 1/e of the lower peak between two modes.
    private const double LeastDepth = 1;
    private const int MostModes = 10;
    private const int Crossings = 12;

    private readonly Laplace[] modes;
    private readonly Pass[,] passes;
    private readonly int[] leaders;

    public Valleys(Landscape landscape)
    {
        modes = [.. landscape.Modes.Take(MostModes)];
        passes = new Pass[modes.Length, modes.Length];
        leaders = [.. Enumerable.Range(0, modes.Length)];
        for (int j = 1; j < modes.Length; j++)
        {
            for (int i = 0; i < j; i++)
            {
                passes[i, j] = Cross(landscape.Density, modes[i], modes[j]);
                if (passes[i, j].Depth < LeastDepth)
                    Join(leaders[i], leaders[j]);
            }
        }
    }

    /// <summary>The heaviest mode on the same side of every valley as the point.</summary>
    public Laplace ModeOf(double[] point)
    {
        int winner = 0;
        for (int rival = 1; rival < modes.Length; rival++)
        {
            Pass pass = passes[winner, rival];
            if (point[pass.Axis] > pass.Position == modes[rival].Mode[pass.Axis] > pass.Position)
                winner = rival;
        }

        return modes[leaders[winner]];
    }

    // Walks the coordinate that best tells the two apart, with the others at their best, so that a bent ridge is followed.
    private static Pass Cross(ILogDensity density, Laplace first, Laplace second)
    {
        int[] axes = [.. Enumerable.Range(0, density.Dimension)];
        double[,] firstCovariance = first.Covariance.Product();
        double[,] secondCovariance = second.Covariance.Product();
        int axis = axes.MaxBy(k =>
            Math.Pow(first.Mode[k] - second.Mode[k], 2) / (firstCovariance[k, k] + secondCovariance[k, k])
        );
        int[] others = Array.FindAll(axes, other => other != axis);

        double Height(Laplace from, double position)
        {
            double[] held = [.. from.Mode];
            held[axis] = position;
            double value = Newton.Maximise(density, held, others, Newton.Rough).Value;
            return double.IsNaN(value) ? double.NegativeInfinity : value;
        }

        double lowerPeak = Math.Min(first.LogPeak, second.LogPeak);
        return Enumerable
            .Range(1, Crossings - 1)
            .Select(step => double.Lerp(first.Mode[axis], second.Mode[axis], (1 - Math.Cos(Math.PI * step / Crossings)) / 2))
            .Select(position => new Pass(axis, position, lowerPeak - Math.Max(Height(first, position), Height(second, position))))
            .MaxBy(pass => pass.Depth);
    }

    private void Join(int first, int second) => leaders.AsSpan().Replace(Math.Max(first, second), Math.Min(first, second));

    private readonly record struct Pass(int Axis, double Position, double Depth);
}
