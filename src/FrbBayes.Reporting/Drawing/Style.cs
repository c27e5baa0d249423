using SkiaSharp;

namespace FrbBayes.Reporting.Drawing;

/// <summary>
/// The look of every figure. Sizes are hundredths of an inch, so one journal column is 340 wide and text is 8 pt.
/// </summary>
internal static class Style
{
    public const float Column = 340;
    public const float TwoColumns = 700;
    public const float LabelSize = 11;
    public const float TickSize = 10;

    // Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
    public static readonly SKColor Blue = new(0xFF0072B2);
    public static readonly SKColor Vermilion = new(0xFFD55E00);
    public static readonly SKColor Green = new(0xFF009E73);
    public static readonly SKColor Orange = new(0xFFE69F00);
    public static readonly SKColor Purple = new(0xFFCC79A7);
    public static readonly SKColor Sky = new(0xFF56B4E9);
    public static readonly SKColor Ink = new(0xFF1A1A1A);
    public static readonly SKColor Grey = new(0xFF7F7F7F);
    public static readonly SKColor PaleBlue = new(0xFFC7DFEE);
    public static readonly SKColor MidBlue = new(0xFF7FB8D8);

    private static readonly SKColor[] Series = [Blue, Vermilion, Green, Orange, Purple, Sky, Ink];
    private static readonly Shape[] Shapes = [Shape.Circle, Shape.Square, Shape.Diamond, Shape.Triangle, Shape.Star];

    public static SKColor Nth(int series) => Series[series % Series.Length];

    /// <summary>Seven colours and five shapes give 35 markers before one repeats.</summary>
    public static Marker NthMarker(int series) => new(Nth(series), Shapes[series % Shapes.Length], 6);
}
