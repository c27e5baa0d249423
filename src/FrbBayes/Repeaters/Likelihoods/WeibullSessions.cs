using System.Buffers;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace FrbBayes.Repeaters.Likelihoods;

/// <summary>
/// A stationary renewal process with Weibull waits (Oppermann, Yu and Pen 2018). With k the shape and c = r Γ(1 + 1/k), a session
/// with bursts gives r e^−H ∏ (k/δ) (cδ)^k over its waits δ, where H is its hazard. An empty one gives Q(1/k, (cΔ)^k). Under
/// scatter, each group's product is averaged over its multiplier.
/// </summary>
internal sealed class WeibullSessions : ITimesPart
{
    /// <summary>Below this the gamma functions leave a double's range. No data could ask for it.</summary>
    public const double SmallestShape = 0.002;

    private readonly SourceTerms terms;
    private readonly SessionGroup[] groups;
    private readonly LoneEmptySessions lone;
    private readonly int largestGroup;

    public WeibullSessions(SourceTerms terms, SessionRates rates, IReadOnlyList<Session> sessions)
    {
        this.terms = terms;
        IEnumerable<Session[]> sharing = terms.CountLaw.HasMultipliers ? sessions.InGroups() : sessions.Chunk(1);
        ILookup<bool, Session[]> isLoneAndEmpty = sharing.ToLookup(group => group is [{ Bursts.Count: 0 }]);
        groups = [.. isLoneAndEmpty[false].Select(group => new SessionGroup(group, rates))];
        lone = new LoneEmptySessions(isLoneAndEmpty[true].Select(group => EmptySession.Of(group[0], rates)));
        largestGroup = groups.Select(group => Math.Max(group.Busy.Length, group.Empty.Length)).Append(1).Max();
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Apply(ReadOnlySpan<double> theta, ReadOnlySpan<double> logRates, Span<double> byLogRate, Span<double> gradient)
    {
        double k = terms.ShapeAt(theta);
        if (!(k > SmallestShape))
            return double.NegativeInfinity;
        double[] scratch = ArrayPool<double>.Shared.Rent(SessionGroup.RoomPerSession * largestGroup + logRates.Length);
        Span<double> byLogScale = scratch.AsSpan(0, logRates.Length);
        Span<double> room = scratch.AsSpan(logRates.Length);
        byLogScale.Clear();

        int? scatter = terms.CountLaw.HasMultipliers ? terms.CountLaw.Parameters[0].Index : null;
        var law = new WeibullLaw(k, scatter is { } place ? theta[place] : null, stackalloc double[IncompleteGamma.Room]);
        GroupTerm sum = lone.Sum(law, logRates, byLogScale);
        foreach (SessionGroup group in groups)
        {
            sum += group.Term(law, logRates, byLogScale, room);

            // The caller has given each burst a factor r, which only the first of a session has.
            foreach (BusySession session in group.Busy)
            {
                sum += new GroupTerm(-session.Waits * logRates[session.Cell], 0, 0);
                byLogRate[session.Cell] -= session.Waits;
            }
        }

        for (int cell = 0; cell < byLogScale.Length; cell++)
            byLogRate[cell] += byLogScale[cell];
        gradient[terms.Shape!.Index] += k * sum.ByShape - Lanes.Sum(byLogScale) * SpecialFunctions.DiGamma(1 + 1 / k) / k;
        if (scatter is { } index)
            gradient[index] += sum.ByScatter;
        ArrayPool<double>.Shared.Return(scratch);
        return sum.Value;
    }
}
