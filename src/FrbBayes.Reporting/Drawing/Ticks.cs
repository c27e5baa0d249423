using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace FrbBayes.Reporting.Drawing;

/// <summary>
/// The values to number on an axis. ScottPlot chooses round steps; it has no logarithmic axis, so decades are chosen here.
/// </summary>
internal static class Ticks
{
    // The room for each number on an evenly stepped axis.
    private static readonly float[] Spacings = [6, 12, 18, 26, 38, 55, 80];
    private static readonly int[][] DigitsInADecade = [[1, 2, 5], [1, 3], [1]];
    private static readonly int[] DecadeStrides = [2, 3, 5, 10, 20, 50, 100];

    /// <summary>Ways to number an axis of this length, the more usual first.</summary>
    public static IEnumerable<Tick[]> Choices(Axis axis, float length)
    {
        if (axis.Scale != Scale.Linear)
        {
            foreach (int[] digits in DigitsInADecade)
                yield return Decades(axis, digits, stride: 1);
            foreach (int stride in DecadeStrides)
                yield return Decades(axis, [1], stride);
            if (axis.Span > 1.1)
                yield break;

            // A decade or less may hold too few of those.
            yield return Decades(axis, [1, 2, 3, 5], stride: 1);
        }

        foreach (float spacing in Spacings)
            yield return Even(axis, length, spacing);

        // On a very short axis one round step may be too fine and the next too coarse.
        if (length < Spacings[^1])
            yield return [.. Even(axis, length, Spacings[0] / 2).Where((_, i) => i % 2 == 0)];
    }

    /// <summary>The unnumbered marks that show an axis to be logarithmic, where they have room.</summary>
    public static List<Tick> Minor(Axis axis, float length)
    {
        List<Tick> ticks = [];
        if (axis.Scale != Scale.Log || length / axis.Span < 3)
            return ticks;
        var generator = new LogDecadeMinorTickGenerator { TicksPerDecade = length / axis.Span < 18 ? 2 : 10 };
        foreach (double position in generator.GetMinorTicks([], new CoordinateRange(axis.Start, axis.Start + axis.Span)))
        {
            if (generator.TicksPerDecade == 10 || double.IsInteger(position))
                ticks.Add(Tick.Minor(position));
        }

        return ticks;
    }

    private static Tick[] Even(Axis axis, float length, float spacing)
    {
        var range = new CoordinateRange(axis.Low, axis.High);
        double[] values = new DecimalTickSpacingCalculator().GenerateTickPositions(range, length, spacing);
        double step = values[1] - values[0];

        // Every number has as many decimals as the step between them needs.
        int places = axis.IsWhole ? 0 : Math.Max(0, -(int)Math.Floor(Math.Log10(step) + 1e-6));
        bool inPowers = Math.Max(Math.Abs(axis.Low), Math.Abs(axis.High)) is < 2e-3 or >= 2e5;
        List<Tick> ticks = [];
        foreach (double rough in values)
        {
            double value = Math.Round(rough / step) * step;
            if (axis.IsWhole && Math.Abs(value - Math.Round(value)) > 1e-6)
                continue;
            string number = inPowers ? value.ToString("0.#######e0", CultureInfo.InvariantCulture) : value.Decimals(places);
            Add(ticks, axis, value, inPowers && value == 0 ? "0" : Numerals.Printed(number));
        }

        return [.. ticks];
    }

    private static Tick[] Decades(Axis axis, int[] digits, int stride)
    {
        List<Tick> ticks = [];
        if (axis.Scale == Scale.Count)
            Add(ticks, axis, 0, "0");
        bool inPowers = axis.High > 2e4 || (axis.Scale == Scale.Log && axis.Low < 5e-4);

        // Numbers such as 2×10⁴ are long, and two decades can do without them.
        int[] used = inPowers && axis.Span >= 2 ? [1] : digits;
        int first = axis.Scale == Scale.Count ? 0 : (int)Math.Floor(axis.Start);
        for (int power = first; power <= axis.Start + axis.Span; power++)
        {
            foreach (int digit in power % stride == 0 ? used : [])
            {
                double value = digit * double.Exp10(power);
                Add(ticks, axis, value, inPowers ? Numerals.Printed($"{digit}e{power}") : value.Plain());
            }
        }

        return [.. ticks];
    }

    private static void Add(List<Tick> ticks, Axis axis, double value, string number)
    {
        if (axis.Share(value) is >= -1e-9 and <= 1 + 1e-9)
            ticks.Add(Tick.Major(Math.Clamp(axis.Position(value), axis.Start, axis.Start + axis.Span), number));
    }
}
