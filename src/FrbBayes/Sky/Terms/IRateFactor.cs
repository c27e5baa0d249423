namespace FrbBayes;

/// <summary>A factor on a survey's rate, at every flux alike.</summary>
public interface IRateFactor : ITerm
{
    /// <summary>ln of the factor. It may depend on anything of the survey but its bursts.</summary>
    double LogFactor(Survey survey, ReadOnlySpan<double> values);
}
