namespace FrbBayes.Modelling.CountLaws;

/// <summary>
/// Groups whose expected counts are fixed multiples of one cell's. The numbers are interpolation weights, so they need be
/// neither whole nor positive. The arrays are padded to whole vectors.
/// </summary>
/// <param name="Exposures">The multiples, none above <see cref="LargestExposure"/>.</param>
/// <param name="Groups">The number of groups at each.</param>
/// <param name="Bursts">The bursts that they saw.</param>
internal sealed record GroupPool(double[] Exposures, double[] Groups, double[] Bursts)
{
    public const double LargestExposure = 13;
}
