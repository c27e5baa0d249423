using FrbBayes.Files.Notation;
using FrbBayes.Files.Sources;
using FrbBayes.Inference.Priors;

namespace FrbBayes.Files.Priors;

/// <summary>Parses one <c>name = Class(arguments)</c> or <c>name = number</c>. Nothing is ever executed.</summary>
internal sealed class PriorStatement(List<Token> tokens, Func<Token, string> placeOf)
{
    private static readonly string[] Labels = ["name", "latex_label", "unit", "boundary"];

    private static readonly Dictionary<string, double> Constants = new()
    {
        ["pi"] = Math.PI,
        ["e"] = Math.E,
        ["inf"] = double.PositiveInfinity,
        ["infinity"] = double.PositiveInfinity,
    };

    private static readonly Dictionary<string, Func<double, double>> Functions = new()
    {
        ["log"] = Math.Log,
        ["log10"] = Math.Log10,
        ["exp"] = Math.Exp,
        ["sqrt"] = Math.Sqrt,

        // NumPy 2 prints its numbers as np.float64(1.5), and bilby saves them so.
        ["float"] = x => x,
        ["float32"] = x => x,
        ["float64"] = x => x,
        ["int32"] = Math.Truncate,
        ["int64"] = Math.Truncate,
    };

    private int next;

    private Token Current => tokens[next];

    /// <summary>What to know of the statement, once it is parsed.</summary>
    public Warning? Doubt { get; private set; }

    public (string Name, Prior Prior) Parse()
    {
        Token first = Current;
        if (first.Kind != TokenKind.Name)
            throw Unexpected("a parameter's name");
        next++;
        Expect("=");
        string name = first.Text.ToLowerInvariant();
        if (PriorSet.Empty.Unknown(name) is { } unknown)
            throw Refusal(first, unknown);

        Token start = Current;
        try
        {
            bool isClass =
                start.Kind == TokenKind.Name && !Constants.ContainsKey(Bare(start)) && !Functions.ContainsKey(Bare(start));
            Prior prior = isClass ? Call() : Prior.Fixed(Sum(0));
            return Current.Kind == TokenKind.EndOfStatement ? (name, prior) : throw Unexpected("the end of the line");
        }
        catch (ArgumentException invalid)
        {
            throw Refusal(start, $"In the prior of {name}, {invalid.Message}. Correct it.");
        }
    }

    // bilby.core.prior.Uniform and np.pi are known by their last part.
    private static string Bare(Token name) => name.Text[(name.Text.LastIndexOf('.') + 1)..].ToLowerInvariant();

    private Prior Call()
    {
        Token name = tokens[next++];
        string[] known = [.. PriorClass.All.SelectMany(candidate => candidate.Names)];
        PriorClass kind = Array.Find(PriorClass.All, candidate =>
            candidate.Names.Contains(Bare(name), StringComparer.OrdinalIgnoreCase)
        )
            ?? throw Refusal(
                name,
                $"There is no prior class {name.Text.Quoted()}.{Spelling.Suggest(Bare(name), known)} The classes are "
                    + $"{Prose.List(known, known.Length)}."
            );

        var values = new double?[kind.Arguments.Length];
        Expect("(");
        for (int position = 0; !Accept(")"); position++)
        {
            Argument(kind, values, position);
            if (!Accept(",") && Current.Text != ")")
                throw Unexpected("a comma or a closing bracket");
        }

        int required = values.Length - kind.Defaults.Length;
        return kind.Create([
            .. values.Select(
                (value, i) =>
                    value
                    ?? (
                        i >= required
                            ? kind.Defaults[i - required]
                            : throw Refusal(name, $"{kind.Signature} lacks its {kind.Arguments[i]}. Add it.")
                    )
            ),
        ]);
    }

