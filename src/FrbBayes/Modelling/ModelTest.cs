namespace FrbBayes.Modelling;

/// <summary>What one statistic says of the fit.</summary>
/// <param name="PValue">Under a true model, it falls below any level no more often than that level.</param>
/// <param name="Detail">What was expected and what was seen, as a clause; null if the statistic does not say.</param>
internal sealed record Outcome(double PValue, string? Detail = null)
{
    /// <summary>The p-value of the least of so many, by Bonferroni's bound, which holds however they are correlated.</summary>
    public static double LeastOf(int count, double least) => Math.Min(count * least, 1);
}

/// <summary>Options that may mend a failed test, and that the same data accept.</summary>
/// <param name="Options">As they are typed, to follow "Try".</param>
/// <param name="NewParameters">How many free parameters they add.</param>
internal sealed record Cure(string Options, int NewParameters = 0)
{
    /// <summary>Once a test has failed, a p-value below this is enough to point to a cause.</summary>
    public const double Suspicious = 0.01;
}

/// <summary>A test of one side of the data, such as the fluxes, against a fitted model.</summary>
/// <param name="Passes">The verdict if it passes, as a sentence without its full stop.</param>
/// <param name="Fails">The verdict if it fails, likewise.</param>
/// <param name="Outcomes">One for each of its statistics.</param>
internal sealed record ModelTest(string Passes, string Fails, IReadOnlyList<Outcome> Outcomes)
{
    // Tails that are taken from 1 have no digits left below this.
    private const double LeastShown = 1e-12;

    /// <summary>Alternatives, the likeliest first. They are read only if the test fails.</summary>
    public IEnumerable<Cure> Cures { get; init; } = [];

    /// <summary>What to do if there are no <see cref="Cures"/>, as a sentence.</summary>
    public string Otherwise { get; init; } = "";

    /// <summary>What a check's result holds of the test; null for nothing.</summary>
    public object? Record { get; init; }

    /// <summary>Of its statistics taken together.</summary>
    public double PValue => Outcome.LeastOf(Outcomes.Count, Outcomes.Min(outcome => outcome.PValue));

    /// <summary>A sentence: whether it passes at the significance <paramref name="alpha"/>, and if not, how it fails.</summary>
    public string Verdict(double alpha)
    {
        string p = PValue < LeastShown ? "p < 1e-12" : $"p = {PValue.Show(2)}";
        if (PValue >= alpha)
            return $"{Passes} ({p}).";
        Outcome? telling = Outcomes.FirstOrDefault(outcome => outcome.Detail is not null && outcome.PValue < alpha);
        return telling is null ? $"{Fails} ({p})." : $"{Fails} ({p}): {telling.Detail}.";
    }
}
