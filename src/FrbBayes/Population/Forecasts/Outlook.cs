using FrbBayes.Modelling.CountLaws;
using FrbBayes.Population.Integrals;
using FrbBayes.Population.Likelihoods;
using FrbBayes.Population.Physics;

namespace FrbBayes.Population.Forecasts;

/// <summary>Surveys, ready to say what they would see in any universe. Their bursts' redshifts are set aside.</summary>
internal sealed class Outlooks(IReadOnlyList<Survey> surveys, int fineness = DmTable.Pointwise)
{
    private readonly PopulationLikelihood hostless = new(
        new PoissonCounts(),
        [.. surveys.Select(own => own with { Bursts = [.. own.Bursts.Select(burst => burst with { Redshift = null })] })],
        fineness
    );

    public Outlook In(Universe universe) => new(surveys, hostless.ExposureTo(universe), universe);
}

/// <summary>What surveys would see in one universe.</summary>
internal sealed class Outlook(IReadOnlyList<Survey> surveys, Exposure exposure, Universe universe)
{
    private readonly Dictionary<Response, Plane> planes = [];

    public RateTable Table { get; } = exposure.TableOf(universe);

    public Instruments Instruments => exposure.Instruments;

    /// <summary>The redshift of a burst that has a DM, by its place among all the bursts. Threads may share this.</summary>
    public Histogram RedshiftOf(int burst)
    {
        BurstTaps own = exposure.Bursts[burst]!;
        return new Histogram(Table.Redshifts.Edges, Table.ByRedshift(own.Taps, Table.DmTable.At(own.Place!.Dm)));
    }

    public Response ResponseOf(int survey) => exposure.Responses[survey];

    public Plane PlaneOf(int survey)
    {
        Response response = exposure.Responses[survey];
        if (!planes.TryGetValue(response, out Plane? plane))
            planes[response] = plane = new Plane(surveys[survey], response, Table);
        return plane;
    }

    /// <summary>A survey's rate at or above each ln of the fluence recorded, in proportion.</summary>
    public Func<Node[], bool, double> FluencesOf(int survey)
    {
        Response response = exposure.Responses[survey];
        double[] rates = response.OverAllDms(Table);
        int bottom = Table.Bottom - response.LeastShift;
        GainPattern beam = surveys[survey].Beam.Pattern;
        return (logFluences, isAbove) => Math.Max(Taps.Of(logFluences).Then(Taps.Through(beam, isAbove)).Apply(rates, bottom), 0);
    }
}
