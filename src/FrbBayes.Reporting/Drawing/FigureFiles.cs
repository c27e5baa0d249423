using System.Text;
using System.Text.RegularExpressions;
using SkiaSharp;

namespace FrbBayes.Reporting.Drawing;

/// <summary>A finished figure in each format, at its printed size. The bytes depend on the figure's numbers alone.</summary>
internal sealed partial class FigureFiles
{
    private const float PixelsPerUnit = 3;
    private const float PointsPerUnit = 0.72f;

    /// <summary>Draws the figure once, and replays that drawing to each format.</summary>
    public FigureFiles(Figure figure)
    {
        using var sheet = new Sheet(figure);
        using var recorder = new SKPictureRecorder();
        sheet.Draw(recorder.BeginRecording(SKRect.Create(sheet.Size)));
        using SKPicture picture = recorder.EndRecording();
        Figure = figure;
        Png = ToPng(picture, sheet.Size);
        Svg = ToSvg(picture, sheet.Size);
        Pdf = ToPdf(picture, sheet.Size);
        Csv = FigureCsv.Of(figure);
    }

    public Figure Figure { get; }

    public byte[] Png { get; }

    public byte[] Svg { get; }

    public byte[] Pdf { get; }

    public byte[] Csv { get; }

    // A PNG chunk, with its checksum, that says 11,811 pixels a metre: 300 an inch.
    private static ReadOnlySpan<byte> Resolution =>
        [0, 0, 0, 9, (byte)'p', (byte)'H', (byte)'Y', (byte)'s', 0, 0, 0x2E, 0x23, 0, 0, 0x2E, 0x23, 1, 0x78, 0xA5, 0x3F, 0x76];

    private static byte[] ToPng(SKPicture picture, SKSize size)
    {
        const int EndOfHeader = 33;
        int columns = (int)(PixelsPerUnit * size.Width);
        int rows = (int)(PixelsPerUnit * size.Height);
        using var surface = SKSurface.Create(new SKImageInfo(columns, rows, SKImageInfo.PlatformColorType, SKAlphaType.Opaque));
        surface.Canvas.Scale(PixelsPerUnit);
        picture.Playback(surface.Canvas);
        using SKPixmap pixels = surface.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.None, zLibLevel: 3))!;
        return [.. png.AsSpan()[..EndOfHeader], .. Resolution, .. png.AsSpan()[EndOfHeader..]];
    }

    private static byte[] ToPdf(SKPicture picture, SKSize size)
    {
        using var stream = new SKDynamicMemoryWStream();
        using (var document = SKDocument.CreatePdf(stream))
        {
            // Skia rounds a page to whole points.
            float width = MathF.Ceiling(PointsPerUnit * size.Width);
            float height = MathF.Ceiling(PointsPerUnit * size.Height);
            SKCanvas page = document.BeginPage(width, height);
            page.Scale(PointsPerUnit);
            picture.Playback(page);
            document.Close();
        }

        using SKData pdf = stream.DetachAsData();
        return pdf.ToArray();
    }

    private static byte[] ToSvg(SKPicture picture, SKSize size)
    {
        using var stream = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(size), stream))
            picture.Playback(canvas);
        string svg = Encoding.UTF8.GetString(stream.ToArray());

        // Skia numbers its clip paths across the process; renumbering them makes a figure's bytes its own.
        var ids = new Dictionary<string, string>();
        svg = ClipId().Replace(svg, id => ids[id.Value] = ids.GetValueOrDefault(id.Value) ?? $"clip{ids.Count}");

        string inches = $"width=\"{(size.Width / 100.0).Plain()}in\" height=\"{(size.Height / 100.0).Plain()}in\"";
        svg = PageSize().Replace(svg, $"{inches} viewBox=\"0 0 {(int)size.Width} {(int)size.Height}\"", 1);
        svg = FontFamily().Replace(svg, $"font-family=\"{Lettering.FontName}, Verdana, sans-serif\"");
        return Encoding.UTF8.GetBytes(svg);
    }

    [GeneratedRegex(@"cl_(?<=(<clipPath id=""|clip-path=""url\(#)cl_)[0-9a-f]+")]
    private static partial Regex ClipId();

    [GeneratedRegex("width=\"[0-9.]+\" height=\"[0-9.]+\"")]
    private static partial Regex PageSize();

    [GeneratedRegex("font-family=\"[^\"<>]*\"")]
    private static partial Regex FontFamily();
}
