using SkiaSharp;

namespace FrbBayes.Reporting.Drawing;

/// <summary>Text in an embedded font, so that figures are the same on every machine, and on one with no fonts at all.</summary>
internal static class Lettering
{
    public const string FontName = "DejaVu Sans";

    // Skia puts a whole font file into a PDF, so ordinary text is set in a small extract; docs/figures.md says how it is cut.
    private static readonly SKTypeface Common = Load("DejaVuSans-Common.ttf");
    private static readonly Lazy<SKTypeface> Whole = new(() => Load("DejaVuSans.ttf"));

    public static float Width(string text, float size)
    {
        using SKFont font = FontFor(text, size);
        return font.MeasureText(text);
    }

    /// <summary>Sets text with the middle of its digits at the height of <paramref name="at"/>.</summary>
    public static void Draw(SKCanvas canvas, string text, SKPoint at, float size, SKTextAlign align)
    {
        using SKFont font = FontFor(text, size);
        using var paint = new SKPaint { Color = Style.Ink, IsAntialias = true };
        canvas.DrawText(text, at.X, at.Y + 0.36f * size, align, font, paint);
    }

    /// <summary>Sets text that reads upwards, centred on <paramref name="at"/>.</summary>
    public static void DrawUpwards(SKCanvas canvas, string text, SKPoint at, float size)
    {
        canvas.Save();
        canvas.RotateDegrees(-90, at.X, at.Y);
        Draw(canvas, text, at, size, SKTextAlign.Center);
        canvas.Restore();
    }

    private static SKFont FontFor(string text, float size)
    {
        var font = new SKFont(Common, size) { Hinting = SKFontHinting.None, Subpixel = true, LinearMetrics = true };
        if (!font.ContainsGlyphs(text))
            font.Typeface = Whole.Value;
        return font;
    }

    private static SKTypeface Load(string name)
    {
        using Stream stream = typeof(Lettering).Assembly.GetManifestResourceStream(name)!;
        using var data = SKData.Create(stream);
        return SKTypeface.FromData(data);
    }
}
