using FrbBayes.Inference.Fitting;
using FrbBayes.Modelling;
using FrbBayes.Modelling.Terms;
using FrbBayes.Sky.Terms;

namespace FrbBayes.Sky.RateFactors;

/// <summary>
/// A factor γ e^(γu) / (e^γ − 1), with u = sin|latitude|. Its mean over the sky is 1, so a stays the all-sky rate.
/// </summary>
internal sealed class LatitudeGradient(ParameterList parameters) : RateFactor
{
    public const string Name = "latitude_gradient";

    private readonly Parameter gamma = parameters.Add(
        new Parameter(Name, "ln of the rate at the Galactic poles over that in the plane")
        {
            SearchLimits = new(-200, 200),
            Starts = [0],
            NullValue = 0,
        }
    );

    public override IEnumerable<double> Traits(Survey survey) => [Band.Of(survey).South, Band.Of(survey).North];

    public override string? Lacks(IReadOnlyList<Survey> surveys) =>
        MissingColumn(Name, "the columns lat_min_deg and lat_max_deg", surveys.Where(survey => survey.LatitudeDeg is null));

    public override IEnumerable<Unconstrained> Unconstrained(IReadOnlyList<Survey> surveys, double[]? estimate) =>
        IsConstant(surveys) && !surveys.Any(survey => survey.Bursts.Any(burst => burst.LatitudeDeg is not null))
            ? [new(gamma, "the surveys share one band of latitude and no burst has a lat_deg")]
            : [];

    public override IRatePart Bind(Cells cells, IReadOnlyList<Survey> surveys)
    {
        // A burst takes its own latitude or else its band's mean, and a survey of unknown time divides by that mean.
        var powers = new Dictionary<Band, double>();
        double sumSine = 0;
        foreach (Survey survey in surveys.Where(survey => survey.BurstCount > 0))
        {
            double[] sines =
            [
                .. survey.Bursts.Select(burst => burst.LatitudeDeg).OfType<double>().Select(degrees => Math.Abs(Sine(degrees))),
            ];
            sumSine += sines.Sum();
            powers[Band.Of(survey)] = powers.GetValueOrDefault(Band.Of(survey)) + survey.TimedBursts - sines.Length;
        }

        (Band, int[], double)[] bands =
        [
            .. Enumerable
                .Range(0, cells.Count)
                .GroupBy(cell => Band.Of(cells[cell][0]))
                .Select(shared => (shared.Key, shared.ToArray(), powers.Remove(shared.Key, out double power) ? power : 0)),
        ];
        double timedBursts = surveys.Sum(survey => (double)survey.TimedBursts);
        return new Part(
            gamma.Index,
            [.. bands, .. powers.Select(pair => (pair.Key, Array.Empty<int>(), pair.Value))],
            sumSine,
            timedBursts
        );
    }

    public override Burst Observe(Burst burst, Survey survey, ReadOnlySpan<double> theta, RandomStream random) =>
        burst with
        {
            LatitudeDeg = double.RadiansToDegrees(Math.Asin(Band.Of(survey).DrawSine(theta[gamma.Index], random))),
        };

    private static double Sine(double degrees) => Math.Sin(double.DegreesToRadians(degrees));

    /// <summary>The signed sines of a band's edges. A band that straddles the plane is two pieces in u.</summary>
    private readonly record struct Band(double South, double North)
    {
        private bool Straddles => South < 0 && North > 0;

        public static Band Of(Survey survey) => new(Sine(survey.LatitudeDeg!.Value.Low), Sine(survey.LatitudeDeg.Value.High));

        /// <summary>ln of the mean of e^(γu).</summary>
        public Jet LogMean(double gamma) =>
            Straddles
                ? Jet.LogAdd(Piece(gamma, -South), Piece(gamma, North))
                : Jet.LogMeanExp(gamma, Math.Abs(South), Math.Abs(North));

        public double DrawSine(double gamma, RandomStream random)
        {
            if (Straddles)
            {
                bool north = Math.Log(random.NextDouble()) < Piece(gamma, North).Value - LogMean(gamma).Value;
                return (north ? this with { South = 0 } : this with { North = 0 }).DrawSine(gamma, random);
            }

            // Inverts the distribution function, measuring from the denser edge.
            (double dense, double thin) = gamma * (Math.Abs(North) - Math.Abs(South)) > 0 ? (North, South) : (South, North);
            double fall = Math.Abs(gamma * (North - South));
            double uniform = random.NextDouble();
            return dense + (thin - dense) * (fall < 1e-8 ? uniform : -Math.Log(1 - uniform * (1 - Math.Exp(-fall))) / fall);
        }

        private Jet Piece(double gamma, double edge) =>
            new Jet(Math.Log(edge / (North - South)), 0, 0) + Jet.LogMeanExp(gamma, 0, edge);
    }

    private sealed class Part(int index, (Band Band, int[] Cells, double Power)[] bands, double sumSine, double timedBursts)
        : IRatePart
    {
        public double Apply(ReadOnlySpan<double> theta, CellRates rates, Span<double> gradient)
        {
            double gamma = theta[index];
            Jet sky = Jet.LogMeanExp(gamma, 0, 1);
            Jet product = new Jet(gamma * sumSine, sumSine, 0) + -timedBursts * sky;
            Span<double> logs = rates.Log;
            Span<double> slopes = rates.Slope(index);
            slopes.Clear();
            foreach ((Band band, int[] cells, double power) in bands)
            {
                Jet mean = band.LogMean(gamma);
                product += power * mean;
                foreach (int cell in cells)
                {
                    logs[cell] = logs[cell] + mean.Value - sky.Value;
                    slopes[cell] = mean.Slope - sky.Slope;
                }
            }

            gradient[index] += product.Slope;
            return product.Value;
        }
    }
}
