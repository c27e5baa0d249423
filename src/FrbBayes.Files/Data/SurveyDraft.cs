using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Data;

/// <summary>A survey as its row gave it, while its bursts are gathered and before the data set's unit is settled.</summary>
/// <param name="row">For messages.</param>
/// <param name="survey">Null if the row was refused; its name is still known, so its bursts raise no second error.</param>
/// <param name="isFluence">Whether its threshold is a fluence.</param>
internal sealed class SurveyDraft(Row row, Survey? survey, bool isFluence)
{
    public Row Row => row;

    public Survey? Survey => survey;

    public bool IsFluence => isFluence;

    public int? Count { get; init; }

    public double? SnrThreshold { get; init; }

    public bool HasFluxesInCell { get; set; }

    public List<BurstDraft> Bursts { get; } = [];

    /// <summary>Rows of the bursts table that have no flux.</summary>
    public int Unmeasured { get; set; }

    public int Listed => Bursts.Count + Unmeasured;
}

/// <summary>A burst whose <see cref="Burst.Flux"/> may still be a fluence.</summary>
internal readonly record struct BurstDraft(Burst Burst, bool IsFluence, double? WidthMs);
