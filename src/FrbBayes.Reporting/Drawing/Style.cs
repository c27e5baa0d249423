using ScottPlot;
using SkiaSharp;

namespace FrbBayes.Reporting.Drawing;

/// <summary>
/// The look of every figure. Sizes are hundredths of an inch, so one journal column is 340 wide and text is 8 pt.
/// </summary>
internal static class Style
{
    public const string FontName = "DejaVu Sans";
    public const float Column = 340,
        LabelSize = 11,
        TickSize = 10;

    // Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
    public static readonly Color Blue = Color.FromHex("#0072B2"),
        Vermilion = Color.FromHex("#D55E00"),
        Green = Color.FromHex("#009E73"),
        Orange = Color.FromHex("#E69F00"),
        Purple = Color.FromHex("#CC79A7"),
        Sky = Color.FromHex("#56B4E9"),
        Ink = Color.FromHex("#1A1A1A"),
        Grey = Color.FromHex("#7F7F7F"),
        PaleBlue = Color.FromHex("#C7DFEE"),
        MidBlue = Color.FromHex("#7FB8D8");

    private static readonly Color[] Series = [Blue, Vermilion, Green, Orange, Purple, Sky, Ink];

    // The font is embedded, so figures are the same on every machine, and on one with no fonts at all.
    static Style()
    {
        Fonts.FontResolvers.Insert(0, new EmbeddedFont());
        Fonts.Default = FontName;
    }

    public static Color Nth(int series) => Series[series % Series.Length];

    public static Plot NewPlot()
    {
        var plot = new Plot();
        plot.FigureBackground.Color = Colors.Transparent;
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.HideGrid();
        return plot;
    }

    public static LegendItem LineKey(string label, Color colour, LinePattern? pattern = null) =>
        new()
        {
            LabelText = label,
            LineColor = colour,
            LineWidth = 1.5f,
            LinePattern = pattern ?? LinePattern.Solid,
        };

    public static LegendItem FillKey(string label, Color colour) => new() { LabelText = label, FillColor = colour };

    public static LegendItem MarkerKey(string label, Color colour, MarkerShape shape = MarkerShape.FilledCircle) =>
        new()
        {
            LabelText = label,
            MarkerColor = colour,
            MarkerShape = shape,
            MarkerSize = 6,
            MarkerLineWidth = 1,
        };

    private sealed class EmbeddedFont : IFontResolver
    {
        private readonly SKTypeface typeface = SKTypeface.FromStream(
            typeof(Style).Assembly.GetManifestResourceStream("DejaVuSans.ttf")
        );

        public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
            fontName == FontName ? typeface : null;

        public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) => fontName == FontName ? typeface : null;
    }
}
