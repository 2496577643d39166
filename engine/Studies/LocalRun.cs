using System.Collections.Concurrent;

namespace Trap.Engine;

/// <summary>Runs a study's open cases on this machine, a few at a time.</summary>
internal static class LocalRun
{
    private const long BytesForEachCase = 1_500_000_000;

    public static void Run(Manifest manifest, Lazy<TrapProgram> trap, StudyOptions options, CancellationToken stop)
    {
        int jobs = options.Jobs
            ?? (int)
                Math.Clamp(
                    GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / BytesForEachCase,
                    1,
                    Environment.ProcessorCount
                );
        if (jobs < 1)
        {
            throw new InputException($"The number of jobs is {jobs}. It must be 1 or more.");
        }

        ConcurrentQueue<(CasePlan Plan, StudyCase Found)> open = new(
            manifest.Cases.Zip(manifest.Survey()).Where(entry => !entry.Second.IsDone)
        );
        int total = manifest.Cases.Count,
            ended = total - open.Count;
        options.Progress($"[{ended}/{total}] {ended} done before, {open.Count} to run, up to {jobs} at a time");
        if (open.IsEmpty)
        {
            return;
        }

        TrapProgram program = trap.Value;
        void Work()
        {
            while (!stop.IsCancellationRequested && open.TryDequeue(out (CasePlan Plan, StudyCase Found) next))
            {
                StudyCase running = next.Found with { State = CaseState.Running, Message = "" };
                options.Progress($"[{Volatile.Read(ref ended)}/{total}] {running}");
                StudyCase found = manifest.Open(next.Plan).Run(program, stop);
                options.Progress($"[{Interlocked.Increment(ref ended)}/{total}] {found}");
            }
        }

        // Each worker only waits for a process, so it gets a thread outside the pool.
        Task[] workers =
        [
            .. Enumerable
                .Range(0, Math.Min(jobs, open.Count))
                .Select(_ =>
                    Task.Factory.StartNew(
                        Work,
                        CancellationToken.None,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                ),
        ];
        Task.WhenAll(workers).GetAwaiter().GetResult();
    }
}
