using System.Text;
using System.Text.RegularExpressions;
using ScottPlot;
using SkiaSharp;

namespace FrbBayes.Reporting.Drawing;

/// <summary>Panels on a page, with the legend in a strip of its own below them, where it cannot hide data.</summary>
internal sealed partial class Figure(string name, string caption, float width)
{
    /// <summary>The room that an axis's numbers and label take beside a panel, and below it.</summary>
    public const float Left = 58,
        Below = 40,
        Margin = 8;

    private const float PngScale = 3;
    private readonly List<Panel> panels = [];

    public string Name => name;

    public string Caption => caption;

    public float Width => width;

    public List<LegendItem> Legend { get; } = [];

    private float PanelsHeight => panels.Max(panel => panel.Area.Bottom) + Below;

    /// <summary>A user's name, cut to what fits beside an axis.</summary>
    public static string Shorten(string text, int most = 22) =>
        Formats.VisibleText.Visible(text.Length > most ? text[..(most - 1)] + "…" : text);

    public Panel Add(Axis x, Axis y, float left, float top, float panelWidth, float height)
    {
        panels.Add(new Panel(x, y, new PixelRect(left, left + panelWidth, top + height, top)));
        return panels[^1];
    }

    /// <summary>A panel of the figure's full width, under those that are there.</summary>
    public Panel Stack(Axis x, Axis y, float height, float left = Left) =>
        Add(x, y, left, panels.Count == 0 ? Margin : PanelsHeight + 4, width - left - Margin, height);

    public byte[] ToPng()
    {
        using var surface = SKSurface.Create(new SKImageInfo((int)(PngScale * width), (int)(PngScale * Height)));
        surface.Canvas.Scale(PngScale);
        Draw(surface.Canvas);
        using SKPixmap pixels = surface.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, 4))!;
        return png.ToArray();
    }

    public string ToSvg()
    {
        using var stream = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(new SKRect(0, 0, width, Height), stream))
            Draw(canvas);

        // Skia numbers its clip paths across the process; renumbering them makes a figure's bytes its own.
        var ids = new Dictionary<string, int>();
        string svg = ClipId()
            .Replace(Encoding.UTF8.GetString(stream.ToArray()), id =>
                $"clip{(ids.TryAdd(id.Value, ids.Count) ? ids.Count - 1 : ids[id.Value])}"
            );
        string size =
            $"width=\"{((double)width / 100).Plain()}in\" height=\"{((double)Height / 100).Plain()}in\" viewBox=\"0 0 "
            + $"{(int)width} {(int)Height}\"";
        return FontFamily().Replace(PageSize().Replace(svg, size, 1), $"font-family=\"{Style.FontName}, Verdana, sans-serif\"");
    }

    private float Height => MathF.Ceiling(PanelsHeight + (Legend.Count == 0 ? 0 : LegendRows() * 15 + 6));

    private int LegendColumns()
    {
        using var font = new SKFont(Fonts.GetTypeface(Style.FontName, false, false), Style.TickSize);
        return Math.Clamp(
            (int)((width - 2 * Margin) / (Legend.Max(item => font.MeasureText(item.LabelText)) + 36)),
            1,
            Legend.Count
        );
    }

    private int LegendRows() => (Legend.Count + LegendColumns() - 1) / LegendColumns();

    private void Draw(SKCanvas canvas)
    {
        using var white = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(0, 0, width, Height, white);
        foreach (Panel panel in panels)
        {
            // Each panel is given just the margin of its own labels, since ScottPlot puts a label at the margin's edge.
            PixelRect area = panel.Area;
            float left = panel.Y.Names is null ? Math.Min(Left, area.Left) : area.Left;
            panel.Plot.Layout.Fixed(new PixelPadding(left, Margin, Below, Margin));
            panel.Plot.Render(
                canvas,
                new PixelRect(area.Left - left, area.Right + Margin, area.Bottom + Below, area.Top - Margin)
            );
        }

        int columns = Legend.Count == 0 ? 0 : LegendColumns();
        foreach ((int column, LegendItem[] items) in Legend.Chunk(Legend.Count == 0 ? 1 : LegendRows()).Index())
        {
            using Plot strip = Style.NewPlot();
            strip.Layout.Frameless();
            Legend key = strip.ShowLegend(items, Alignment.UpperLeft);
            (key.FontName, key.FontSize, key.OutlineWidth, key.ShadowColor, key.BackgroundColor) = (
                Style.FontName,
                Style.TickSize,
                0,
                Colors.Transparent,
                Colors.Transparent
            );
            (key.Margin, key.Padding, key.InterItemPadding, key.SymbolWidth) = (
                new PixelPadding(0),
                new PixelPadding(2),
                new PixelPadding(0, 0, 3, 0),
                20
            );
            float start = Margin + column * (width - 2 * Margin) / columns;
            strip.Render(canvas, new PixelRect(start, width, Height + 30, PanelsHeight));
        }
    }

    [GeneratedRegex(@"(?<=<clipPath id=""|clip-path=""url\(#)cl_[0-9a-f]+")]
    private static partial Regex ClipId();

    [GeneratedRegex("width=\"[0-9.]+\" height=\"[0-9.]+\"")]
    private static partial Regex PageSize();

    [GeneratedRegex("font-family=\"[^\"<>]*\"")]
    private static partial Regex FontFamily();
}
