using FrbBayes.Files.Notation;

namespace FrbBayes.Files.Tests;

/// <summary>Units, errors and times, as they are parsed for every format.</summary>
public sealed class NotationTests
{
    [Theory]
    [InlineData("beam-1 mJy", "Flux", 1e-3)]
    [InlineData("beam**-1.mJy", "Flux", 1e-3)]
    [InlineData("mJy.'beam'**(-1)", "Flux", 1e-3)]
    [InlineData("mJy beam⁻¹", "Flux", 1e-3)]
    [InlineData("JY/BEAM", "Flux", 1)]
    [InlineData("10**-3 Jy beam-1", "Flux", 1e-3)]
    [InlineData("nJy", "Flux", 1e-9)]
    [InlineData("1e-26 W / (Hz m2)", "Flux", 1)]
    [InlineData("10-26W.Hz-1.m-2", "Flux", 1)]
    [InlineData("erg/s/cm^2/Hz", "Flux", 1e23)]
    [InlineData("s uJy", "Fluence", 1e-3)]
    [InlineData("beam-1 Jy ms", "Fluence", 1)]
    [InlineData("Jy/kHz", "Fluence", 1)]
    [InlineData("J m-2 Hz-1", "Fluence", 1e29)]
    [InlineData("1000 h", "Time", 3.6e6)]
    [InlineData("a", "Time", 31_557_600)]
    [InlineData("arcsec**2", "SolidAngle", 1 / 12_960_000.0)]
    [InlineData("10**-2", "Number", 0.01)]
    public void A_unit_field_follows_the_standards(string text, string dimension, double size)
    {
        Unit unit = Unit.InField(text)!;
        Assert.Equal(dimension, unit.Dimension.ToString());
        Close.Relative(size, unit.Size, 1e-12);
    }

    [Theory]
    [InlineData("Jy/ms")]
    [InlineData("deg-2")]
    [InlineData("/h")]
    [InlineData("Jy/sr")]
    [InlineData("Jy**0.5")]
    [InlineData("(Jy beam-1")]
    [InlineData("K")]
    [InlineData("")]
    public void Other_units_are_not_taken_for_ours(string text) => Assert.Null(Unit.InField(text));

    [Theory]
    [InlineData("a")]
    [InlineData("5 Jy")]
    [InlineData("(1.4 GHz)")]
    public void Outside_a_unit_field_words_and_values_are_no_units(string text) => Assert.Null(Unit.Named(text));

    [Theory]
    [InlineData("[Jy]", true, true)]
    [InlineData("[Jy]", false, false)]
    [InlineData("[---]", true, true)]
    [InlineData("dex(Jy)", false, true)]
    [InlineData("log10(Jy)", true, true)]
    [InlineData("analog", true, false)]
    public void Brackets_mean_a_logarithm_only_in_a_unit_field(string text, bool isField, bool expected) =>
        Assert.Equal(expected, Unit.IsLogarithm(text, isField));

    [Theory]
    [InlineData("2.3(4)", 2.3, 0.4)]
    [InlineData("2.35(12)", 2.35, 0.12)]
    [InlineData("2.3(12)", 2.3, 1.2)]
    [InlineData("23.5(1.2)", 23.5, 1.2)]
    [InlineData("1234(5)", 1234, 5)]
    [InlineData("1,234(5)", 1234, 5)]
    [InlineData("2,3(4)", 2.3, 0.4)]
    [InlineData("1.234(5)e-2", 0.01234, 0.00005)]
    [InlineData("2.3(4)×10^2", 230, 40)]
    [InlineData("(1.2±0.2)×10^1", 12, 2)]
    [InlineData("(1.2 +/- 0.2) x 10⁻¹", 0.12, 0.02)]
    [InlineData("(1.2+0.2-0.1)e3", 1200, 200)]
    public void An_error_in_brackets_has_its_values_scale(string cell, double value, double error)
    {
        var written = WrittenValue.Of(cell);
        Assert.Equal(value, CellText.Number(written.Value, DecimalMark.Point, out _));
        Assert.Equal(error, CellText.Number(written.Error!, DecimalMark.Point, out _));
    }

    [Fact]
    public void A_list_keeps_the_brackets_of_its_errors() =>
        Assert.Equal(["(1±0.2)×10^1", "2.3(4)"], CellList.Items("(1 ± 0.2) × 10^1; 2.3(4)"));

    // 31 May 2020 is MJD 59000.
    [Theory]
    [InlineData("2020-05-31T12:00:00")]
    [InlineData("2020/05/31 12:00 UT")]
    [InlineData("2020/05/31/12:00:00.0")]
    [InlineData("2020-05-31-12:00:00")]
    [InlineData("2020-05-31 20:00:00+08:00")]
    [InlineData("2020-05-31 7:00 UTC-5")]
    [InlineData("2020 May 31 12:00 (TDB)")]
    [InlineData("31-MAY-2020 12:00 pm")]
    [InlineData("31.05.2020 12:00:00,0")]
    [InlineData("2020:152:12:00:00.000")]
    public void Noon_on_one_day_can_be_written_many_ways(string text)
    {
        WrittenTime time = WrittenTime.Of(text)!.Value;
        Assert.Equal((59_000, 43_200.0), (time.Day, time.Seconds));
    }

    [Theory]
    [InlineData("05/06/2020 12:00")]
    [InlineData("20-05-31 12:00")]
    [InlineData("2020-02-30 12:00")]
    [InlineData("2020-05-31 25:00")]
    [InlineData("2020-05-31 12:00 CST")]
    [InlineData("2021:366:12:00")]
    [InlineData("UT")]
    public void A_doubtful_time_is_none(string text) => Assert.Null(WrittenTime.Of(text));

    [Theory]
    [InlineData("01:30:00", "", 5400.0)]
    [InlineData("100:00:00.5", "h", 360_000.5)]
    [InlineData("1 days 00:00:01", "", 86_401.0)]
    [InlineData("1h 30m", "", 5400.0)]
    [InlineData("1:30", "h", 5400.0)]
    [InlineData("1:30", "mm:ss", 90.0)]
    [InlineData("1:30", "s", null)]
    [InlineData("12:30:00", "min", null)]
    [InlineData("5ms", "", null)]
    public void A_duration_is_read_only_where_its_fields_are_certain(string cell, string unit, double? seconds) =>
        Assert.Equal(seconds, DurationText.Seconds(cell, Unit.Named(unit)));
}
