using SkiaSharp;

namespace FrbBayes.Reporting.Drawing;

/// <summary>The box around a panel, with its ticks, numbers and labels.</summary>
internal static class Frame
{
    private const float MajorLength = 3.5f;
    private const float MinorLength = 1.8f;

    // How far a number may reach past its panel's end without meeting the next panel's.
    private const float Overhang = 2;

    public static void Draw(SKCanvas canvas, Axis x, Axis y, SKRect area)
    {
        using var lines = new SKPath();
        lines.AddRect(area);
        DrawBottom(canvas, lines, x, area);
        DrawLeft(canvas, lines, y, area);
        new Pen(Style.Ink, 0.8f).Stroke(canvas, lines);
    }

    private static void DrawBottom(SKCanvas canvas, SKPath lines, Axis axis, SKRect area)
    {
        float taken = float.NegativeInfinity;
        foreach (Tick tick in Ticks.Of(axis, area.Width / 40))
        {
            float x = area.Left + (float)axis.Share(tick.Value) * area.Width;
            lines.MoveTo(x, area.Bottom);
            lines.RLineTo(0, tick.Label is null ? MinorLength : MajorLength);
            if (tick.Label is null || !axis.ShowsNumbers)
                continue;
            float half = Lettering.Width(tick.Label, Style.TickSize) / 2;
            if (x - half < taken || x + half > area.Right + Overhang)
                continue;
            Lettering.Draw(canvas, tick.Label, new SKPoint(x, area.Bottom + 11), Style.TickSize, SKTextAlign.Center);
            taken = x + half + 3;
        }

        Lettering.Draw(canvas, axis.Label, new SKPoint(area.MidX, area.Bottom + 25), Style.LabelSize, SKTextAlign.Center);
    }

    private static void DrawLeft(SKCanvas canvas, SKPath lines, Axis axis, SKRect area)
    {
        foreach (Tick tick in Ticks.Of(axis, area.Height / 28))
        {
            float y = area.Bottom - (float)axis.Share(tick.Value) * area.Height;
            lines.MoveTo(area.Left, y);
            lines.RLineTo(tick.Label is null ? -MinorLength : -MajorLength, 0);
            if (tick.Label is not null && axis.ShowsNumbers && y - Style.TickSize / 2 > area.Top - Overhang)
                Lettering.Draw(canvas, tick.Label, new SKPoint(area.Left - 6, y), Style.TickSize, SKTextAlign.Right);
        }

        float indent = axis.ShowsTicks ? Figure.Left - 9 : 12;
        Lettering.DrawUpwards(canvas, axis.Label, new SKPoint(area.Left - indent, area.MidY), Style.LabelSize);
    }
}
