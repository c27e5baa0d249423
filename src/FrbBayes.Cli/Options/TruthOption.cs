using System.CommandLine;

namespace FrbBayes.Cli.Options;

/// <summary>The values to simulate from.</summary>
internal sealed class TruthOption
{
    private readonly Option<string[]> truth = Flag.Texts(
        "--truth",
        "NAME=VALUE",
        "A true value, of any term. The rest are the maximum-likelihood fit."
    );

    public TruthOption(Command command) => command.Options.Add(truth);

    public IReadOnlyDictionary<string, double> Read(ParseResult parsed)
    {
        var values = new SortedDictionary<string, double>(StringComparer.Ordinal);
        foreach ((string name, string value) in (parsed.GetValue(truth) ?? []).Select(text => Flag.Pair(truth, text)))
        {
            if (!values.TryAdd(name.ToLowerInvariant(), Flag.ToNumber(truth, value)))
                throw new InputException($"--truth gives {name} twice. Keep one.");
        }

        return values;
    }
}
