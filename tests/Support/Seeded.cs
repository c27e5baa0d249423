using CsCheck;

namespace FrbBayes.Testing;

/// <summary>Property tests that meet the same cases in every run, and name the one that fails.</summary>
internal static class Seeded
{
    public static void ForAll<T>(Gen<T> cases, int count, Action<T> property)
    {
        var random = new PCG(stream: 1, seed: 2017);
        for (int i = 0; i < count; i++)
        {
            T value = cases.Generate(random, null, out _);
            Exception? failure = Record.Exception(() => property(value));
            Assert.True(failure is null, $"Case {i}, {value}: {failure}");
        }
    }

    /// <summary>For cases that are simpler to build by hand from a stream of random numbers.</summary>
    public static void ForAll(int count, Action<RandomStream> property) =>
        ForAll(Gen.Long, count, seed => property(new RandomStream(seed)));

    public static double Between(this RandomStream random, double low, double high) =>
        double.Lerp(low, high, random.NextDouble());

    public static T Pick<T>(this RandomStream random, params T[] choices) => choices[random.Next(choices.Length)];

    public static bool Flip(this RandomStream random) => random.NextDouble() < 0.5;
}
