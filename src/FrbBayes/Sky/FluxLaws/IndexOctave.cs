namespace FrbBayes.Sky.FluxLaws;

/// <summary>One polynomial for a function of b from some value to twice that, for twenty calls of the function.</summary>
internal static class IndexOctave
{
    private const int Points = 16;
    private static readonly double[] Nodes = Chebyshev.Nodes(Points);

    // Where the interpolant's error peaks: at the ends, and between nodes. So it does at the centre.
    private static readonly double[] Checkpoints = [-1, -0.7071, 1];

    /// <summary>
    /// The polynomial, without a curvature, if its value and slope are within the tolerance relative to one plus their size;
    /// otherwise the function itself.
    /// </summary>
    public static Func<double, Jet> StandIn(Func<double, Jet> direct, double low, double tolerance)
    {
        double half = low / 2;
        double centre = low + half;
        Jet atCentre = direct(centre);
        double[] slopes = Array.ConvertAll(Nodes, t => direct(centre + half * t).Slope);
        Chebyshev.ToPowers(Nodes, slopes);
        var integrals = new double[Points];
        for (int i = 0; i < Points; i++)
            integrals[i] = half * slopes[i] / (i + 1);

        Jet Polynomial(double b)
        {
            double t = (b - centre) / half;
            double slope = 0;
            double integral = 0;
            for (int i = Points - 1; i >= 0; i--)
            {
                slope = slope * t + slopes[i];
                integral = integral * t + integrals[i];
            }

            return new Jet(atCentre.Value + t * integral, slope, double.NaN);
        }

        bool Agrees(Jet exact, double b)
        {
            Jet found = Polynomial(b);
            double allowed = tolerance * (1 + Math.Abs(exact.Value) + Math.Abs(exact.Slope));
            return Math.Abs(found.Value - exact.Value) <= allowed && Math.Abs(found.Slope - exact.Slope) <= allowed;
        }

        bool AgreesAt(double t) => Agrees(direct(centre + half * t), centre + half * t);
        return Agrees(atCentre, centre) && Array.TrueForAll(Checkpoints, AgreesAt) ? Polynomial : direct;
    }
}
