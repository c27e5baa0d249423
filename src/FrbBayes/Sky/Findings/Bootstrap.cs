using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Sky.FluxLaws;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace FrbBayes.Sky.Findings;

/// <summary>
/// The paper's parametric bootstrap: normal draws of (α, β) = (ab, b + 1) with the inverse Hessian as covariance, redrawn while
/// a or b is not positive. Other parameters are drawn jointly, as they are; those without a standard error are held.
/// With covariates, a is drawn at the values where the data fix it best, so that their origin does not decide what is redrawn.
/// </summary>
internal sealed class Bootstrap : IBootstrap
{
    private readonly MaximumLikelihood fit;
    private readonly Parameter[] drawn;
    private readonly int rate;
    private readonly int index;

    // Of each drawn parameter: for a slope, the covariate's value at which a is drawn; otherwise zero.
    private readonly double[] centres;
    private readonly double[,] covariance;
    private double[][] columns = [];

    private Bootstrap(MaximumLikelihood fit, Parameter[] drawn)
    {
        this.fit = fit;
        this.drawn = drawn;
        rate = Array.FindIndex(drawn, parameter => parameter.Index == FluxLaw.LogRate);
        index = Array.FindIndex(drawn, parameter => parameter.Index == FluxLaw.Index);
        covariance = Square.Select(fit.Covariance, [.. drawn.Select(parameter => parameter.Index)]);
        centres = new double[drawn.Length];

        int[] slopes = [.. Enumerable.Range(0, drawn.Length).Where(i => drawn[i].Slope is not null)];
        if (rate < 0 || slopes.Length == 0 || Cholesky.Of(Square.Select(covariance, slopes)) is not { } among)
            return;

        // Regressing ln a on the slopes leaves the part of it that none of them shares.
        double[] levers = among.Solve([.. slopes.Select(i => covariance[i, rate])]);
        foreach ((int slope, double lever) in slopes.Zip(levers))
            centres[slope] = -lever;
        double[,] atOrigin = covariance;
        double[] withRate =
        [
            .. Enumerable.Range(0, drawn.Length).Select(j => atOrigin[rate, j] + slopes.Sum(i => centres[i] * atOrigin[i, j])),
        ];
        covariance = Square.Of(drawn.Length, (i, j) => i == rate ? withRate[j]
            : j == rate ? withRate[i]
            : atOrigin[i, j]);
    }

    public Warning? Warning { get; private set; }

    public static Bootstrap? Draw(MaximumLikelihood fit, int count, RandomStream random, double pivot, string unit)
    {
        Parameter[] drawn = [.. fit.Problem.Free.Where(parameter => fit.StandardError(parameter) is not null)];
        if (count == 0 || drawn.Length == 0)
            return null;
        var bootstrap = new Bootstrap(fit, drawn);
        if (Cholesky.Of(bootstrap.covariance) is not { } factor)
            return null;
        bootstrap.Fill(factor, count, random);
        bootstrap.Warning = bootstrap.PivotWarning(pivot, unit);
        return bootstrap;
    }

    public Interval? IntervalOf(Parameter parameter, double level)
    {
        int place = Array.FindIndex(drawn, own => own.Index == parameter.Index);
        if (place < 0)
            return null;
        double[] draws = [.. columns[place]];
        if (place == rate && centres.Any(centre => centre != 0))
            draws = [.. draws.Select((_, draw) => Math.Exp(LogRateAtOrigin(draw)))];

        // Selection rather than a sort, which was a fifth of a calibration's time.
        return Interval.EqualTailed(p => ArrayStatistics.QuantileCustomInplace(draws, p, QuantileDefinition.R7), level);
    }

    public double[][] Thetas(int most) => [.. Enumerable.Range(0, Math.Min(most, columns[0].Length)).Select(ThetaAt)];

    /// <summary>A pivot far from the data makes α so uncertain that the redraws, which favour one side of b, are many.</summary>
    private Warning? PivotWarning(double pivot, string unit)
    {
        if (rate < 0 || index < 0)
            return null;
        double b = fit.Theta[FluxLaw.Index];
        double withIndex = covariance[rate, index] + covariance[index, index] / b;
        double variance = covariance[rate, rate] + (covariance[rate, index] + withIndex) / b;
        double redrawn = Normal.CDF(0, 1, -1 / Math.Sqrt(variance));
        double correlation = withIndex / Math.Sqrt(variance * covariance[index, index]);
        double leverage = covariance[rate, index] / Math.Sqrt(covariance[rate, rate] * covariance[index, index]);
        if (redrawn < 0.02 || Math.Abs(correlation) < 0.7 || Math.Abs(leverage) < 0.7)
            return null;
        double better = pivot * Math.Exp(covariance[rate, index] / covariance[index, index]);
        return new Warning(
            "bootstrap-pivot",
            $"The pivot, {pivot.Plain()} {unit}, is so far from the data that {(100 * redrawn).Show(2)}% of the bootstrap's "
                + "draws have a negative rate and are redrawn, which moves its intervals. Quote the profile intervals, or use "
                + $"--pivot {better.Show(2)}."
        );
    }

    private void Fill(Cholesky factor, int count, RandomStream random)
    {
        double[] estimates = Array.ConvertAll(drawn, p => p.Natural(fit.Theta[p.Index]));
        if (rate >= 0)
            estimates[rate] = Math.Exp(fit.Theta[FluxLaw.LogRate] + centres.Zip(drawn, (x, p) => x * fit.Theta[p.Index]).Sum());
        var origin = new double[drawn.Length];
        var shift = new double[drawn.Length];
        columns = [.. drawn.Select(_ => new double[count])];
        for (int draw = 0; draw < count;)
        {
            // A shift in θ, carried linearly into the paper's coordinates: Δα / α = Δ ln a + Δb / b.
            factor.Draw(origin, 1, random, shift);
            double indexRatio = index < 0 ? 1 : 1 + shift[index] / estimates[index];
            double alphaRatio = rate < 0 ? 1 : shift[rate] + indexRatio;
            if (indexRatio <= 0 || alphaRatio <= 0)
                continue;
            for (int i = 0; i < drawn.Length; i++)
                columns[i][draw] = estimates[i] + shift[i] * (drawn[i].IsLogarithmic ? estimates[i] : 1);
            if (rate >= 0)
                columns[rate][draw] = estimates[rate] * alphaRatio / indexRatio;
            draw++;
        }
    }

    private double LogRateAtOrigin(int draw) =>
        Math.Log(columns[rate][draw]) - centres.Select((centre, i) => centre * columns[i][draw]).Sum();

    private double[] ThetaAt(int draw)
    {
        double[] theta = [.. fit.Theta];
        foreach ((Parameter parameter, double[] column) in drawn.Zip(columns))
        {
            double working = parameter.Working(parameter.Domain.Clamp(column[draw]));
            theta[parameter.Index] = parameter.Slope is null ? parameter.SearchLimits.Clamp(working) : working;
        }

        if (rate >= 0)
            theta[FluxLaw.LogRate] = LogRateAtOrigin(draw);
        return theta;
    }
}
