using System.Runtime.CompilerServices;
using FrbBayes;

// These live in the engine. Programs that were compiled to find them here still do.
[assembly: TypeForwardedTo(typeof(LikelihoodRatioTest))]
[assembly: TypeForwardedTo(typeof(MleSummary))]
[assembly: TypeForwardedTo(typeof(ParameterEstimate))]
[assembly: TypeForwardedTo(typeof(ParameterSummary))]
[assembly: TypeForwardedTo(typeof(PosteriorMethod))]
