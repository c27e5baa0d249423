namespace FrbBayes;

/// <summary>How the posterior is computed.</summary>
public enum PosteriorMethod
{
    /// <summary>NUTS for a fit. For the other analyses, quadrature where it applies and NUTS beyond.</summary>
    Automatic,

    /// <summary>The No-U-Turn sampler.</summary>
    Nuts,

    /// <summary>Hamiltonian Monte Carlo.</summary>
    Hmc,

    /// <summary>Adaptive Metropolis.</summary>
    Metropolis,

    /// <summary>Quadrature, for up to three free parameters.</summary>
    Exact,

    /// <summary>No posterior: maximum likelihood alone.</summary>
    None,
}
