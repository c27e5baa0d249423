namespace FrbBayes.Reporting.Pages;

/// <summary>Rounds a parameter's numbers alike, to two figures of their uncertainty.</summary>
internal readonly struct Precision
{
    private readonly int? decimals;

    /// <summary>The narrowest interval sets the precision. Values that span decades keep three figures each instead.</summary>
    public Precision(params IEnumerable<Interval?> intervals)
    {
        Interval[] finite = [.. intervals.OfType<Interval>().Where(interval => interval.IsFinite && interval.Width > 0)];
        if (
            finite.Length == 0
            || finite.Any(interval => Math.Abs(interval.High) >= 1e6 || (interval.Low > 0 && interval.High > 100 * interval.Low))
        )
        {
            return;
        }

        int places = Math.Max(1 - (int)Math.Floor(Math.Log10(finite.Min(interval => interval.Width) / 2)), 0);

        // A skewed interval gets one more place rather than a lower end of a single figure.
        places += finite.Any(interval => interval.Low > 0 && interval.Low * double.Exp10(places) < 10) ? 1 : 0;
        decimals = places <= 6 ? places : null;
    }

    public string Show(double? value) => value is { } known && decimals is { } places ? known.Decimals(places) : value.Show();

    public string Show(Interval? interval) => interval is { } known ? $"({Show(known.Low)}, {Show(known.High)})" : Prose.Absent;

    public string Show(double? value, Interval? interval) =>
        value is null ? Prose.Absent
        : interval is null ? Show(value)
        : $"{Show(value)} {Show(interval)}";
}
