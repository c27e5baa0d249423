using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.Likelihoods;

/// <summary>
/// The counts of many groups of one survey each, which differ only in exposure and threshold. A group's term is smooth in the
/// logarithms of both, so it is shared out over a grid of them by interpolation weights. Each threshold of the grid is then
/// one cell, and the cost no longer follows the number of groups.
/// </summary>
internal sealed class PooledGroups
{
    /// <summary>The largest error in value or slope, relative to the sum of the sizes of the groups' own.</summary>
    public const double Tolerance = 1e-9;

    // Fewer groups are summed as quickly one by one.
    public const int FewestGroups = 200;

    // A group's term is singular at π off the axis of ln exposure, and at π / b off that of ln threshold: ten steps or more.
    // So each doubling of the index halves the step in threshold, and past the last the groups are summed one by one.
    private const double ExposureStep = 0.25;
    private const double WidestThresholdStep = 0.125;
    private const double SteepestForWidest = 2.5;
    private const int Refinements = 5;
    private readonly ModelParts model;
    private readonly Survey[][] kinds;
    private readonly Lazy<Likelihood>[] byRefinement;

    private PooledGroups(ModelParts model, Survey[][] kinds)
    {
        this.model = model;
        this.kinds = kinds;
        byRefinement = [.. Enumerable.Range(0, Refinements + 1).Select(level => new Lazy<Likelihood>(() => Bind(level)))];
    }

    /// <summary>Pools the groups that are numerous and alike, if there are any, and leaves the others apart.</summary>
    public static (SurveyGroup[] Apart, PooledGroups? Pooled) Split(ModelParts model, SurveyGroup[] groups)
    {
        if (groups.Length < FewestGroups || !model.CountLaw.CanPool)
            return (groups, null);

        Survey[] lone = [.. groups.Where(group => group.Surveys.Count == 1).Select(group => group.Surveys[0])];
        var cells = new Cells(model.All, [lone]);
        Survey[][] kinds =
        [
            .. Enumerable
                .Range(0, cells.Count)
                .Where(cell => cells[cell].Count >= FewestGroups)
                .SelectMany(cell => cells[cell].GroupBy(survey => (survey.Beam.Pattern, survey.Efficiency)))
                .Select(alike => alike.ToArray())
                .Where(alike => alike.Length >= FewestGroups),
        ];
        var pooled = new HashSet<Survey>(kinds.SelectMany(kind => kind), ReferenceEqualityComparer.Instance);
        return (
            Array.FindAll(groups, group => group.Surveys.Count > 1 || !pooled.Contains(group.Surveys[0])),
            kinds.Length > 0 ? new PooledGroups(model, kinds) : null
        );
    }

    /// <summary>The count law's terms for these groups, on a grid that is fine enough at <paramref name="theta"/>.</summary>
    public Likelihood At(ReadOnlySpan<double> theta)
    {
        double steepness = model.FluxLaw.Steepness(theta);
        int level = 0;
        while (level < Refinements && steepness > SteepestForWidest * (1 << level))
            level++;
        return byRefinement[level].Value;
    }

    /// <summary>Returns those terms, and adds their slopes to the gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Add(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        Span<double> own = stackalloc double[gradient.Length];
        double value = At(theta).Evaluate(theta, own);
        for (int i = 0; i < own.Length; i++)
            gradient[i] += own[i];
        return value;
    }

    // The cells stand in for the survey of the largest exposure, at each threshold of the grid.
    private static IEnumerable<(Survey Cell, GroupPool Pool)> Spread(Survey[] surveys, double thresholdStep)
    {
        double[] logExposures = Array.ConvertAll(surveys, survey => survey.LogExposure);
        double largest = logExposures.Max();
        Survey standard = surveys[Array.IndexOf(logExposures, largest)];
        int firstExposure = Stencil.First((logExposures.Min() - largest) / ExposureStep);
        int width = Lanes.Pad(Stencil.First(0) + Stencil.Points - firstExposure);
        double[] exposures =
        [
            .. Enumerable
                .Range(firstExposure, width)
                .Select(i => Math.Min(Math.Exp(i * ExposureStep), GroupPool.LargestExposure)),
        ];

        double[] positions = Array.ConvertAll(surveys, survey => Math.Log(survey.Threshold) / thresholdStep);
        int firstThreshold = Stencil.First(positions.Min());
        var pools = new GroupPool?[Stencil.First(positions.Max()) + Stencil.Points - firstThreshold];
        double[] byThreshold = new double[Stencil.Points];
        double[] byExposure = new double[Stencil.Points];
        for (int i = 0; i < surveys.Length; i++)
        {
            int row = Stencil.Weigh(positions[i], byThreshold) - firstThreshold;
            int column = Stencil.Weigh((logExposures[i] - largest) / ExposureStep, byExposure) - firstExposure;
            int bursts = surveys[i].BurstCount;
            for (int j = 0; j < Stencil.Points; j++)
            {
                GroupPool pool = pools[row + j] ??= new GroupPool(exposures, new double[width], new double[width]);
                AddMultiple(pool.Groups.AsSpan(column), byThreshold[j], byExposure);
                if (bursts > 0)
                    AddMultiple(pool.Bursts.AsSpan(column), bursts * byThreshold[j], byExposure);
            }
        }

        return from row in Enumerable.Range(0, pools.Length)
               where pools[row] is not null
               select (standard with { Threshold = Math.Exp((firstThreshold + row) * thresholdStep) }, pools[row]!);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMultiple(Span<double> totals, double factor, ReadOnlySpan<double> stencil)
    {
        Span<Vector256<double>> sums = MemoryMarshal.Cast<double, Vector256<double>>(totals);
        ReadOnlySpan<Vector256<double>> terms = MemoryMarshal.Cast<double, Vector256<double>>(stencil);
        for (int i = 0; i < terms.Length; i++)
            sums[i] += factor * terms[i];
    }

    private Likelihood Bind(int level)
    {
        Survey[] surveys = [.. kinds.SelectMany(kind => kind)];
        int[] counts = Array.ConvertAll(surveys, survey => survey.BurstCount);
        if (level == Refinements)
            return new Likelihood(model, [], [.. surveys.Select(survey => new[] { survey })], model.CountLaw.Bind(counts));

        (Survey Cell, GroupPool Pool)[] rows = [.. kinds.SelectMany(kind => Spread(kind, WidestThresholdStep / (1 << level)))];
        ICountPart pools = model.CountLaw.BindPools([.. rows.Select(row => row.Pool)], counts);
        return new Likelihood(model, [], [.. rows.Select(row => new[] { row.Cell })], pools);
    }
}
