using System.Runtime.ExceptionServices;

namespace FrbBayes.Numerics;

/// <summary>Runs independent jobs on a few threads. Results are placed by index, so the thread count never shows.</summary>
internal static class Workers
{
    public static T[] Map<T>(int count, int threads, Func<int, T> job)
    {
        var results = new T[count];
        For(count, threads, i => results[i] = job(i));
        return results;
    }

    // Jobs are few and uneven (chains, refits), so they are handed out one at a time rather than in Parallel.For's ranges.
    public static void For(int count, int threads, Action<int> job)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        Thread[] others = [.. Enumerable.Range(0, Math.Max(Math.Min(threads, count) - 1, 0)).Select(_ => new Thread(Work))];
        Array.ForEach(others, thread => thread.Start());
        Work();
        Array.ForEach(others, thread => thread.Join());
        failure?.Throw();

        void Work()
        {
            try
            {
                for (int i; failure is null && (i = Interlocked.Increment(ref next)) < count;)
                    job(i);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }
    }
}
