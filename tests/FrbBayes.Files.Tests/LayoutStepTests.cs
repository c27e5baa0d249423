using FrbBayes.Files.Data;
using FrbBayes.Files.Formats;
using FrbBayes.Files.Sources;
using FrbBayes.Files.Tables;

namespace FrbBayes.Files.Tests;

/// <summary>Each step that finds a table's layout, apart from the others.</summary>
public sealed class LayoutStepTests
{
    [Fact]
    public void Rules_and_repeated_headers_are_no_rows() =>
        Assert.Equal("1", Assert.Single(GridOf("a,b", "--,==", "1,2", "a,b").WithoutRulesAndRepeatedHeaders().Rows)[0]);

    [Theory]
    [InlineData("name,flux", ",mJy", 1)]
    [InlineData("flux,flux_unit", "NA,mJy", 2)]
    public void A_row_of_units_is_told_from_a_column_of_them(string header, string first, int rows) =>
        Assert.Equal(rows, GridOf(header, first, "1,2").WithRowOfUnits().Rows.Count);

    [Fact]
    public void An_index_without_a_header_moves_names_and_units_alike()
    {
        Grid grid = (GridOf("flux", "1,0.4", "2,0.5") with { Units = ["Jy"] }).WithNameForIndex();
        Assert.Equal(["", "flux"], grid.Names);
        Assert.Equal(["", "Jy"], grid.Units);
    }

    [Fact]
    public void Headers_claim_their_columns_more_or_less_surely()
    {
        Schema schema = BurstSchema.Schema with { Map = new ColumnMap([new Renaming("level", "flux_jy")]) };
        Assert.Equal(
            [Claim.Renamed, Claim.Standard, Claim.Synonym, Claim.Loose],
            Heading.Match(["level", "survey", "Pulse width (ms)", "Ref"], schema).Select(heading => heading.Claim)
        );
    }

    [Fact]
    public void Among_spaces_units_go_to_the_columns_that_need_them()
    {
        Grid grid = GridOf("name,flux,snr,width") with { Units = ["mJy", "ms"] };
        StatedUnit[] units = StatedUnit.Find(grid, Heading.Match(grid.Names, BurstSchema.Schema), isSpaced: true);
        Assert.Equal(["", "mJy", "", "ms"], units.Select(unit => unit.Text));
    }

    [Fact]
    public void The_surer_header_gets_the_column_and_the_other_is_kept()
    {
        Grid grid = GridOf("reference,survey");
        Heading[] headings = Heading.Match(grid.Names, BurstSchema.Schema);
        var layout = new TableLayout(grid, headings, StatedUnit.Find(grid, headings, isSpaced: false));
        var raw = new RawTable("t", ',', new RawRow(1, grid.Names), []);
        new ColumnPlacer(layout, raw, BurstSchema.Schema, new Reading()).PlaceAll();
        Assert.Equal(1, layout.Known[BurstSchema.Survey].Position);
        Assert.Equal(["reference"], layout.Others.Keys);
    }

    [Fact]
    public void A_cause_is_said_once_for_all_its_tables_and_columns()
    {
        var reading = new Reading();
        foreach ((string table, string column) in new[] { ("a", "x"), ("a", "y"), ("b", "x") })
            reading.NoteOnce("code", table, column, all => $"see {all}.");
        Assert.Equal("a and b: see x and y.", Assert.Single(reading.Notes).Message);
    }

    private static Grid GridOf(string header, params string[] rows) =>
        new(header.Split(','), [], [.. rows.Select((row, i) => new RawRow(i + 2, row.Split(',')))]);
}
