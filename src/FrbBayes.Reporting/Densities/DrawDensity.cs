namespace FrbBayes.Reporting.Densities;

/// <summary>Kernel estimates of a density from draws. Each separate peak has a kernel of its own width and slope.</summary>
internal static class DrawDensity
{
    public static Marginal Of(Sample x)
    {
        var cells = new Cells(x.Range.Low, x.Range.High, 300);
        var density = new double[cells.Count];
        foreach (List<int> members in Peaks.Of(x.Draws))
        {
            var peak = new Peak(members, x, cells, null, null);
            for (int i = 0; i < cells.Count; i++)
                density[i] += peak.At(cells.Centre(i), 0);
        }

        return new Marginal(cells, density);
    }

    public static Joint Of(Sample x, Sample y)
    {
        var across = new Cells(x.Range.Low, x.Range.High, 160);
        var up = new Cells(y.Range.Low, y.Range.High, 160);
        var density = new double[across.Count, up.Count];
        foreach (List<int> members in Peaks.Of(x.Draws, y.Draws))
        {
            var peak = new Peak(members, x, across, y, up);
            for (int i = 0; i < across.Count; i++)
            {
                for (int j = 0; j < up.Count; j++)
                    density[i, j] += peak.At(across.Centre(i), up.Centre(j));
            }
        }

        return new Joint(across, up, density);
    }

    /// <summary>
    /// One peak, smoothed on a grid of u = (x − x̄) / σ and v = (y − ȳ − slope · u) / σ′, in which it is uncorrelated.
    /// Without a y the grid is one row.
    /// </summary>
    private sealed class Peak
    {
        private const double Reach = 7;
        private readonly Cells us;
        private readonly Cells vs;
        private readonly double meanX;
        private readonly double meanY;
        private readonly double spreadX;
        private readonly double spreadY = 1;
        private readonly double slope;
        private readonly double[] density;

        public Peak(List<int> members, Sample x, Cells across, Sample? y, Cells? up)
        {
            us = new Cells(-Reach, Reach, y is null ? 700 : 112);
            vs = y is null ? new Cells(-0.5, 0.5, 1) : us;
            double Mean(Func<int, double> of)
            {
                double sum = 0;
                foreach (int draw in members)
                    sum += of(draw);
                return sum / members.Count;
            }

            // No kernel is much narrower than a cell of the picture, between whose centres it could be lost.
            double bandwidth = Math.Min(1.3 * Math.Pow(members.Count, y is null ? -0.2 : -1 / 6.0), 0.8);
            meanX = Mean(draw => x.Draws[draw]);
            spreadX = Math.Max(Math.Sqrt(Mean(draw => Math.Pow(x.Draws[draw] - meanX, 2))), 0.6 * across.Width / bandwidth);
            if (y is not null)
            {
                meanY = Mean(draw => y.Draws[draw]);
                slope = Mean(draw => U(x.Draws[draw]) * (y.Draws[draw] - meanY));
                double residual = Math.Sqrt(Mean(draw => Math.Pow(V(x.Draws[draw], y.Draws[draw]), 2)));
                spreadY = Math.Max(residual, 0.6 * up!.Width / bandwidth);
            }

            var counts = new double[us.Count * vs.Count];
            double weight = 1 / (x.Draws.Length * us.Width * spreadX * vs.Width * spreadY);
            foreach (int draw in members)
            {
                int i = (int)Math.Round(us.Index(U(x.Draws[draw])));
                int j = (int)Math.Round(vs.Index(V(x.Draws[draw], y?.Draws[draw] ?? 0)));
                if (i >= 0 && j >= 0 && i < us.Count && j < vs.Count)
                    counts[j * us.Count + i] += weight;
            }

            double[] allowed = Allowed(x.Bounds, y?.Bounds);
            double acrossCells = bandwidth / us.Width * Bluntness(members, draw => U(x.Draws[draw]));
            double upCells = y is null ? 1 : bandwidth / vs.Width * Bluntness(members, draw => V(x.Draws[draw], y.Draws[draw]));
            density = KernelSmoother.Smooth(counts, allowed, us.Count, acrossCells, upCells);
            Rescale(counts, allowed);
        }

        public double At(double x, double y)
        {
            double i = us.Index(U(x));
            double j = vs.Index(V(x, y));
            if (i < 0 || j < 0 || i >= us.Count - 1 || j > vs.Count - 1)
                return 0;
            double Along(int row) => double.Lerp(density[row * us.Count + (int)i], density[row * us.Count + (int)i + 1], i % 1);
            return double.Lerp(Along((int)j), Along((int)Math.Ceiling(j)), j % 1);
        }

        // A spike on a plateau needs a narrower kernel than its variance suggests: by the height of a normal over its own.
        private static double Bluntness(List<int> members, Func<int, double> standardised)
        {
            var bins = new Cells(-Reach, Reach, 56);
            var counts = new int[bins.Count];
            int highest = 0;
            foreach (int draw in members)
            {
                int bin = (int)Math.Clamp(Math.Round(bins.Index(standardised(draw))), 0, bins.Count - 1);
                highest = Math.Max(highest, ++counts[bin]);
            }

            return Math.Clamp(members.Count * bins.Width / Math.Sqrt(Math.Tau) / highest, 0.35, 1);
        }

        private static double ShareWithin(Interval bounds, double centre, double width) =>
            Math.Clamp((bounds.High - centre) / width + 0.5, 0, 1) - Math.Clamp((bounds.Low - centre) / width + 0.5, 0, 1);

        private double U(double x) => (x - meanX) / spreadX;

        private double V(double x, double y) => (y - meanY - slope * U(x)) / spreadY;

        private double[] Allowed(Interval xBounds, Interval? yBounds)
        {
            var allowed = new double[us.Count * vs.Count];
            for (int cell = 0; cell < allowed.Length; cell++)
            {
                double u = us.Centre(cell % us.Count);
                double v = vs.Centre(cell / us.Count);
                allowed[cell] = ShareWithin(xBounds, meanX + u * spreadX, us.Width * spreadX);
                if (yBounds is { } bounds)
                    allowed[cell] *= ShareWithin(bounds, meanY + slope * u + v * spreadY, vs.Width * spreadY);
            }

            return allowed;
        }

        // The bias correction does not quite keep the total.
        private void Rescale(double[] counts, double[] allowed)
        {
            double before = 0;
            double after = 0;
            for (int cell = 0; cell < counts.Length; cell++)
            {
                before += counts[cell];
                after += density[cell] * allowed[cell];
            }

            for (int cell = 0; cell < counts.Length && after > 0; cell++)
                density[cell] *= before / after;
        }
    }
}
