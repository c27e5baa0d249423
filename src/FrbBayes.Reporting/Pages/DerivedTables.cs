using FrbBayes.Modelling;

namespace FrbBayes.Reporting.Pages;

/// <summary>The tables that a model brings with its own results.</summary>
internal static class DerivedTables
{
    public static IEnumerable<TextTable> Of(IEnumerable<DerivedResult> results) =>
        from table in results.Select(result => result.Table).OfType<DerivedTable>()
        select new TextTable(table.Caption, table.Headers, table.Rows, table.Notes).WithoutEmptyColumns();
}
