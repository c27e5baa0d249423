namespace FrbBayes.Modelling.FluxLaws;

/// <summary>A logarithm with its slopes in b, b_bright and ln s_break. Its slope in ln s is −b less the last.</summary>
internal readonly record struct LogValue(double Value, double ByIndex, double ByBright, double ByBreak);

/// <summary>The broken law's f(s) at one θ, as a function of x = ln s. The steepening is b_bright − b.</summary>
internal readonly record struct BrokenShape(double Faint, double Steepening, double LogBreak)
{
    /// <summary>The larger index; infinite unless the law falls everywhere.</summary>
    public double Steepness => Shallowness > 0 ? Faint + Math.Max(Steepening, 0) : double.PositiveInfinity;

    /// <summary>The smaller index.</summary>
    public double Shallowness => Faint + Math.Min(Steepening, 0);

    public LogValue At(double x)
    {
        double u = 2 * (x - LogBreak);
        double small = Math.Exp(-Math.Abs(u));
        double bend = (Math.Max(u, 0) + Math.Log(1 + small)) / 2;
        return new LogValue(-Faint * x - Steepening * bend, bend - x, -bend, Steepening * (u > 0 ? 1 : small) / (1 + small));
    }

    /// <summary>ln(−df/dx): ln f, plus ln of the local index, which goes from b to b_bright across the break.</summary>
    public LogValue DensityAt(double x)
    {
        LogValue above = At(x);
        double brightShare = 1 / (1 + Math.Exp(-2 * (x - LogBreak)));
        double localIndex = Faint + Steepening * brightShare;
        return new LogValue(
            above.Value + Math.Log(localIndex),
            above.ByIndex + (1 - brightShare) / localIndex,
            above.ByBright + brightShare / localIndex,
            above.ByBreak - 2 * Steepening * brightShare * (1 - brightShare) / localIndex
        );
    }
}
