using System.Runtime.CompilerServices;
using FrbBayes.Population.Integrals;
using FrbBayes.Population.Physics;
using MathNet.Numerics;

namespace FrbBayes.Population.Likelihoods;

/// <summary>
/// The densities of bursts whose redshifts are known. One of them can lie far out in a tail, so they are summed directly and
/// in logarithms, with nothing interpolated.
/// </summary>
internal sealed class HostedBursts
{
    // Steps in t, in standard deviations of the narrower part. The first two limits resolve the cliff at low Δ.
    private const double WidestStep = 0.15;
    private const double WidestFarStep = 0.4;
    private const double StepInSigmas = 0.7;

    // A DM below the cliff leaves the host almost nothing, so its tail is followed this much further in t.
    private const double FurtherT = 5;

    // Lower gains need energies so far past the cut-off that they add e⁻³⁰ of the rest.
    private const double NegligibleEnergy = 30;

    private readonly Universe universe;
    private readonly Cosmology cosmology;
    private readonly EnergyLaw energies;
    private readonly Instruments instruments;
    private readonly Split split;

    public HostedBursts(Universe universe, Instruments instruments, double farthestZ, double mostDm)
    {
        this.universe = universe;
        this.instruments = instruments;
        cosmology = new Cosmology(universe);
        energies = new EnergyLaw(universe);
        double hostStep = StepInSigmas * universe.HostSd * Constants.Ln10;
        double step = Math.Min(Math.Min(WidestStep, hostStep), StepInSigmas * universe.Feedback / Math.Sqrt(farthestZ));
        Interval range = DmDensity.RangeOfSplit(universe, cosmology, mostDm);
        split = new Split(step, Math.Min(WidestFarStep, hostStep), new Interval(range.Low, Math.Max(range.High, 0) + FurtherT));
    }

    /// <summary>ln of −∂Λ/∂x, or of Λ for a lower limit, for a volume rate of 1 and per unit of its pattern's area.</summary>
    public double LogRate(Sighting burst, Shell shell)
    {
        var dms = new DmDensity(universe, cosmology, shell);
        double logSources = cosmology.LogSources(shell);
        if (burst.ExcessDm is { } excess)
            return logSources + dms.LogAt(excess - universe.DmHalo, split) + LogFluences(burst, shell, burst.Burst.Dm!.Value);

        var grid = DmGrid.Of(DmTable.Pointwise);
        double foreground = burst.Survey.DmMilkyWay!.Value + universe.DmHalo;
        double[] widths = grid.WidthsUpTo(burst.Survey.MaxDm - foreground ?? double.PositiveInfinity);
        double atLeastDm = LogFluences(burst, shell, foreground);
        double sum = 0;
        foreach ((double dm, double width) in grid.Dms.Zip(widths).Where(node => !dms.IsOutOfReach(Math.Log(node.First))))
            sum += width * Math.Exp(dms.LogAt(dm, split) + LogFluences(burst, shell, dm + foreground) - atLeastDm);
        return logSources + atLeastDm + Math.Log(Math.Max(sum, 0));
    }

    // ln ∫ dΩ ⟨−dN/d ln x⟩ over the widths, or the same of N.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogFluences(Sighting burst, Shell shell, double totalDm)
    {
        Node[] dimmings = instruments.Dimming.At(burst.Survey, totalDm);
        double leastS = cosmology.LogErgPerJyMs(shell) + instruments.SpectralShift(burst.Survey) - energies.LogCutOffErg;
        double firstS = leastS + burst.Losses[0].X + dimmings[0].X;
        double lastS = Math.Log(Math.Exp(firstS) + NegligibleEnergy);
        ReadOnlySpan<Node> losses = burst.Losses;
        while (leastS + losses[^1].X + dimmings[0].X > lastS && losses.Length > 1)
            losses = losses[..^1];
        if (!burst.Burst.IsLowerLimit)
            return energies.LogSumOfDensities(leastS, losses, dimmings);

        double top = energies.LogAbove(firstS);
        double sum = 0;
        foreach (Node loss in losses)
        {
            foreach (Node dimming in dimmings)
                sum += loss.Weight * dimming.Weight * Math.Exp(energies.LogAbove(leastS + loss.X + dimming.X) - top);
        }

        return top + Math.Log(sum);
    }
}
