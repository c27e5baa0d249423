namespace FrbBayes;

/// <summary>A Kolmogorov–Smirnov test of where each burst lies in the distribution that the fit gives it.</summary>
public abstract class PlacementTest
{
    private protected PlacementTest(int bursts, double statistic, double pValue)
    {
        Bursts = bursts;
        Statistic = statistic;
        PValue = pValue;
    }

    /// <summary>The bursts tested.</summary>
    public int Bursts { get; }

    /// <summary>The largest gap between the empirical and the fitted distribution.</summary>
    public double Statistic { get; }

    /// <summary>Conservative, since the model was fitted to the same bursts.</summary>
    public double PValue { get; }
}

/// <summary>The bursts' DMs, against those that their surveys would detect.</summary>
public sealed class DmTest : PlacementTest
{
    internal DmTest(int bursts, double statistic, double pValue)
        : base(bursts, statistic, pValue) { }
}

/// <summary>The hosts' redshifts, against those that their bursts' DMs and fluences suggest.</summary>
public sealed class RedshiftTest : PlacementTest
{
    internal RedshiftTest(int bursts, double statistic, double pValue)
        : base(bursts, statistic, pValue) { }
}
