using System.Text.Json.Serialization;

namespace FrbBayes;

/// <summary>What thresholds and bursts are measured in.</summary>
public enum FluxUnit
{
    /// <summary>Peak flux density, in janskys.</summary>
    Jy,

    /// <summary>Fluence, in jansky milliseconds.</summary>
    JyMs,
}

/// <summary>A file that a result came from.</summary>
/// <param name="Name">Its name, without a folder.</param>
/// <param name="Sha256">The hash of its bytes, in hexadecimal.</param>
public sealed record InputFile(string Name, string Sha256);

/// <summary>The size of a data set.</summary>
/// <param name="Surveys">Its rows: surveys, or a repeating source's sessions.</param>
/// <param name="Bursts">Its bursts, listed or only counted.</param>
public sealed record DataSummary(int Surveys, long Bursts)
{
    /// <summary>A repeating source's sessions; null for surveys.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Sessions { get; init; }

    /// <summary>The two counts.</summary>
    public override string ToString() => $"DataSummary {{ Surveys = {Surveys}, Bursts = {Bursts} }}";
}

/// <summary>Data of any kind that the analyses can fit. With the priors, they choose the model.</summary>
public abstract class Observations
{
    private protected Observations(Provenance provenance) => Provenance = provenance;

    /// <summary>Set again only by a reader, before anyone else has seen the data.</summary>
    internal Provenance Provenance { get; set; }

    internal abstract DataSummary Size { get; }

    /// <summary>What one row of the data is called.</summary>
    internal abstract string RowNoun { get; }

    /// <summary>Whether any row has a known time.</summary>
    internal abstract bool IsTimed { get; }

    /// <summary>The bursts that were seen in a known time.</summary>
    internal abstract long TimedBursts { get; }

    internal string UnitLabel => Provenance.Unit == FluxUnit.Jy ? "Jy" : "Jy ms";

    internal string Quantity => Provenance.Unit == FluxUnit.Jy ? "flux" : "fluence";

    /// <summary>A line for each row, which changes whenever a selection or a conversion changes the row.</summary>
    internal abstract IEnumerable<string> Fingerprint();
}

/// <summary>The pulse width that turned fluences into fluxes or the reverse, and whether some bursts had their own.</summary>
internal sealed record WidthConversion(double WidthMs, bool UsedOwnWidths);

/// <summary>The unit of a data set, the files that it came from, and what was assumed in reading them.</summary>
internal sealed record Provenance(FluxUnit Unit, IReadOnlyList<InputFile> Inputs, IReadOnlyList<Warning> Notes)
{
    public Provenance(FluxUnit unit)
        : this(unit, [], []) { }

    /// <summary>Null unless the tables mixed fluxes and fluences.</summary>
    public WidthConversion? Conversion { get; init; }

    /// <summary>What was assumed in reading DMs and redshifts, which only a model that uses them repeats.</summary>
    public IReadOnlyList<Warning> DispersionNotes { get; init; } = [];

    public Provenance Noting(Warning note) => this with { Notes = [.. Notes, note] };
}
