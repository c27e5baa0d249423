namespace FrbBayes.Reporting.Drawing;

/// <summary>A mark on an axis. A minor one has no label.</summary>
internal sealed record Tick(double Value, string? Label);

/// <summary>Where an axis's ticks go, and what they say.</summary>
internal static class Ticks
{
    /// <summary>At most about <paramref name="room"/> labelled ticks, with minor ones between.</summary>
    public static List<Tick> Of(Axis axis, double room)
    {
        if (axis.Names is { } names)
            return [.. names.Select((name, row) => new Tick(row, name))];
        if (!axis.ShowsTicks)
            return [];

        // It takes two numbers to show a scale, and one at the very end may have no room to be printed.
        List<Tick> ticks = Within(axis, room);
        bool IsPrinted(Tick tick) => tick.Label is not null && axis.Share(tick.Value) < 0.96;
        return ticks.FindAll(IsPrinted).Count >= 2 ? ticks : Within(axis, 1.7 * Math.Max(room, 2));
    }

    private static List<Tick> Within(Axis axis, double room)
    {
        IEnumerable<Tick> ticks = axis.Scale == Scale.Linear || axis.Span < 0.75 ? Even(axis, room) : Decades(axis, room);
        return [.. ticks.Where(tick => axis.Share(tick.Value) is >= -1e-9 and <= 1 + 1e-9)];
    }

    private static IEnumerable<Tick> Even(Axis axis, double room)
    {
        double rough = (axis.High - axis.Low) / Math.Max(room, 2);
        double decade = double.Exp10(Math.Floor(Math.Log10(rough)));
        double least = 0.85 * rough / decade;
        int multiple = least <= 1 ? 1 : least <= 2 ? 2 : least <= 5 ? 5 : 10;
        int parts = multiple == 2 ? 4 : 5;
        double step = multiple * decade / parts;

        // Every label has as many decimals as the step between them needs.
        int places = Math.Max(0, -(int)Math.Floor(Math.Log10(multiple * decade) + 1e-9));
        string Label(double value) => places > 5 || Math.Abs(value) >= 1e6 ? value.Plain() : value.Decimals(places);
        for (long i = (long)Math.Ceiling(axis.Low / step); i * step <= axis.High && step > 0; i++)
            yield return new Tick(i * step, i % parts == 0 ? Label(i * step).Replace('-', '−') : null);
    }

    private static IEnumerable<Tick> Decades(Axis axis, double room)
    {
        double perDecade = room / axis.Span;
        int stride = (int)Math.Ceiling(0.9 / perDecade);
        bool inPowers = axis.High > 2e4 || (axis.Scale == Scale.Log && axis.Low < 5e-4);
        bool IsLabelled(int digit) =>
            inPowers && axis.Span >= 2 ? digit == 1
            : perDecade >= 2.6 || axis.Span < 1.1 ? digit is 1 or 2 or 5
            : perDecade >= 1.8 || axis.Span < 2 ? digit is 1 or 3
            : digit == 1;

        if (axis.Scale == Scale.Count)
            yield return new Tick(0, "0");
        for (int power = axis.Scale == Scale.Count ? 0 : (int)Math.Floor(axis.Start); power <= axis.Start + axis.Span; power++)
        {
            for (int digit = 1; digit <= (stride > 2 ? 1 : 9); digit++)
            {
                double value = digit * double.Exp10(power);
                string label = inPowers ? Power(digit, power) : value.Plain();
                yield return new Tick(value, power % stride == 0 && IsLabelled(digit) ? label : null);
            }
        }
    }

    private static string Power(int digit, int power)
    {
        string text = (digit == 1 ? "10" : $"{digit}×10") + (power < 0 ? "⁻" : "");
        foreach (char figure in $"{Math.Abs(power)}")
            text += "⁰¹²³⁴⁵⁶⁷⁸⁹"[figure - '0'];
        return text;
    }
}
