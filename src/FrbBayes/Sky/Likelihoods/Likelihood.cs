using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.Likelihoods;

/// <summary>
/// ln L = Σ groups count law(n, μ) + Σ bursts ln(T · density), for any flux law, rate factors and count law.
/// The gradient is carried back from the count law through the cells' slopes.
/// </summary>
internal sealed class Likelihood : ILogDensity
{
    private const int StackLength = 256;
    private readonly RateParts rateParts;
    private readonly ICountPart counts;
    private readonly PooledGroups? pooled;
    private readonly int rateParameters;
    private readonly int groupWidth;

    public Likelihood(ModelParts model, IReadOnlyList<Survey> surveys)
        : this(model, surveys, PooledGroups.Split(model, GroupsOf(model, surveys))) { }

    /// <param name="model">The terms.</param>
    /// <param name="observed">The surveys whose bursts enter the product.</param>
    /// <param name="sets">The surveys behind each expected count.</param>
    /// <param name="counts">Scores those counts.</param>
    public Likelihood(
        ModelParts model,
        IReadOnlyList<Survey> observed,
        IReadOnlyList<IReadOnlyList<Survey>> sets,
        ICountPart counts
    )
    {
        this.counts = counts;
        rateParts = new RateParts(model, new Cells(model.All, sets), observed);
        Dimension = model.ParameterCount;
        rateParameters = model.RateParameterCount;
        groupWidth = Lanes.Pad(sets.Count);
        GradientCost = Math.Max(rateParts.GradientCost, counts.GradientCost);
    }

    private Likelihood(ModelParts model, IReadOnlyList<Survey> surveys, (SurveyGroup[] Apart, PooledGroups? Pooled) groups)
        : this(
            model,
            surveys,
            [.. groups.Apart.Select(group => group.Surveys)],
            model.CountLaw.Bind([.. groups.Apart.Select(group => group.TimedBursts)])
        ) => pooled = groups.Pooled;

    public int Dimension { get; }

    /// <summary>That of the dearest term. A built-in term's slopes are almost free, and a user's are differenced.</summary>
    public int GradientCost { get; }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogDensityAt(ReadOnlySpan<double> point)
    {
        int rateLength = rateParts.ScratchLength;
        int length = rateLength + 2 * groupWidth;
        double[]? rented = length > StackLength ? ArrayPool<double>.Shared.Rent(length) : null;
        Span<double> scratch = rented is null ? stackalloc double[StackLength] : rented;
        var rates = new CellRates(scratch[..rateLength], rateParts.Width);
        Span<double> expected = scratch.Slice(rateLength + groupWidth, groupWidth);
        double value = rateParts.ApplyWithoutSlopes(point, rates);
        rateParts.SumSets(rates.Log, expected);
        value += counts.ApplyWithoutSlopes(point, expected, scratch.Slice(rateLength, groupWidth));
        if (rented is not null)
            ArrayPool<double>.Shared.Return(rented);
        return pooled is null ? value : value + pooled.At(point).LogDensityAt(point);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        int rateLength = rateParts.ScratchLength;
        int length = rateLength + 2 * groupWidth;
        double[]? rented = length > StackLength ? ArrayPool<double>.Shared.Rent(length) : null;
        Span<double> scratch = rented is null ? stackalloc double[StackLength] : rented;
        var rates = new CellRates(scratch[..rateLength], rateParts.Width);
        Span<double> byGroup = scratch.Slice(rateLength, groupWidth);
        Span<double> weights = rates.Log;
        gradient.Clear();
        double value = rateParts.Apply(point, rates, gradient);

        // Each cell's weight becomes ∂ ln L / ∂ ln μ: its expected count times its group's slope.
        if (rateParts.Cells.AreSets)
        {
            value += counts.Apply(point, weights, byGroup, gradient);
            Span<Vector<double>> cells = weights.Vectors();
            Span<Vector<double>> slopes = byGroup.Vectors();
            for (int i = 0; i < cells.Length; i++)
                cells[i] *= slopes[i];
        }
        else
        {
            Span<double> expected = scratch.Slice(rateLength + groupWidth, groupWidth);
            rateParts.SumSets(weights, expected);
            value += counts.Apply(point, expected, byGroup, gradient);
            int[] groupOf = rateParts.Cells.SetOf;
            for (int cell = 0; cell < groupOf.Length; cell++)
                weights[cell] *= byGroup[groupOf[cell]];
        }

        for (int parameter = 0; parameter < rateParameters; parameter++)
            gradient[parameter] += Lanes.Dot(weights, rates.Slope(parameter));
        if (rented is not null)
            ArrayPool<double>.Shared.Return(rented);
        return pooled is null ? value : value + pooled.Add(point, gradient);
    }

    private static SurveyGroup[] GroupsOf(ModelParts model, IReadOnlyList<Survey> surveys) =>
        model.CountLaw.HasMultipliers ? [.. SurveyGroup.Of(surveys).Where(group => group.IsTimed)] : [new("", surveys)];
}
