using System.Numerics;
using System.Runtime.CompilerServices;
using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.RateFactors;

/// <summary>A factor exp(β x), with x from a column of the surveys table.</summary>
internal sealed class Covariate : RateFactor
{
    public const string Prefix = "beta_";
    private readonly string column;
    private readonly Parameter beta;

    public Covariate(ModelDraft draft, string name)
    {
        column = name[Prefix.Length..];
        double[] values = [.. draft.Data.Surveys.Where(survey => survey.IsTimed).Select(Value).OfType<double>().DefaultIfEmpty()];
        double spread = values.Max() > values.Min() ? values.Max() - values.Min() : values[0] != 0 ? Math.Abs(values[0]) : 1;
        beta = draft.Parameters.Add(
            new Parameter(name, $"ln rate per unit of {column}; a is at {column} = 0")
            {
                SearchLimits = new(-50 / spread, 50 / spread),
                Starts = [0],
                NullValue = 0,
                Slope = new Slope(draft.Parameters.All[0].Name, new Interval(values.Min(), values.Max())),
            }
        );
    }

    public override IEnumerable<double> Traits(Survey survey) => [Value(survey) ?? 0];

    public override string? Lacks(IReadOnlyList<Survey> surveys) =>
        surveys.Any(survey => survey.Cell(column) is not null)
            ? MissingColumn(
                beta.Name,
                $"a number in the column {column}",
                surveys.Where(survey => survey.IsTimed && Value(survey) is null)
            )
            : $"The term {beta.Name} needs a column {column.Quoted()} in the surveys "
                + $"table.{Spelling.Suggest(column, SurveyColumns.Keys(surveys))}";

    public override IEnumerable<Unconstrained> Unconstrained(IReadOnlyList<Survey> surveys, double[]? estimate) =>
        IsConstant(surveys) ? [new(beta, $"{column} is the same for every survey with a known time")] : [];

    // Where the time is unknown the factor cancels against the normalisation.
    public override IRatePart Bind(Cells cells, IReadOnlyList<Survey> surveys) =>
        new Part(
            beta.Index,
            cells.Column(cell => Value(cell[0])!.Value),
            surveys.Sum(survey => survey.IsTimed ? survey.BurstCount * Value(survey)!.Value : 0)
        );

    private double? Value(Survey survey) => ColumnText.Number(survey.Cell(column));

    private sealed class Part(int index, double[] values, double sumOverBursts) : IRatePart
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Apply(ReadOnlySpan<double> theta, CellRates rates, Span<double> gradient)
        {
            Span<Vector<double>> logs = rates.Log.Vectors();
            Span<Vector<double>> slopes = rates.Slope(index).Vectors();
            Span<Vector<double>> xs = values.AsSpan().Vectors();
            for (int i = 0; i < logs.Length; i++)
                logs[i] += theta[index] * (slopes[i] = xs[i]);
            gradient[index] += sumOverBursts;
            return theta[index] * sumOverBursts;
        }
    }
}
