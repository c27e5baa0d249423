using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>A survey as its row gave it, while its bursts are gathered and before the data set's unit is settled.</summary>
/// <param name="Row">For messages.</param>
/// <param name="Survey">Null if the row was refused; its name is still known, so its bursts raise no second error.</param>
/// <param name="IsFluence">Whether its threshold is a fluence.</param>
internal sealed record SurveyDraft(Row Row, Survey? Survey, bool IsFluence)
{
    public int? Count { get; init; }

    public double? SnrThreshold { get; init; }

    public bool HasFluxesInCell { get; set; }

    public List<BurstDraft> Bursts { get; } = [];
}

/// <summary>A burst whose <see cref="Burst.Flux"/> may still be a fluence.</summary>
internal readonly record struct BurstDraft(Burst Burst, bool IsFluence, double? WidthMs);
