namespace FrbBayes.Inference;

/// <summary>The logarithm of a density's integral.</summary>
/// <param name="Value">The logarithm.</param>
/// <param name="Error">Its numerical error: a bound for quadrature, and a standard error for Monte Carlo.</param>
public sealed record LogEvidence(double Value, double Error);
