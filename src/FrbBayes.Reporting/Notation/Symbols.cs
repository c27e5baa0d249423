using FrbBayes.Inference.Fitting;

namespace FrbBayes.Reporting.Notation;

/// <summary>The one place that gives a parameter its symbol and unit, for figures, tables and the methods.</summary>
internal sealed class Symbols(AnalysisResult result)
{
    private const string SlopePrefix = "beta_";

    /// <summary>S for a flux, and F for a fluence.</summary>
    public Formula Brightness => Formula.Symbol(result.Study.Data.Provenance.Unit == FluxUnit.Jy ? "S" : "F");

    /// <summary>A unit as journals set it: /sky/day becomes sky⁻¹ day⁻¹.</summary>
    public static string UnitOf(Parameter parameter)
    {
        string[] parts = parameter.Unit.Split('/');
        for (int i = 1; i < parts.Length; i++)
            parts[i] = parts[i].EndsWith('³') ? parts[i][..^1] + "⁻³" : parts[i] + "⁻¹";
        return string.Join(' ', parts).Trim();
    }

    /// <summary>A parameter that is not listed here, such as one of a user's own, keeps its name.</summary>
    public Formula Of(string name) =>
        name switch
        {
            "a" => Formula.Symbol("a"),
            "b" => Formula.Symbol("b"),
            "b_bright" => Formula.Symbol("b", "bright"),
            "s_break" => Brightness + Formula.Lowered("break"),
            "spectral_index" => Formula.Symbol("α"),
            "latitude_gradient" => Formula.Symbol("γ", "lat"),
            "scatter" => Formula.Symbol("σ", "rate"),
            "rate" => Formula.Symbol("r"),
            "shape" => Formula.Symbol("k"),
            "period" => Formula.Symbol("P"),
            "phase" => Formula.Symbol("φ"),
            "concentration" => Formula.Symbol("κ"),
            "volume_rate" => Formula.Symbol("Φ", "0"),
            "gamma" => Formula.Symbol("γ"),
            "log_e_max" => "log " + Formula.Symbol("E", "max"),
            "evolution" => Formula.Symbol("n", "SFR"),
            "host_mean" => Formula.Symbol("μ", "host"),
            "host_sd" => Formula.Symbol("σ", "host"),
            "h0" => Formula.Symbol("H", "0"),
            "feedback" => Formula.Symbol("F"),
            "diffuse_fraction" => Formula.Symbol("f", "d"),
            "dm_halo" => "DM" + Formula.Lowered("halo"),
            "rate_index" => Formula.Symbol("α", "rate"),
            "width_mean" => Formula.Symbol("μ", "w"),
            "width_sd" => Formula.Symbol("σ", "w"),
            _ when name.StartsWith(SlopePrefix, StringComparison.Ordinal) => Formula.Symbol("β", name[SlopePrefix.Length..]),
            _ => name,
        };
}
