using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling.CountLaws;

namespace FrbBayes.Modelling;

/// <summary>A model of one data set: all that an analysis knows of either.</summary>
internal interface IModel
{
    Observations Data { get; }

    ModelParameters Parameters { get; }

    /// <summary>The independent parts of the data, in table order.</summary>
    IReadOnlyList<Group> Groups { get; }

    CountLaw CountLaw { get; }

    /// <summary>The priors and the likelihood of all the data, as the engine takes them.</summary>
    Problem Problem { get; }

    /// <summary>A costly model takes fewer draws, unless the user says how many.</summary>
    double ShareOfDefaultDraws => 1;

    /// <summary>What only this model can say.</summary>
    IFindings Findings { get; }

    /// <summary>Why its sums, or those of its count law, should not be trusted at an estimate.</summary>
    IEnumerable<Warning> DoubtsAt(double[] theta) => Findings.OfEstimate(theta).Concat(CountLaw.Doubts(theta));

    /// <summary>One group's factor of the likelihood, as a function of θ.</summary>
    ILogDensity LikelihoodOf(Group group);

    /// <summary>The same model of the other groups.</summary>
    IModel Without(Group group);

    /// <summary>The same model of data that it, or another of its kind, has simulated.</summary>
    IModel On(Observations simulated);

    /// <summary>ln of the rate above a flux.</summary>
    double LogRateAbove(ReadOnlySpan<double> theta, double flux);

    /// <summary>
    /// Hands each group's forecast, with its place in <paramref name="groups"/>, to a function that sums it up.
    /// </summary>
    T[] Predict<T>(IReadOnlyList<Group> groups, Draws draws, Func<int, CountForecast, T> summarise);

    /// <summary>Draws a group's multiplier at a θ; null if its count tells the count law all that is known of that.</summary>
    Func<double[], RandomStream, DrawnMultiplier>? MultiplierOf(Group group) => null;

    /// <summary>Checks observations that are yet to be made, which are of the data's kind.</summary>
    IPlan Plan(Observations planned);

    /// <summary>It reads those of the settings that concern its simulations.</summary>
    ISimulator Simulator(AnalysisSettings settings);
}

/// <summary>Rows of the data that share a rate multiplier, and that are left out together.</summary>
/// <param name="Index">Its place among the model's groups.</param>
/// <param name="Name">As the table first spells it.</param>
/// <param name="IsTimed">Whether any of its rows has a known time.</param>
/// <param name="Bursts">Those seen in a known time; all of them, if it has none.</param>
internal sealed record Group(int Index, string Name, bool IsTimed, int Bursts);

/// <summary>Values of θ to average over, with the threads and the seed that a forecast may use.</summary>
internal sealed record Draws(double[][] Thetas, int Threads, long Seed);

/// <summary>Observations that are yet to be made.</summary>
internal interface IPlan
{
    IReadOnlyList<PlannedRow> Rows { get; }

    /// <summary>As <see cref="IModel.Predict"/>, for each row.</summary>
    T[] Predict<T>(Draws draws, Func<int, CountForecast, T> summarise);

    /// <summary>What a plan reports from the posterior, beyond counts and waits.</summary>
    IReadOnlyList<DerivedResult> Derive(Draws draws, double level) => [];

    /// <summary>What a user should know of the plan itself, at an estimate.</summary>
    IEnumerable<Warning> Doubts(double[] theta) => [];
}

internal sealed record PlannedRow(string Name, double Hours)
{
    /// <summary>Whether the same time, in several independent parts, would have another chance of a burst.</summary>
    public bool GainsBySplitting { get; init; }
}

/// <summary>Gives the data's rows new bursts.</summary>
internal interface ISimulator
{
    const int MostBursts = 10_000_000;

    double ExpectedBursts(double[] theta);

    Observations Draw(double[] theta, RandomStream random);
}
