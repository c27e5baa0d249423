using System.Globalization;

namespace FrbBayes.Reporting.Notation;

/// <summary>Numbers as a journal prints them: a true minus sign, and powers of ten in place of E.</summary>
internal static class Numerals
{
    /// <summary>1E-06 becomes 10⁻⁶, and -2.5e7 becomes −2.5×10⁷.</summary>
    public static string Printed(string number)
    {
        string[] parts = number.Split('e', 'E');
        string mantissa = parts[0].Replace('-', '−');
        if (parts.Length == 1)
            return mantissa;
        string power = PowerOfTen(int.Parse(parts[1], CultureInfo.InvariantCulture));
        return mantissa == "1" ? power : $"{mantissa}×{power}";
    }

    public static string PowerOfTen(int power) => (power < 0 ? "10⁻" : "10") + Raised($"{Math.Abs(power)}");

    /// <summary>A whole number in Unicode's raised digits; null for any other text.</summary>
    public static string? Raised(string text)
    {
        const string Level = "−0123456789";
        return text.All(Level.Contains) ? string.Concat(text.Select(digit => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"[Level.IndexOf(digit)])) : null;
    }

    /// <summary>A value with the distances to the ends of its interval, rounded to two figures of the shorter.</summary>
    public static Formula WithErrors(double value, Interval interval)
    {
        // Rounded distances would put the lower end of an interval that spans decades at zero.
        if (interval.Low > 0 && interval.High > 100 * interval.Low)
            return $"{Printed(value.Show(2))} ({Printed(interval.Low.Show(2))}, {Printed(interval.High.Show(2))})";

        // An estimate on its bound has an error on one side only.
        double above = interval.High - value;
        double below = value - interval.Low;
        double shorter = Math.Min(above, below) > 0 ? Math.Min(above, below) : Math.Max(above, below);

        double size = Math.Max(Math.Abs(value), shorter);
        int power = size is >= 1e4 or (> 0 and < 1e-2) ? (int)Math.Floor(Math.Log10(size)) : 0;
        double unit = double.Exp10(power);
        (above, below, shorter) = (above / unit, below / unit, shorter / unit);
        int places = shorter > 0 ? Math.Clamp(1 - (int)Math.Floor(Math.Log10(shorter)), 0, 8) : 2;
        string Error(double error) => Printed(error < 100 * shorter ? error.Decimals(places) : error.Show(2));
        Formula quoted = Printed((value / unit).Decimals(places));
        quoted += Formula.Raised("+" + Error(above)) + Formula.Lowered("−" + Error(below));
        return power == 0 ? quoted : quoted + $"×{PowerOfTen(power)}";
    }
}
