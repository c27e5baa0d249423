namespace FrbBayes.Reporting.Densities;

/// <summary>The outlines of a highest-density region, by marching squares.</summary>
internal sealed class Contours
{
    private readonly Joint joint;
    private readonly double height;
    private readonly int rows;

    private Contours(Joint joint, double level)
    {
        this.joint = joint;
        height = HeightHolding(joint, level);
        rows = joint.Up.Count + 2;
    }

    /// <summary>The closed loops around the densest region that holds <paramref name="level"/> of the probability.</summary>
    public static List<Curve> Of(Joint joint, double level) => new Contours(joint, level).Loops();

    private static double HeightHolding(Joint joint, double level)
    {
        double peak = 0;
        foreach (double density in joint.Density)
            peak = Math.Max(peak, density);

        // A histogram of the probability over ln density, summed from the peak down.
        const int Steps = 4000;
        const double Depth = 20;
        var mass = new double[Steps];
        double cellArea = joint.Across.Width * joint.Up.Width;
        double floor = peak * Math.Exp(-Depth);
        foreach (double density in joint.Density)
        {
            if (density > floor)
                mass[Math.Min((int)(Math.Log(peak / density) / Depth * Steps), Steps - 1)] += density * cellArea;
        }

        int step = 0;
        for (double held = 0; held < level && step < Steps; step++)
            held += mass[step];
        return peak * Math.Exp(-Depth * step / Steps);
    }

    // Nodes are numbered on a grid with a border of zeros, so that every loop closes.
    private double At(int node)
    {
        int i = node / rows - 1;
        int j = node % rows - 1;
        return i >= 0 && j >= 0 && i < joint.Across.Count && j < joint.Up.Count ? joint.Density[i, j] : 0;
    }

    private List<Curve> Loops()
    {
        // Each square links the edge where its rim enters the region to the next where it leaves.
        int nodes = (joint.Across.Count + 2) * rows;
        var inside = new bool[nodes + rows + 1];
        for (int node = 0; node < nodes; node++)
            inside[node] = At(node) > height;
        var next = new int[2 * inside.Length];
        int[] corners = [0, rows, rows + 1, 1];
        int[] edges = [0, 2 * rows + 1, 2, 1];
        for (int node = 0; node < nodes; node++)
        {
            for (int entry = 0; entry < 4; entry++)
            {
                if (inside[node + corners[entry]] || !inside[node + corners[(entry + 1) % 4]])
                    continue;
                int exit = entry + 1;
                while (inside[node + corners[(exit + 1) % 4]])
                    exit++;
                next[2 * node + edges[entry]] = 2 * node + edges[exit % 4];
            }
        }

        var loops = new List<Curve>();
        for (int edge = 0; edge < next.Length; edge++)
        {
            if (next[edge] != 0)
                loops.Add(Follow(next, edge));
        }

        return loops;
    }

    // Edge 2n runs across from node n, and edge 2n + 1 runs up from it.
    private Curve Follow(int[] next, int edge)
    {
        var xs = new List<double>();
        var ys = new List<double>();
        while (next[edge] != 0)
        {
            int node = edge / 2;
            bool runsUp = edge % 2 == 1;
            double share = Crossing(At(node), At(node + (runsUp ? 1 : rows)));
            xs.Add(joint.Across.Centre(node / rows - 1 + (runsUp ? 0 : share)));
            ys.Add(joint.Up.Centre(node % rows - 1 + (runsUp ? share : 0)));
            int following = next[edge];
            next[edge] = 0;
            edge = following;
        }

        return new Curve(xs.ToArray(), ys.ToArray());
    }

    // The logarithm is nearer to linear. Beside a zero, the region ends at its cell's edge.
    private double Crossing(double from, double to) => from > 0 && to > 0 ? Math.Log(height / from) / Math.Log(to / from) : 0.5;
}
