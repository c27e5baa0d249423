using FrbBayes.Inference.Fitting;

namespace FrbBayes.Modelling;

/// <summary>A model's fit, as the model is given it to work out results of its own.</summary>
/// <param name="Maximum">The maximum-likelihood fit.</param>
/// <param name="Posterior">Null if none was asked for.</param>
/// <param name="Settings">The analysis's.</param>
internal sealed record Fitted(MaximumLikelihood Maximum, Posterior? Posterior, AnalysisSettings Settings);

/// <summary>Something that only one model can work out, with the words and the table that show it.</summary>
/// <param name="Value">What the public result and its JSON hold, in a property that finds it by its type.</param>
internal sealed record DerivedResult(object Value)
{
    /// <summary>They join the answer.</summary>
    public IReadOnlyList<string> Sentences { get; init; } = [];

    public DerivedTable? Table { get; init; }

    /// <summary>The planned row whose forecast holds it; null if it belongs to the whole result.</summary>
    public int? Row { get; init; }
}

/// <summary>A table of plain text. A line break parts a header's two lines.</summary>
internal sealed record DerivedTable(string Caption, string[] Headers, string[][] Rows, params string[] Notes);

internal static class DerivedResults
{
    /// <summary>The value of that type; null if the model gave none.</summary>
    public static T? Find<T>(this IEnumerable<DerivedResult> results)
        where T : class => results.Select(result => result.Value).OfType<T>().SingleOrDefault();
}
