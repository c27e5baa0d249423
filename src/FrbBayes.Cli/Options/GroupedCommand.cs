using System.CommandLine;

namespace FrbBayes.Cli.Options;

/// <summary>The parts of a command's help, in order. Its own options come first.</summary>
internal enum Heading
{
    Options,
    Data,
    Model,
    Computing,
    Output,
}

/// <summary>A command whose help lists its options under headings.</summary>
internal abstract class GroupedCommand(string name, string description) : Command(name, description)
{
    private readonly Dictionary<Option, Heading> headings = [];

    /// <summary>The options that the help shows.</summary>
    public IEnumerable<IGrouping<Heading, Option>> Groups =>
        Options.Where(option => !option.Hidden).GroupBy(headings.GetValueOrDefault).OrderBy(group => group.Key);

    /// <summary>Puts the options that <paramref name="add"/> adds under this heading, unless they have one.</summary>
    public T Under<T>(Heading heading, Func<T> add)
    {
        int before = Options.Count;
        T added = add();
        foreach (Option option in Options.Skip(before))
            headings.TryAdd(option, heading);
        return added;
    }

    public void Add(Heading heading, params Option[] options)
    {
        foreach (Option option in options)
        {
            Options.Add(option);
            headings[option] = heading;
        }
    }
}
