using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Trap.Engine;

/// <summary>Runs tasks that share nothing, in their order, on a given number of threads.</summary>
internal static class SideBySide
{
    /// <summary>Runs every task to its end, and gives what each of them threw.</summary>
    public static ExceptionDispatchInfo?[] Run(int count, int threads, Action<int> task)
    {
        var failures = new ExceptionDispatchInfo?[count];
        var queue = Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(queue, new ParallelOptions { MaxDegreeOfParallelism = threads }, i =>
        {
            try
            {
                task(i);
            }
            catch (Exception error)
            {
                failures[i] = ExceptionDispatchInfo.Capture(error);
            }
        });
        return failures;
    }
}
