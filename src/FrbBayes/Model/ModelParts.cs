using FrbBayes.CountLaws;
using FrbBayes.FluxLaws;
using FrbBayes.RateFactors;

namespace FrbBayes.Model;

/// <summary>A model's terms and their parameters. It starts as the paper's model, and <see cref="Terms"/> adds to it.</summary>
internal sealed class ModelParts
{
    public const string RateName = "a",
        IndexName = "b";
    public const double EuclideanIndex = 1.5;
    private readonly List<Parameter> parameters = [];

    public ModelParts(Dataset data, double pivot)
    {
        (Data, Pivot, FluxLaw) = (data, pivot, new PowerLaw(pivot));
        Add(
            new Parameter(RateName, $"bursts per sky per day above {pivot.Plain()} {data.UnitLabel}")
            {
                Unit = "/sky/day",
                Domain = Interval.Positive,
                IsLogarithmic = true,
                SearchLimits = new(-200, 200),
            }
        );
        Add(Slope(IndexName, $"index: the rate falls as {data.Quantity}^−b") with { NullValue = EuclideanIndex });
    }

    /// <summary>The data that the model was made for. Terms take only labels and search ranges from it.</summary>
    public Dataset Data { get; }

    public double Pivot { get; }

    public IReadOnlyList<Parameter> Parameters => parameters;

    /// <summary>How many parameters, from the first, enter the cells' rates.</summary>
    public int RateParameterCount => parameters.Count - CountLaw.ParameterCount;

    public FluxLaw FluxLaw { get; set; }

    public Spectrum Spectrum { get; set; } = new();

    public List<RateFactor> Factors { get; } = [];

    public CountLaw CountLaw { get; set; } = new PoissonCounts();

    public IEnumerable<Term> All => [FluxLaw, Spectrum, .. Factors, CountLaw];

    /// <summary>A power-law index.</summary>
    public static Parameter Slope(string name, string meaning) =>
        new(name, meaning)
        {
            Domain = Interval.Positive,
            SearchLimits = new(1e-3, 30),
            Starts = [1.2],
        };

    /// <summary>Gives a parameter its place in θ.</summary>
    public Parameter Add(Parameter parameter)
    {
        parameters.Add(parameter with { Index = parameters.Count, Starts = parameter.Starts.Count > 0 ? parameter.Starts : [0] });
        return parameters[^1];
    }
}
