using FrbBayes.Inference.Search;

namespace FrbBayes.Inference.Samplers;

/// <summary>How a chain shares its work between jumps by a mixture and its kernel's own moves.</summary>
/// <param name="Jumps">Jumps tried for each draw.</param>
/// <param name="Moves">The kernel's moves for each draw. A fraction is the chance of one.</param>
internal sealed record JumpSchedule(int Jumps, double Moves)
{
    // About the length of a trajectory under a fitting metric.
    private const int GradientsPerMove = 8;

    // The runs that are thrown away then cost a third of the one that is kept.
    private const int Escalation = 4;

    /// <summary>
    /// NUTS stops after so many doublings. Among modes too many to list the ground is rough and its steps are tiny, so a whole
    /// trajectory takes hundreds of gradients, and goes no farther than a jump.
    /// </summary>
    public const int DepthInForest = 5;

    /// <summary>Where NUTS ends its moves on purpose; null for nowhere.</summary>
    public int? Depth { get; init; }

    /// <summary>Null if a chain does better without jumps, with one metric that it learns for itself.</summary>
    /// <param name="guide">The mixture, with a sample that shows how well it fits.</param>
    /// <param name="modes">How many modes there are. Only jumps cross between them.</param>
    /// <param name="gradientCost">Of the gradients that the kernel uses; 1 if it uses none.</param>
    /// <param name="isHurried">Whether to lean on the jumps even where the mixture has holes.</param>
    public static JumpSchedule? For(ImportanceSample guide, int modes, int gradientCost, bool isHurried)
    {
        int moveCost = GradientsPerMove * gradientCost;
        double triesPerJump = 1 / guide.JumpAcceptance();
        bool isSimple = guide.Mixture.Components.Length == 1 && gradientCost == 1;
        if (modes == 1 && (isSimple || !(triesPerJump < moveCost)))
            return null;

        // About one jump in each draw is accepted, unless that would cost more than a move.
        int jumps = triesPerJump < moveCost ? (int)Math.Round(triesPerJump) : moveCost;

        // Where gradients are dear, each kind of move gets half of the calls, which is never worse than half as fast as the best.
        bool isFrugal = gradientCost > 1 && (isHurried || !guide.HasHoles);
        return new JumpSchedule(jumps, isFrugal ? (double)jumps / moveCost : 1);
    }

    /// <summary>More work for each draw, until every draw has a move of the kernel's.</summary>
    public JumpSchedule Harder() => this with { Jumps = Jumps * Escalation, Moves = Math.Min(Moves * Escalation, 1) };
}
