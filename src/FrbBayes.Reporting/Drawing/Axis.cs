using ScottPlot.TickGenerators;

namespace FrbBayes.Reporting.Drawing;

internal enum Scale
{
    Linear,
    Log,

    /// <summary>log(1 + n), which has room for a count of zero.</summary>
    Count,
}

/// <summary>An axis: its label, its range in data units, and where its ticks go.</summary>
internal sealed record Axis(string Label, Interval Range, Scale Scale = Scale.Linear)
{
    /// <summary>Names for the positions 0, 1, …, in place of numbers.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    public bool ShowsNumbers { get; init; } = true;

    public bool ShowsTicks { get; init; } = true;

    public Interval Plotted => Range.Map(Position);

    /// <summary>An axis that holds the finite values, with a margin.</summary>
    public static Axis Around(string label, IEnumerable<double> values, Scale scale = Scale.Linear, double margin = 0.05)
    {
        var axis = new Axis(label, default, scale);
        double[] positions = [.. values.Select(axis.Position).Where(double.IsFinite).DefaultIfEmpty()];
        (double low, double high) = (positions.Min(), positions.Max());
        double room = high > low ? margin * (high - low) : 0.5;
        return axis with { Range = new Interval(low - room, high + room).Map(axis.Value) };
    }

    /// <summary>One row for each name, the first at the top.</summary>
    public static Axis Rows(IReadOnlyList<string> names) => new("", new Interval(names.Count - 0.4, -0.6)) { Names = names };

    public double Position(double value) =>
        Scale switch
        {
            Scale.Log => Math.Log10(value),
            Scale.Count => Math.Log10(1 + value),
            _ => value,
        };

    public double Value(double position) =>
        Scale switch
        {
            Scale.Log => double.Exp10(position),
            Scale.Count => double.Exp10(position) - 1,
            _ => position,
        };

    /// <summary>At most about <paramref name="room"/> labelled ticks, with minor ones between.</summary>
    public NumericManual Ticks(double room)
    {
        var ticks = new NumericManual();
        foreach ((int row, string name) in (Names ?? []).Index())
            ticks.AddMajor(row, name);
        if (Names is not null || !ShowsTicks)
            return ticks;

        // A label on the very edge would run into the next panel's.
        double edge = 0.03 * Plotted.Width;
        foreach ((double value, string? label) in Scale == Scale.Linear || Plotted.Width < 0.75 ? Even(room) : Decades(room))
        {
            if (label is not null && Plotted.Contains(Position(value)))
                ticks.AddMajor(Position(value), ShowsNumbers && Position(value) < Plotted.High - edge ? label : "");
            else if (Plotted.Contains(Position(value)))
                ticks.AddMinor(Position(value));
        }

        return ticks;
    }

    private static string Number(double value) => value.Plain().Replace('-', '−');

    private IEnumerable<(double, string?)> Even(double room)
    {
        double rough = Range.Width / Math.Max(room, 2),
            decade = double.Exp10(Math.Floor(Math.Log10(rough)));
        int multiple = Array.Find([1, 2, 5, 10], candidate => candidate * decade >= 0.85 * rough),
            parts = multiple == 2 ? 4 : 5;
        double step = multiple * decade / parts;
        for (long i = (long)Math.Ceiling(Range.Low / step); i * step <= Range.High && step > 0; i++)
            yield return (i * step, i % parts == 0 ? Number(i * step) : null);
    }

    private IEnumerable<(double, string?)> Decades(double room)
    {
        double perDecade = room / Plotted.Width;
        int stride = (int)Math.Ceiling(0.9 / perDecade),
            first = Scale == Scale.Count ? 0 : (int)Math.Floor(Plotted.Low);
        int[] labelled =
            perDecade >= 2.6 || Plotted.Width < 1.1 ? [1, 2, 5]
            : perDecade >= 1.8 || Plotted.Width < 2 ? [1, 3]
            : [1];
        bool inPowers = Range.High > 2e4 || (Scale == Scale.Log && Range.Low < 5e-4);
        if (Scale == Scale.Count)
            yield return (0, "0");
        for (int power = first; power <= Plotted.High; power++)
        {
            string raised =
                "10"
                + string.Concat(
                    $"{Math.Abs(power)}"
                        .Select(digit => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0'])
                        .Prepend(power < 0 ? '⁻' : '\0')
                        .Where(c => c != '\0')
                );
            for (int digit = 1; digit <= (stride > 2 ? 1 : 9); digit++)
            {
                double value = digit * double.Exp10(power);
                bool isLabelled =
                    power % stride == 0 && labelled.Contains(digit) && (!inPowers || digit == 1 || Plotted.Width < 2);
                yield return (
                    value,
                    !isLabelled ? null
                    : !inPowers ? Number(value)
                    : digit == 1 ? raised
                    : $"{digit}×{raised}"
                );
            }
        }
    }
}