    private void Argument(PriorClass kind, double?[] values, int position)
    {
        Token start = Current;
        string? keyword = start.Kind == TokenKind.Name && tokens[next + 1].Text == "=" ? start.Text.ToLowerInvariant() : null;
        next += keyword is null ? 0 : 2;
        int slot = keyword is null ? position : Array.IndexOf(kind.Arguments, keyword);
        if (
            (keyword is null ? position >= values.Length : Labels.Contains(keyword))
            && (Current.Kind == TokenKind.Text || Bare(Current) == "none")
        )
        {
            if (keyword == "unit")
                NoteScaledUnit();
            next++;
        }
        else if (slot < 0)
        {
            throw Refusal(
                start,
                $"{kind.Signature} has no number called {start.Text.Quoted()}.{Spelling.Suggest(keyword!, kind.Arguments)}"
            );
        }
        else if (slot >= values.Length)
        {
            throw Refusal(
                start,
                $"{kind.Signature} takes {Prose.Count(values.Length, "number")}, and has more. Remove the rest, and write "
                    + "decimals with a point."
            );
        }
        else
        {
            values[slot] = values[slot] is null
                ? Sum(0)
                : throw Refusal(start, $"{kind.Signature} is given its {kind.Arguments[slot]} twice. Remove one.");
        }
    }

    // To bilby a unit is only a label, and the numbers would be taken in Jy whatever it said.
    private void NoteScaledUnit()
    {
        if (Unit.Named(Current.Text) is { Dimension: Dimension.Flux or Dimension.Fluence, Size: not 1 } unit)
        {
            string message = $"The prior on {tokens[0].Text} names the unit {unit.Symbol}, but its numbers are not converted. ";
            Doubt = new Warning("prior-unit", message + "Give them in Jy, or in Jy ms.");
        }
    }

    private double Sum(int depth)
    {
        double sum = Product(depth);
        while (Current is { Kind: TokenKind.Symbol, Text: "+" or "-" })
            sum += (tokens[next++].Text == "+" ? 1 : -1) * Product(depth);
        return sum;
    }

    private double Product(int depth)
    {
        double product = Power(depth);
        while (Current is { Kind: TokenKind.Symbol, Text: "*" or "/" })
            product = tokens[next++].Text == "*" ? product * Power(depth) : product / Power(depth);
        return product;
    }

    // As in Python, −2**2 is −4 and 10**−3 needs no brackets.
    private double Power(int depth)
    {
        if (depth > Limits.Nesting)
        {
            throw Refusal(
                Current,
                $"The arithmetic is nested deeper than the limit of {Limits.Nesting}. Write the number itself."
            );
        }

        if (Current is { Kind: TokenKind.Symbol, Text: "+" or "-" })
            return (tokens[next++].Text == "+" ? 1 : -1) * Power(depth + 1);
        double atom = Atom(depth);
        return Accept("**") ? Math.Pow(atom, Power(depth + 1)) : atom;
    }

    private double Atom(int depth)
    {
        Token token = Current;
        if (token.Kind == TokenKind.Number)
            return PriorTokens.Value(tokens[next++]);
        if (token.Kind == TokenKind.Name && Constants.ContainsKey(Bare(token)))
            return Constants[Bare(tokens[next++])];

        Func<double, double>? function = token.Kind == TokenKind.Name ? Functions.GetValueOrDefault(Bare(token)) : null;
        next += function is null ? 0 : 1;
        if (!Accept("("))
            throw Unexpected("a number");
        double inner = Sum(depth + 1);
        Expect(")");
        return function?.Invoke(inner) ?? inner;
    }

    private bool Accept(string symbol)
    {
        bool found = Current.Kind == TokenKind.Symbol && Current.Text == symbol;
        next += found ? 1 : 0;
        return found;
    }

    private void Expect(string symbol)
    {
        if (!Accept(symbol))
            throw Unexpected($"'{symbol}'");
    }

    private InputException Unexpected(string wanted) =>
        Refusal(
            Current,
            $"Found {(Current.Kind == TokenKind.EndOfStatement ? "the end of the line" : Current.Text.Quoted())} where "
                + $"{wanted} should be. "
                + "Write it like b = Uniform(0.1, 5) or b = 1.5, with a decimal point."
        );

    private InputException Refusal(Token at, string problem) => new($"{placeOf(at)}: {problem}");
}
