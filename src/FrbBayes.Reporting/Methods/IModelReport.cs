using FrbBayes.Reporting.Pages;

namespace FrbBayes.Reporting.Methods;

/// <summary>All that a report shows of one kind of model in particular.</summary>
internal interface IModelReport
{
    /// <summary>
    /// The model's own figures of the result, to be drawn at once. One that the data cannot support gives null.
    /// </summary>
    IEnumerable<Func<Figure?>> Figures { get; }

    TextTable DataTable { get; }

    /// <summary>Opens the methods paragraph, for models with these parameters.</summary>
    void Describe(MethodsText text, string[] parameters);

    /// <summary>Says what the model's own tests were, in a check.</summary>
    void DescribeTests(MethodsText text, CheckResult check);
}
