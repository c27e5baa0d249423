namespace FrbBayes.Inference.Search;

/// <summary>
/// Estimates how many modes a search has not seen, as ecologists do for species. If many of the modes were reached by just one
/// of the random climbs, many more were reached by none.
/// </summary>
/// <param name="Climbs">How many climbs began at random.</param>
/// <param name="Seen">The modes that they reached.</param>
/// <param name="Once">Those that only one reached.</param>
/// <param name="Twice">Those that two reached.</param>
/// <param name="FewestToWeighty">The fewest climbs that reached any one of the modes which hold the mass.</param>
internal sealed record Census(int Climbs, int Seen, int Once, int Twice, int FewestToWeighty)
{
    // Among equal basins, this many climbs to a mode leave each a chance of e⁻¹⁶ to be missed. One a quarter the size has e⁻⁴.
    private const int ClimbsPerMode = 16;

    // If a mode's height is unrelated to its basin, this is the chance that the highest is among those unseen.
    private const double ToleratedUnseenShare = 0.01;

    // The unseen basins fill Once / Climbs of the prior (Good 1953). If each weighty mode's basin is this many times all of
    // theirs together, they are crumbs of another kind.
    private const int CrumbRatio = 20;

    /// <summary>The bias-corrected estimate of Chao (1987).</summary>
    public double Unseen => Once * (Once - 1) / (2.0 * (Twice + 1));

    /// <summary>Whether less than one mode, or a negligible share of them, is thought to be left.</summary>
    public bool IsComplete => Unseen < Math.Max(1, ToleratedUnseenShare * Seen) || CrumbRatio * Once < FewestToWeighty;

    /// <summary>Whether there were climbs enough for the estimate to be believed.</summary>
    public bool IsAmple => Climbs >= ClimbsPerMode * Seen;
}
