using FrbBayes.Inference.Priors;

namespace FrbBayes.Files.Priors;

/// <summary>One of bilby's prior classes: its names, its arguments in order, and the defaults of the last few.</summary>
internal sealed record PriorClass(string[] Names, string[] Arguments, Func<double[], Prior> Create, params double[] Defaults)
{
    public string Signature => $"{Names[0]}({string.Join(", ", Arguments)})";

    public static PriorClass[] All { get; } =
    [
        new(["Uniform"], ["minimum", "maximum"], x => Prior.Uniform(x[0], x[1])),
        new(["LogUniform"], ["minimum", "maximum"], x => Prior.LogUniform(x[0], x[1])),
        new(["PowerLaw"], ["alpha", "minimum", "maximum"], x => Prior.PowerLaw(x[0], x[1], x[2])),
        new(["Normal", "Gaussian"], ["mu", "sigma"], x => Prior.Normal(x[0], x[1])),
        new(["TruncatedNormal", "TruncatedGaussian"], ["mu", "sigma", "minimum", "maximum"], x =>
            Prior.TruncatedNormal(x[0], x[1], x[2], x[3])
        ),
        new(["HalfNormal", "HalfGaussian"], ["sigma"], x => Prior.HalfNormal(x[0])),
        new(["LogNormal", "LogGaussian"], ["mu", "sigma"], x => Prior.LogNormal(x[0], x[1])),
        new(["Gamma"], ["k", "theta"], x => Prior.Gamma(x[0], x[1]), 1),
        new(["Exponential"], ["mu"], x => Prior.Exponential(x[0])),
        new(["StudentT"], ["df", "mu", "scale"], x => Prior.StudentT(x[0], x[1], x[2]), 0, 1),
        new(["Cauchy", "Lorentzian"], ["alpha", "beta"], x => Prior.Cauchy(x[0], x[1])),
        new(["Beta"], ["alpha", "beta", "minimum", "maximum"], x => Prior.Beta(x[0], x[1], x[2], x[3]), 0, 1),
        new(["DeltaFunction"], ["peak"], x => Prior.Fixed(x[0])),
    ];
}
