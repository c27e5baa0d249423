using ScottPlot;
using ScottPlot.AxisPanels;
using ScottPlot.TickGenerators;

namespace FrbBayes.Reporting.Drawing;

/// <summary>An axis at its printed length: the numbers and the label that fit along it, and the room that they take.</summary>
internal sealed class Ruler
{
    public const float LineHeight = 13;
    private const float TickLength = 3;
    private const float SmallestLabel = 8.4f; // 6 pt

    // Along a shorter axis the numbers are slanted, as is usual in corner plots.
    private const float ShortestLevel = 100;

    // How far a number may reach past its panel's end without meeting the next panel's.
    private const float Overhang = 2;

    private readonly Axis axis;
    private readonly float length;
    private readonly bool isAcross;
    private readonly Tick[] numbered;

    public Ruler(Axis axis, float length, bool isAcross)
    {
        this.axis = axis;
        this.length = length;
        this.isAcross = isAcross;
        numbered = axis.ShowsTicks ? Numbered() : [];
        if (!axis.ShowsWords)
            return;

        float widest = 0;
        foreach (Tick tick in numbered)
            widest = Math.Max(widest, Lettering.Width(tick.Label, Style.NumberSize));
        NumbersDepth =
            numbered.Length == 0 ? 0
            : IsSlanted ? 11 + 0.71f * widest
            : isAcross ? 17
            : 7 + widest;

        bool fits = Lettering.Width(axis.LabelWithUnit, Style.LabelSize) <= length || axis.Unit.Length == 0;
        if (!axis.Label.IsEmpty)
            LabelLines = fits ? [axis.LabelWithUnit] : [axis.Label, $"({axis.Unit})"];
    }

    /// <summary>The room that the numbers take outside the frame.</summary>
    public float NumbersDepth { get; }

    public Formula[] LabelLines { get; } = [];

    public float LabelDepth => LabelLines.Length == 0 ? 0 : LineHeight * LabelLines.Length + (isAcross ? 5 : 2);

    private bool IsSlanted => isAcross && length < ShortestLevel;

    /// <summary>A line of the label shrinks, if it must, to stay beside its own panel.</summary>
    public float SizeOf(Formula line)
    {
        float room = (length + Overhang) / Lettering.Width(line, Style.LabelSize);
        return Math.Clamp(room * Style.LabelSize, SmallestLabel, Style.LabelSize);
    }

    public void ApplyTo(AxisBase side)
    {
        side.Range.Set(axis.Start, axis.Start + axis.Span);
        side.TickGenerator = new NumericManual([.. numbered, .. axis.ShowsTicks ? Ticks.Minor(axis, length) : []]);
        side.MajorTickStyle.Length = TickLength;
        side.MinorTickStyle.Length = TickLength / 2;
        LabelStyle numbers = side.TickLabelStyle;
        Lettering.Prepare(numbers, string.Concat(Array.ConvertAll(numbered, tick => tick.Label)));
        numbers.IsVisible = axis.ShowsWords;
        numbers.OffsetX = isAcross ? 0 : 2.5f;
        if (IsSlanted)
        {
            numbers.Rotation = -45;
            numbers.Alignment = Alignment.MiddleRight;
            numbers.OffsetX = 1;
            numbers.OffsetY = 1.5f;
        }
    }

    // The most numbers that have room. It takes two to show a scale, even if they must be close.
    private Tick[] Numbered()
    {
        if (axis.Scale == Scale.Rows)
            return [.. axis.RowNames.Select((name, row) => Tick.Major(axis.Position(row), name))];

        float wantedGap = Math.Clamp(length / 10, 5, 18);
        Tick[] best = [];
        float bestMerit = float.NegativeInfinity;
        foreach (Tick[] choice in Ticks.Choices(axis, length))
        {
            Tick[] ticks = Array.FindAll(choice, StaysBesideItsPanel);
            if (ticks.Length < 2)
                continue;
            float gap = LeastGap(ticks);
            float merit = gap >= wantedGap ? ticks.Length : gap - wantedGap;
            if (merit > bestMerit)
                (best, bestMerit) = (ticks, merit);
        }

        return best;
    }

    private bool StaysBesideItsPanel(Tick tick)
    {
        float reach = Breadth(tick) / 2 - Overhang;
        bool hasRoomBefore = Place(tick) >= reach || length >= 2 * ShortestLevel || Place(tick) == 0;
        return hasRoomBefore && length - Place(tick) >= reach;
    }

    private float LeastGap(Tick[] ticks)
    {
        float least = float.PositiveInfinity;
        for (int i = 1; i < ticks.Length; i++)
            least = Math.Min(least, Place(ticks[i]) - Place(ticks[i - 1]) - (Breadth(ticks[i]) + Breadth(ticks[i - 1])) / 2);
        return least;
    }

    private float Place(Tick tick) => (float)((tick.Position - axis.Start) / axis.Span) * length;

    private float Breadth(Tick tick) => isAcross && !IsSlanted ? Lettering.Width(tick.Label, Style.NumberSize) : Style.NumberSize;
}
