using FrbBayes.Inference.Optimisation;

namespace FrbBayes.Inference.Fitting;

/// <summary>
/// The coordinates φ in which a likelihood is maximised. Slopes are measured per width of their covariate, and an intercept at
/// the covariates' centre, so that neither their unit nor their origin reaches the search. Without slopes, φ is θ.
/// </summary>
internal sealed class SearchFrame : ILogDensity
{
    // A costly likelihood's top is found to a thousandth of a standard deviation. Its grids allow little more.
    private const double CostlyTolerance = 1e-6;

    private readonly ILogDensity likelihood;
    private readonly double[] scales;
    private readonly double tolerance;

    // φ[mixed] = Σ weights · θ. Every other φ is its own θ times its scale.
    private readonly double[] weights;
    private readonly int mixed = -1;

    /// <param name="problem">The likelihood, and which parameters are slopes.</param>
    /// <param name="searched">The places in θ that a search may move.</param>
    /// <param name="held">One of them that is to be held at a value of θ, and so must keep a coordinate of its own.</param>
    public SearchFrame(Problem problem, int[] searched, int held = -1)
    {
        likelihood = problem.LogLikelihood;
        tolerance = problem.IsCostly ? CostlyTolerance : ClimbOptions.Precise;
        scales = [.. problem.Parameters.Select(ScaleOf)];
        weights = new double[scales.Length];
        Box = [.. problem.Parameters.Select(p => p.SearchLimits.Map(limit => limit * scales[p.Index]))];

        Parameter[] slopes = [.. problem.Parameters.Where(p => p.Slope is { Centre: not 0 })];
        if (slopes.Length > 0 && problem[slopes[0].Slope!.Intercept] is var intercept && searched.Contains(intercept.Index))
        {
            weights[intercept.Index] = 1;
            foreach (Parameter slope in slopes.Where(slope => slope.Slope!.Intercept == intercept.Name))
                weights[slope.Index] = slope.Slope!.Centre;

            // With the intercept held, the slope of the longest lever gives up its coordinate instead.
            IEnumerable<int> levers = searched.Where(k => k != held && weights[k] != 0);
            mixed =
                held != intercept.Index
                    ? intercept.Index
                    : levers.OrderBy(k => Math.Abs(weights[k]) / scales[k]).LastOrDefault(-1);
            if (mixed >= 0)
                Box[mixed] = intercept.SearchLimits;
        }

        Likelihood = mixed < 0 && scales.All(scale => scale == 1) ? likelihood : this;
    }

    /// <summary>The likelihood as a function of φ.</summary>
    public ILogDensity Likelihood { get; }

    public Interval[] Box { get; }

    public int Dimension => scales.Length;

    public int GradientCost => likelihood.GradientCost;

    /// <summary>How far a parameter's θ can go while every φ stays in the box.</summary>
    public Interval Limits(Parameter parameter)
    {
        if (parameter.Index != mixed)
            return parameter.SearchLimits;
        double lever = Enumerable
            .Range(0, Dimension)
            .Sum(k => k == mixed ? 0 : Math.Abs(weights[k]) / scales[k] * Box[k].Width / 2);
        return new Interval(parameter.SearchLimits.Low - lever, parameter.SearchLimits.High + lever);
    }

    /// <summary>The intercept, if its value at the origin hangs on any of these slopes.</summary>
    public IEnumerable<int> Dependents(IEnumerable<int> slopes) => mixed >= 0 && slopes.Any(k => weights[k] != 0) ? [mixed] : [];

    public double[] ToFrame(double[] theta)
    {
        var phi = new double[theta.Length];
        for (int i = 0; i < phi.Length; i++)
            phi[i] = i == mixed ? Lanes.Dot(weights, theta) : scales[i] * theta[i];
        return phi;
    }

    public double[] ToTheta(double[] phi)
    {
        var theta = new double[phi.Length];
        ToTheta(phi, theta);
        return theta;
    }

    /// <summary>A covariance of φ as one of θ.</summary>
    public double[,] ToTheta(double[,] covariance)
    {
        if (Likelihood != this)
            return covariance;
        int[] all = [.. Enumerable.Range(0, Dimension)];
        double[][] columns = Array.ConvertAll(all, k => ToTheta(Array.ConvertAll(all, i => i == k ? 1.0 : 0)));
        return Square.Of(Dimension, (i, j) => all.Sum(k => all.Sum(l => columns[k][i] * covariance[k, l] * columns[l][j])));
    }

    /// <summary>Whether a parameter's coordinate is mixed with others, so that holding it needs another frame.</summary>
    public bool Mixes(int index) => index == mixed;

    /// <summary>Climbs from a θ, and returns a θ. The information, guessed and returned, is in φ.</summary>
    public Optimum Maximise(double[] theta, int[] free, double[,]? guess = null)
    {
        double[] phi = ToFrame(theta);
        foreach (int k in free)
            phi[k] = Box[k].Clamp(phi[k]);
        Optimum top = Newton.Maximise(Likelihood, phi, new ClimbOptions(free) { Box = Box, Guess = guess, Tolerance = tolerance });
        return top with { Point = ToTheta(top.Point) };
    }

    public double LogDensityAt(ReadOnlySpan<double> point)
    {
        Span<double> theta = stackalloc double[Dimension];
        ToTheta(point, theta);
        return likelihood.LogDensityAt(theta);
    }

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        Span<double> theta = stackalloc double[Dimension];
        ToTheta(point, theta);
        double value = likelihood.Evaluate(theta, gradient);
        double byMixed = mixed < 0 ? 0 : gradient[mixed] / weights[mixed];
        for (int i = 0; i < Dimension; i++)
            gradient[i] = i == mixed ? byMixed : (gradient[i] - weights[i] * byMixed) / scales[i];
        return value;
    }

    // A power of two, so that a value on a bound is still exactly on it after the round trip.
    private static double ScaleOf(Parameter parameter)
    {
        if (parameter.Slope?.Covariate is { } x)
            return PowerOfTwo(x.Width > 0 ? x.Width : Math.Abs(x.Low));
        double spread = parameter.Starts.Max() - parameter.Starts.Min();
        return spread is > 1e3 or < 1e-3 ? PowerOfTwo(1 / spread) : 1;
    }

    private static double PowerOfTwo(double near) => double.IsNormal(near) ? Math.ScaleB(1, Math.ILogB(near)) : 1;

    private void ToTheta(ReadOnlySpan<double> phi, Span<double> theta)
    {
        double others = 0;
        for (int i = 0; i < theta.Length; i++)
        {
            theta[i] = phi[i] / scales[i];
            others += i == mixed ? 0 : weights[i] * theta[i];
        }

        if (mixed >= 0)
            theta[mixed] = (phi[mixed] - others) / weights[mixed];
    }
}
