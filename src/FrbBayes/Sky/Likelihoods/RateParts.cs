using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Modelling.CountLaws;
using FrbBayes.Sky.FluxLaws;
using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.Likelihoods;

/// <summary>The flux law and the rate factors, bound to cells: θ in, each set's expected count out.</summary>
internal sealed class RateParts
{
    private readonly IRatePart[] parts;
    private readonly double[] isCell;

    /// <param name="model">The terms.</param>
    /// <param name="cells">Whose counts to expect.</param>
    /// <param name="observed">The surveys whose bursts enter the product; none, for expectations alone.</param>
    public RateParts(ModelParts model, Cells cells, IReadOnlyList<Survey> observed)
    {
        parts =
        [
            model.FluxLaw.Bind(cells, Detection.In(observed), model.Spectrum),
            .. model.Factors.Select(factor => factor.Bind(cells, observed)),
        ];
        Cells = cells;
        isCell = cells.Column(_ => 1);
        ScratchLength = Width * (model.RateParameterCount + 1);
    }

    public Cells Cells { get; }

    public int Width => isCell.Length;

    public int ScratchLength { get; }

    public int GradientCost => parts.Max(part => part.GradientCost);

    /// <summary>
    /// Leaves each cell's expected count, no longer its logarithm, in the first row. Returns ln of the bursts' product.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Apply(ReadOnlySpan<double> theta, CellRates rates, Span<double> gradient)
    {
        double product = 0;
        foreach (IRatePart part in parts)
            product += part.Apply(theta, rates, gradient);
        return TryExponentiate(rates) ? product : double.NegativeInfinity;
    }

    /// <summary>The same without the slopes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ApplyWithoutSlopes(ReadOnlySpan<double> theta, CellRates rates)
    {
        double product = 0;
        foreach (IRatePart part in parts)
            product += part.ApplyWithoutSlopes(theta, rates);
        return TryExponentiate(rates) ? product : double.NegativeInfinity;
    }

    public void SumSets(ReadOnlySpan<double> byCell, Span<double> bySet)
    {
        int[] setOf = Cells.SetOf;
        bySet.Clear();
        for (int cell = 0; cell < setOf.Length; cell++)
            bySet[setOf[cell]] += byCell[cell];
    }

    // The clamp keeps the count law's squares finite. Past it the bursts' densities would grow while their expected count did
    // not, which under overdispersion makes a false peak. So such a point is impossible.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryExponentiate(CellRates rates)
    {
        Span<Vector<double>> counts = rates.Log.Vectors();
        Span<Vector<double>> mask = isCell.AsSpan().Vectors();
        var most = new Vector<double>(CountLaw.LargestLogCount);
        bool isWithin = true;
        for (int i = 0; i < counts.Length; i++)
        {
            isWithin &= !Vector.GreaterThanAny(mask[i] * counts[i], most);
            counts[i] = mask[i] * Inlined.Exp(Vector.ClampNative(counts[i], new Vector<double>(-700), most));
        }

        return isWithin;
    }
}
