using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace FrbBayes.Cli.Options;

/// <summary>Makes options of each kind, with strict parsing and messages that name the cure.</summary>
internal static class Flag
{
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string?> Text(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };

    public static Option<string[]> Texts(string name, string value, string description) =>
        new(name)
        {
            Description = description + " Repeatable.",
            HelpName = value,
            Arity = ArgumentArity.OneOrMore,
        };

    public static Option<string?> Choice(string name, string description, params string[] choices) =>
        new(name)
        {
            Description = description,
            HelpName = string.Join('|', choices),
            CustomParser = result =>
            {
                string typed = result.Tokens[0].Value.ToLowerInvariant();
                if (!choices.Contains(typed))
                {
                    result.AddError(
                        $"{name} cannot be {typed.Quoted()}.{Spelling.Suggest(typed, choices)} Choose from "
                            + $"{string.Join(", ", choices)}."
                    );
                }

                return typed;
            },
        };

    public static Option<T?> Number<T>(string name, string value, string description)
        where T : struct, INumberBase<T> =>
        new(name)
        {
            Description = description,
            HelpName = value,
            CustomParser = result =>
            {
                if (T.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out T number))
                    return number;
                var wanted = typeof(T) == typeof(double) ? "a number, with a decimal point" : "a whole number of ordinary size";
                result.AddError($"{name} is {result.Tokens[0].Value.Quoted()}. Give {wanted}.");
                return null;
            },
        };

    /// <summary>Splits NAME=VALUE.</summary>
    public static (string Name, string Value) Pair(Option option, string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, { Length: > 0 } value]
            ? (name, value)
            : throw new InputException($"{option.Name} is {text.Quoted()}. Write it as {option.HelpName}.");

    /// <summary>A number in the data's unit. That unit may follow it, and is then checked.</summary>
    public static double ToFlux(Option option, string text, Observations? data)
    {
        string[] parts = text.Split(' ', 2, StringSplitOptions.TrimEntries);
        string? unit = ((data as Dataset)?.Unit ?? (data as RepeatingSource)?.Unit) switch
        {
            FluxUnit.Jy => "Jy",
            FluxUnit.JyMs => "Jy ms",
            _ => null,
        };
        return parts is [_, var given] && unit is not null && given != unit
            ? throw new InputException($"{option.Name} is {text.Quoted()}, and the data are in {unit}. Give it in {unit}.")
            : ToNumber(option, parts[0]);
    }

    public static double ToNumber(Option option, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : throw new InputException($"{option.Name} has {text.Quoted()}. Give a number, with a decimal point.");
}
