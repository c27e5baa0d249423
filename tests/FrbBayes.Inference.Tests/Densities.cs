using FrbBayes.Inference.Priors;

namespace FrbBayes.Inference.Tests;

internal delegate double Evaluation(ReadOnlySpan<double> point, Span<double> gradient);

internal sealed class Density(int dimension, Evaluation evaluate) : ILogDensity
{
    private static readonly double[] Effects = [28, 8, -3, 7, -1, 1, 18, 12],
        Errors = [15, 10, 16, 11, 9, 11, 10, 18];

    public int Dimension => dimension;

    /// <summary>Non-centred eight schools: mu, tau, and each school's standardised effect.</summary>
    public static PosteriorDensity EightSchools { get; } = new(new Density(10, (x, gradient) =>
            {
                gradient.Clear();
                double value = 0;
                for (int j = 0; j < 8; j++)
                {
                    double z = (Effects[j] - x[0] - x[1] * x[2 + j]) / Errors[j],
                        pull = z / Errors[j];
                    value -= z * z / 2;
                    (gradient[0], gradient[1], gradient[2 + j]) = (
                        gradient[0] + pull,
                        gradient[1] + pull * x[2 + j],
                        pull * x[1]
                    );
                }

                return value;
            }),
        [Prior.Normal(0, 5), Prior.Cauchy(0, 5).TruncatedTo(Interval.Positive), .. Enumerable.Repeat(Prior.Normal(0, 1), 8)]);

    public static Density Flat(int dimension) => new(dimension, (_, gradient) =>
        {
            gradient.Clear();
            return 0;
        });

    /// <summary>The standard deviation of a coordinate of <see cref="Correlated"/>, whose mean is its index.</summary>
    public static double Scale(int i) => Math.Pow(10, i % 4 - 2);

    /// <summary>A normal in which neighbouring coordinates correlate by 0.9.</summary>
    public static Density Correlated(int dimension) => new(dimension, (x, gradient) =>
        {
            const double Rho = 0.9;
            double value = 0,
                previous = 0;
            for (int i = 0; i < x.Length; i++)
            {
                double z = (x[i] - i) / Scale(i),
                    pull = i == 0 ? z : (z - Rho * previous) / (1 - Rho * Rho);
                value -= pull * (z - Rho * previous) / 2;
                gradient[i] = -pull / Scale(i);
                if (i > 0)
                    gradient[i - 1] += Rho * pull / Scale(i - 1);
                previous = z;
            }

            return value;
        });

    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient) => evaluate(point, gradient);
}
