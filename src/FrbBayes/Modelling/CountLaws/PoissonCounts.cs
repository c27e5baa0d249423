using FrbBayes.Inference.Fitting;

namespace FrbBayes.Modelling.CountLaws;

/// <summary>Every group sees the same rate.</summary>
internal sealed class PoissonCounts : CountLaw, ICountPart
{
    public override IReadOnlyList<Parameter> Parameters => [];

    public override ICountPart Bind(IReadOnlyList<int> counts) => this;

    public double Apply(ReadOnlySpan<double> theta, ReadOnlySpan<double> expected, Span<double> slopes, Span<double> gradient)
    {
        slopes.Fill(-1);
        return Lanes.Dot(slopes, expected);
    }

    public override double DrawMultiplier(ReadOnlySpan<double> theta, GroupHistory history, RandomStream random) => 1;

    public override MultiplierMeans Means(ReadOnlySpan<double> theta, GroupHistory history) => new(1, 1);

    public override GammaMultiplier AtDraw(ReadOnlySpan<double> theta, GroupHistory history, int draw) => new(1, 0);
}
