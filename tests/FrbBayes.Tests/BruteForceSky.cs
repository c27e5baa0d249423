using MathNet.Numerics.Distributions;

namespace FrbBayes.Tests;

/// <summary>
/// Scatters bursts over a square of sky and sees which are recorded above threshold. It shares no integral, and no code,
/// with the likelihood or the simulator.
/// </summary>
internal sealed record BruteForceSky(RandomStream Random)
{
    public const double Rate = 800,
        Index = 1.3;
    private const double HalfSideArcmin = 40,
        SkyArcmin2 = 4 * 180 * 180 * 3600 / Math.PI;

    /// <summary>The true rate above an incident flux.</summary>
    public Func<double, double> RateAbove { get; init; } = flux => Rate * Math.Pow(flux, -Index);

    /// <summary>The gain at (x, y) in arcminutes: by default a Gaussian of FWHM 20.</summary>
    public Func<double, double, double> Gain { get; init; } = (x, y) => Math.Pow(2, -(x * x + y * y) / 100);

    /// <summary>What a burst's flux is multiplied by at the survey's frequency.</summary>
    public double FluxScale { get; init; } = 1;

    public double RateScale { get; init; } = 1;

    public Func<double> DrawEfficiency { get; init; } = () => 1;

    /// <summary>What the observer writes down of a detection, given its offset and gain; null if it is lost.</summary>
    public Func<Burst, double, double, Burst?> Record { get; init; } = (burst, _, _) => burst;

    public Survey Observe(Survey survey)
    {
        double faintest = survey.Threshold / FluxScale,
            days = survey.TimeHours!.Value / 24;
        int arrivals = Poisson.Sample(
            Random,
            RateScale * RateAbove(faintest) * days * 4 * HalfSideArcmin * HalfSideArcmin / SkyArcmin2
        );
        var bursts = new List<Burst?>();
        for (int i = 0; i < arrivals; i++)
        {
            (double x, double y) = (
                Random.Between(-HalfSideArcmin, HalfSideArcmin),
                Random.Between(-HalfSideArcmin, HalfSideArcmin)
            );
            double gain = Gain(x, y),
                recorded = gain > 0 ? DrawFlux(faintest) * FluxScale * gain : 0;
            if (recorded * DrawEfficiency() >= survey.Threshold)
                bursts.Add(Record(new Burst(recorded), Math.Sqrt(x * x + y * y), gain));
        }

        return survey with
        {
            Bursts = [.. bursts.OfType<Burst>()],
        };
    }

    private double DrawFlux(double faintest)
    {
        (double target, double low, double high) = (Random.NextDouble() * RateAbove(faintest), faintest, faintest * 1e12);
        for (int halving = 0; halving < 24; halving++)
            (low, high) = Math.Sqrt(low * high) is var middle && RateAbove(middle) > target ? (middle, high) : (low, middle);
        return low;
    }
}
