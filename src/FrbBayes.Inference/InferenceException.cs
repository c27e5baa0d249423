namespace FrbBayes.Inference;

/// <summary>A density could not be sampled or integrated, for example because it has no finite mass.</summary>
/// <param name="message">What went wrong and what to change.</param>
public sealed class InferenceException(string message) : Exception(message);
