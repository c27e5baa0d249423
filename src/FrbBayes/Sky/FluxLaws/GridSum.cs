namespace FrbBayes.Sky.FluxLaws;

/// <summary>What a sum adds up: −dΛ/d ln s, Λ, or ∫ Λ d ln s from there upwards, as a whole Gaussian beam does.</summary>
internal enum Summand
{
    Density,
    Rate,
    Integral,
}

/// <summary>A <see cref="FluxSum"/> as a <see cref="FluxGrid"/> sees it.</summary>
/// <param name="Number">Its place in the list of sums.</param>
/// <param name="Summand">What is added up.</param>
/// <param name="Nodes">In increasing order.</param>
/// <param name="Shift">Added to each node's log flux.</param>
internal sealed record GridSum(int Number, Summand Summand, Node[] Nodes, double Shift)
{
    /// <summary>The lowest grid point that it draws on.</summary>
    public int First { get; } = Stencil.First((Nodes[0].X + Shift) / FluxGrid.Step);

    /// <summary>One past the highest.</summary>
    public int End { get; } = Stencil.First((Nodes[^1].X + Shift) / FluxGrid.Step) + Stencil.Points;

    public static GridSum Of(FluxSum sum, int number) =>
        sum is { IsDensity: false, Measure.BeforeWholeGaussian: { } recorded }
            ? new(number, Summand.Integral, recorded, sum.Shift)
            : new(number, sum.IsDensity ? Summand.Density : Summand.Rate, sum.Measure.Significant, sum.Shift);
}
