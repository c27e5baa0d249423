namespace FrbBayes.Inference.Samplers;

/// <summary>A Markov chain.</summary>
internal interface IChain
{
    ReadOnlySpan<double> Position { get; }

    Transition Step();
}
