using System.Runtime.CompilerServices;
using static FrbBayes.Numerics.Inlined;

namespace FrbBayes.Sky.FluxLaws;

/// <summary>
/// A smooth function of the index b, tabulated so that its cost does not grow with the data. On each panel the slope is a
/// Chebyshev interpolant and the value its integral. A panel is built when first visited, and checked; one that fails is
/// halved, and in the end left to the direct sum. The direct sum may be dear, so panels are cut from an <see cref="IndexOctave"/>
/// wherever one agrees with it.
/// </summary>
internal sealed class IndexTable(Func<double, Jet> direct)
{
    /// <summary>The largest error allowed in value or slope, relative to one plus their size.</summary>
    public const double Tolerance = 1e-10;

    // A double's exponent and first four mantissa bits number sixteen panels an octave, here from 2⁻⁵ to 2⁵.
    private const int Shift = 48;
    private const int Panels = 160;
    private const int PerOctave = 16;
    private const int Points = 8;
    private const int MostHalvings = 4;
    private const long FirstPanel = (1023L - 5) << 4;
    private static readonly double[] Checkpoints = [-1, -0.7071, 0.3827, 0.9239, 1];
    private static readonly double[] Nodes = Chebyshev.Nodes(Points);
    private readonly Panel?[] panels = new Panel?[Panels];
    private readonly Func<double, Jet>?[] sourceByOctave = new Func<double, Jet>?[Panels / PerOctave];

    public Jet Direct(double b) => direct(b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Evaluate(double b, out double slope)
    {
        long index = (BitConverter.DoubleToInt64Bits(b) >> Shift) - FirstPanel;
        return (ulong)index < (ulong)panels.Length && panels[index] is { Passed: true } panel
            ? panel.Evaluate(b, out slope)
            : EvaluateSlowly(b, index, out slope);
    }

    private double EvaluateSlowly(double b, long index, out double slope)
    {
        Panel? panel = (ulong)index < Panels ? panels[index] ??= Build(index) : null;
        while (panel is { Passed: false })
            panel = b < panel.Centre ? panel.Lower : panel.Upper;
        if (panel is not null)
            return panel.Evaluate(b, out slope);
        (double value, slope, _) = direct(b);
        return value;
    }

    // Two threads may both build a panel or an octave; they build the same one.
    private Panel Build(long index)
    {
        static double Edge(long index) => BitConverter.Int64BitsToDouble((index + FirstPanel) << Shift);
        long octave = index / PerOctave;
        double low = Edge(octave * PerOctave);
        Func<double, Jet> source = sourceByOctave[octave] ??= IndexOctave.StandIn(direct, low, Tolerance / 10);
        return new Panel(source, Edge(index), Edge(index + 1), MostHalvings);
    }

    [InlineArray(Points)]
    private struct Coefficients
    {
        private double first;
    }

    private sealed class Panel
    {
        private readonly double centreValue;
        private readonly Coefficients slopes;
        private readonly Coefficients integrals;

        public Panel(Func<double, Jet> direct, double low, double high, int halvings)
        {
            double half = (high - low) / 2;
            Centre = low + half;
            centreValue = direct(Centre).Value;
            Span<double> nodes = stackalloc double[Points];
            Span<double> powers = slopes;
            for (int i = 0; i < Points; i++)
                powers[i] = direct(Centre + (nodes[i] = half * Nodes[i])).Slope;
            Chebyshev.ToPowers(nodes, powers);
            for (int i = 0; i < Points; i++)
                integrals[i] = powers[i] / (i + 1);

            Passed = Array.TrueForAll(Checkpoints, t => Agrees(direct(Centre + half * t), Centre + half * t));
            if (!Passed && halvings > 0)
            {
                Lower = new Panel(direct, low, Centre, halvings - 1);
                Upper = new Panel(direct, Centre, high, halvings - 1);
            }
        }

        public double Centre { get; }

        public bool Passed { get; }

        public Panel? Lower { get; }

        public Panel? Upper { get; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Evaluate(double b, out double slope)
        {
            double x = b - Centre;
            slope = Estrin(slopes, x);
            return Fma(x, Estrin(integrals, x), centreValue);
        }

        // Three dependent steps where Horner's rule has seven; a leapfrog step waits on this.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double Estrin(in Coefficients c, double x)
        {
            double x2 = x * x;
            return Fma(x2 * x2, Fma(x2, Fma(x, c[7], c[6]), Fma(x, c[5], c[4])), Fma(x2, Fma(x, c[3], c[2]), Fma(x, c[1], c[0])));
        }

        private bool Agrees(Jet exact, double b)
        {
            double value = Evaluate(b, out double slope);
            double allowed = 0.9 * Tolerance * (1 + Math.Abs(exact.Value) + Math.Abs(exact.Slope));
            return Math.Abs(value - exact.Value) <= allowed && Math.Abs(slope - exact.Slope) <= allowed;
        }
    }
}
