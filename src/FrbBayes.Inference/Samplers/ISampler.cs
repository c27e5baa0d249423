namespace FrbBayes.Inference.Samplers;

/// <summary>Draws from any log density over unconstrained coordinates.</summary>
public interface ISampler
{
    /// <summary>The name that the command line knows it by.</summary>
    string Name { get; }

    /// <summary>Runs every chain. The same density, settings and seed give the same draws on any number of threads.</summary>
    Chains Sample(ILogDensity density, SamplerSettings settings);
}
