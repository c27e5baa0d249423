using ScottPlot;
using SkiaSharp;

namespace FrbBayes.Reporting.Drawing;

/// <summary>
/// The embedded fonts, which make figures the same on every machine, and labels with italics and subscripts, which ScottPlot
/// cannot set. ScottPlot's default font is left alone, since a program that calls us may have plots of its own.
/// </summary>
internal static class Lettering
{
    public const string FontName = "DejaVu Sans";
    private const float ScriptScale = 0.75f;

    // Skia puts a whole font file into a PDF, so ordinary text is set in small extracts; docs/figures.md says how they are cut.
    private static readonly SKTypeface Common = Load("DejaVuSans-Common.ttf");
    private static readonly SKTypeface Italic = Load("DejaVuSans-Symbols.ttf");
    private static readonly Lazy<SKTypeface> Whole = new(() => Load("DejaVuSans.ttf"));

    /// <summary>Readies one of ScottPlot's labels to show this text.</summary>
    public static void Prepare(LabelStyle label, string text)
    {
        label.Font = TypefaceFor(text);
        label.FontSize = Style.NumberSize;
        label.ForeColor = Style.Observed.Colour;
        label.BorderWidth = 0;

        // ScottPlot sets this font high in its line.
        label.OffsetY = 1.3f;
    }

    /// <summary>Hinting fits letters to a screen's pixels, and would space them unevenly on a page.</summary>
    public static SKFont Unhinted(SKFont font)
    {
        font.Hinting = SKFontHinting.None;
        font.LinearMetrics = true;
        font.Subpixel = true;
        return font;
    }

    public static float Width(Formula text, float size) => Set(text, size, canvas: null);

    /// <summary>Sets text with the middle of its baseline at a point, reading to the right or upwards.</summary>
    public static void Draw(SKCanvas canvas, Formula text, float size, float x, float y, bool upwards = false)
    {
        canvas.Save();
        canvas.Translate(x, y);
        canvas.RotateDegrees(upwards ? -90 : 0);
        canvas.Translate(-Width(text, size) / 2, 0);
        Set(text, size, canvas);
        canvas.Restore();
    }

    // Gives the width, and draws from the origin if there is a canvas.
    private static float Set(Formula text, float size, SKCanvas? canvas)
    {
        using var ink = new SKPaint { Color = Style.Observed.Colour.ToSKColor(), IsAntialias = true };
        float start = 0;
        float end = 0;
        Script previous = Script.None;
        foreach (Run run in text.Runs)
        {
            SKTypeface typeface = run.IsItalic ? Italic : TypefaceFor(run.Text);
            using SKFont font = Unhinted(new SKFont(typeface, run.Script == Script.None ? size : ScriptScale * size));
            bool isStacked = previous == Script.Super && run.Script == Script.Sub;
            if (!isStacked)
                start = end;
            float drop = run.Script switch
            {
                Script.Sub => 0.25f * size,
                Script.Super => -0.45f * size,
                _ => 0,
            };
            canvas?.DrawText(run.Text, start, drop, font, ink);
            end = Math.Max(end, start + font.MeasureText(run.Text));
            previous = run.Script;
        }

        return end;
    }

    private static SKTypeface TypefaceFor(string text)
    {
        using var font = new SKFont(Common);
        return font.ContainsGlyphs(text) ? Common : Whole.Value;
    }

    private static SKTypeface Load(string name) =>
        SKTypeface.FromStream(typeof(Lettering).Assembly.GetManifestResourceStream(name)!);
}
