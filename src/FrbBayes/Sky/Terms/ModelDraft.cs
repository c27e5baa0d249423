using FrbBayes.Modelling.Terms;

namespace FrbBayes.Sky.Terms;

/// <summary>What a term is given as it joins the sky's model.</summary>
/// <param name="Data">Terms take only labels and search ranges from it.</param>
/// <param name="Pivot">The flux at which the rate is quoted.</param>
/// <param name="Parameters">Where the term adds its own.</param>
internal sealed record ModelDraft(Dataset Data, double Pivot, ParameterList Parameters);
