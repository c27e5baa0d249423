using SkiaSharp;

namespace FrbBayes.Reporting.Drawing;

/// <summary>Panels on a page, above a legend.</summary>
internal sealed class Figure(string name, string caption, float width)
{
    /// <summary>The room that an axis's numbers and label take beside a panel.</summary>
    public const float Left = 58;

    /// <summary>The room that they take below it.</summary>
    public const float Below = 37;
    public const float Margin = 8;

    private readonly List<Panel> panels = [];
    private float bottom;

    public Legend Legend { get; } = new(width - 2 * Margin);

    public Panel Add(Axis x, Axis y, SKRect area)
    {
        panels.Add(new Panel(x, y, area));
        bottom = Math.Max(bottom, area.Bottom + Below);
        return panels[^1];
    }

    /// <summary>A panel of the figure's full width, under those that are there.</summary>
    public Panel Stack(Axis x, Axis y, float height, float leastLeft = 0)
    {
        float left = y.Names is null ? (y.ShowsTicks ? Left : 26) : leastLeft;
        foreach (string row in y.Names ?? [])
            left = Math.Max(left, Math.Min(Margin + Lettering.Width(row, Style.TickSize) + 6, 0.7f * width));
        return Add(x, y, SKRect.Create(left, bottom + Margin, width - left - Margin, height));
    }

    /// <summary>Draws the figure once, and replays that drawing to each format.</summary>
    public FigureFiles Render()
    {
        var page = SKRect.Create(width, MathF.Ceiling(bottom + Legend.Height));
        using var recorder = new SKPictureRecorder();
        SKCanvas canvas = recorder.BeginRecording(page);
        using var white = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(page, white);
        foreach (Panel panel in panels)
            panel.Draw(canvas);
        Legend.Draw(canvas, Margin, bottom);

        using SKPicture picture = recorder.EndRecording();
        return new FigureFiles(name, caption, picture, page.Size);
    }
}
