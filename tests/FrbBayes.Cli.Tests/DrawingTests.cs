using System.Globalization;
using System.Text;
using System.Xml.Linq;
using FrbBayes.Reporting.Charts;
using FrbBayes.Reporting.Drawing;
using FrbBayes.Reporting.Notation;
using ScottPlot.AxisPanels;
using SkiaSharp;

namespace FrbBayes.Cli.Tests;

/// <summary>From a figure's numbers to its picture.</summary>
public class DrawingTests
{
    [Theory]
    [InlineData(57, false)]
    [InlineData(57, true)]
    [InlineData(130, false)]
    [InlineData(130, true)]
    [InlineData(290, false)]
    [InlineData(290, true)]
    public void An_axis_has_at_least_two_numbers_and_each_names_its_own_place(float length, bool isLog)
    {
        foreach (double low in (double[])[3e-7, 0.0123, 0.9, 1.31, 47, 57_170, 2.2e8])
        {
            for (double ratio = 0.02; ratio < 1e9; ratio *= 1.9)
            {
                var axis = new Axis("x", low, low * (1 + ratio), isLog ? Scale.Log : Scale.Linear);
                var side = new BottomAxis();
                new Ruler(axis, length, isAcross: true).ApplyTo(side);
                using var paint = ScottPlot.Paint.NewDisposablePaint();
                side.RegenerateTicks(length, paint);
                ScottPlot.Tick[] numbered = Array.FindAll(side.TickGenerator.Ticks, tick => tick.IsMajor);
                Assert.True(numbered.Length >= 2, $"{axis.Low} to {axis.High}");
                Assert.All(numbered, tick => Assert.Equal(tick.Position, axis.Position(Read(tick.Label)), 1e-6 * axis.Span));
            }
        }
    }

    [Fact]
    public void A_point_is_drawn_where_its_numbers_say_and_a_hole_is_left_empty()
    {
        var panel = new Panel("test", new Axis("x", 1, 1e4, Scale.Log), new Axis("y", 0, 4), height: 200);
        Curve outline = new([1, 1e4, 1e4, 1], [0, 0, 4, 4]);
        Curve hole = new([10, 10, 100, 100], [1, 2, 2, 1]);
        panel.Region("region", [outline, hole], Style.Posterior.Shaded, inLegend: false);
        panel.Points("point", [new Datum(1000, 3)], Style.Likelihood, inLegend: false);
        using var picture = SKBitmap.Decode(new FigureFiles(Figure.Of("test", "", panel)).Png);

        // The shading fills the frame, and so shows where that is.
        SKColor shade = Style.Posterior.Shaded.Fill!.Value.ToSKColor();
        int[] shaded = [.. picture.Pixels.Index().Where(pixel => pixel.Item == shade).Select(pixel => pixel.Index)];
        SKColor At(double across, double up) =>
            picture.GetPixel(
                (int)double.Lerp(shaded[0] % picture.Width, shaded[^1] % picture.Width, across),
                (int)double.Lerp(shaded[^1] / picture.Width, shaded[0] / picture.Width, up)
            );
        Assert.Equal(Style.Likelihood.Colour.ToSKColor(), At(0.75, 0.75));
        Assert.Equal(SKColors.White, At(0.375, 0.375));
        Assert.Equal(shade, At(0.75, 0.375));
    }

    [Fact]
    public void Each_word_is_drawn_once_as_text_and_a_name_stays_a_name()
    {
        const string Name = "=Пулково, \"x\"_1";
        var panel = new Panel("test", new Axis(Formula.Symbol("S", "break"), 0, 1), Axis.Rows([Name]), height: 40);
        panel.Points("point", [new Datum(0.5, 0) { XRange = new(0.25, double.PositiveInfinity), Label = Name }], Style.Observed);
        var files = new FigureFiles(Figure.Of("test", "", panel));
        IEnumerable<XElement> texts = XDocument.Load(new MemoryStream(files.Svg)).Descendants("{http://www.w3.org/2000/svg}text");
        Assert.All((string[])[Name, "S", "break", "point"], word => Assert.Single(texts, text => text.Value.Trim() == word));
        Assert.EndsWith("test,point,points,\"'=Пулково, \"\"x\"\"_1\",0.5,0,0.25,inf,,\n", Encoding.UTF8.GetString(files.Csv));
    }

    [Theory]
    [InlineData(550.2, 308.4, 896.6, "550^+346_−242")]
    [InlineData(-0.771, -1.634, -0.092, "−0.77^+0.68_−0.86")]
    [InlineData(87_000, 61_000, 123_000, "8.7^+3.6_−2.6×10⁴")]
    [InlineData(0, 0, 0.307, "0.00^+0.31_−0.00")]
    [InlineData(0.007, -0.166, 0.176, "0.01^+0.17_−0.17")]
    [InlineData(10.9, 0.0128, 782, "11 (0.013, 782)")]
    [InlineData(3.1e-6, 2.2e-6, 4.5e-6, "3.10^+1.40_−0.90×10⁻⁶")]
    public void A_value_is_quoted_with_its_errors(double value, double low, double high, string expected) =>
        Assert.Equal(expected, Numerals.WithErrors(value, new Interval(low, high)).Plain);

    private static double Read(string number)
    {
        const string Raised = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹";
        string exponent = string.Concat(number.Where(Raised.Contains).Select(c => "-0123456789"[Raised.IndexOf(c)]));
        string mantissa = exponent.Length == 0 ? number : number.Contains('×') ? number.Split('×')[0] : "1";
        return double.Parse($"{mantissa}e{(exponent.Length == 0 ? "0" : exponent)}", CultureInfo.InvariantCulture);
    }
}
