using ScottPlot;
using ScottPlot.AxisPanels;
using ScottPlot.Rendering;
using ScottPlot.Rendering.RenderActions;
using SkiaSharp;

namespace FrbBayes.Reporting.Drawing;

/// <summary>A panel at its place on the page, which ScottPlot draws as one plot.</summary>
internal sealed record PlacedPanel(Panel Panel, PixelRect Frame, Ruler Across, Ruler Up)
{
    private const float FrameWidth = 0.7f;
    private const float TitleLineHeight = 15;

    /// <summary>The room for numbers beside and below the frame. Neighbours share it, so that their labels line up.</summary>
    public float NumbersBeside { get; init; }

    public float NumbersBelow { get; init; }

    public static float TitleHeight(Panel panel, float width) => TitleLines(panel, width).Count * TitleLineHeight;

    public static float TitleWidth(Panel panel, float width) =>
        TitleLines(panel, width).Select(line => Lettering.Width(line, Style.NumberSize)).DefaultIfEmpty().Max();

    public void Draw(SKCanvas canvas, PixelRect page)
    {
        using Plot plot = Blank();
        plot.Layout.Fixed(Frame);
        Across.ApplyTo((AxisBase)plot.Axes.Bottom);
        Up.ApplyTo((AxisBase)plot.Axes.Left);
        var marks = new Marks(plot, Panel.X, Panel.Y, Frame);
        foreach (Series series in Panel.Series)
            marks.Add(series);
        plot.Render(canvas, page);
        DrawLabels(canvas);
    }

    private static IReadOnlyList<Formula> TitleLines(Panel panel, float width)
    {
        if (panel.Title.Count == 0)
            return [];
        Formula joined = panel.Title.Aggregate((line, phrase) => line + " " + phrase);
        return Lettering.Width(joined, Style.NumberSize) <= width ? [joined] : panel.Title;
    }

    private static Plot Blank()
    {
        var plot = new Plot();
        plot.HideGrid();
        plot.Legend.IsVisible = false;
        foreach (AxisBase side in plot.Axes.GetAxes().Cast<AxisBase>())
        {
            side.Color(Style.Observed.Colour);
            side.FrameLineStyle.Width = side.MajorTickStyle.Width = side.MinorTickStyle.Width = FrameWidth;
            side.FrameLineStyle.AntiAlias = side.MajorTickStyle.AntiAlias = side.MinorTickStyle.AntiAlias = true;
            side.FrameLineStyle.StrokeCap = SKStrokeCap.Square;
            Lettering.Prepare(side.LabelStyle, "");
            Lettering.Prepare(side.TickLabelStyle, "");
        }

        // Panels share a page, so none may paint over it. Nor may one be drawn twice, as ScottPlot does after new limits.
        RenderManager renderer = plot.RenderManager;
        renderer.ClearCanvasBeforeEachRender = false;
        renderer.Remove<RenderFigureBackground>();
        renderer.Remove<RenderDataBackground>();
        renderer.RenderStarting += (_, pack) => Lettering.Unhinted(pack.Paint.SKFont);
        renderer.RenderFinished += (_, _) => renderer.EnableRendering = false;
        return plot;
    }

    private void DrawLabels(SKCanvas canvas)
    {
        float baseline = Frame.Bottom + NumbersBelow - 2;
        foreach (Formula line in Across.LabelLines)
        {
            baseline += Ruler.LineHeight;
            Lettering.Draw(canvas, line, Across.SizeOf(line), Frame.HorizontalCenter, baseline);
        }

        baseline = Frame.Left - NumbersBeside - Up.LabelDepth - 3;
        foreach (Formula line in Up.LabelLines)
        {
            baseline += Ruler.LineHeight;
            Lettering.Draw(canvas, line, Up.SizeOf(line), baseline, Frame.VerticalCenter, upwards: true);
        }

        // A long title reaches to the right, where a corner plot is empty.
        float middle = Frame.Left + Math.Max(Frame.Width, TitleWidth(Panel, Frame.Width)) / 2;
        baseline = Frame.Top - TitleHeight(Panel, Frame.Width) - 5;
        foreach (Formula line in TitleLines(Panel, Frame.Width))
        {
            baseline += TitleLineHeight;
            Lettering.Draw(canvas, line, Style.NumberSize, middle, baseline);
        }
    }
}
