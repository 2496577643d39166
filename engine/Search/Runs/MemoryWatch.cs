namespace Trap.Engine;

/// <summary>
/// Stops a run whose process outgrows its share of the memory, while there is room to write a result.
/// </summary>
internal sealed class MemoryWatch : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    // The runtime lets the garbage of a large heap grow by half of it. Such a heap is a few long arrays, which are
    // quick to collect, so that is done whenever it has grown by this much.
    private const long LargeHeap = 800_000_000;
    private const long MostGrowth = 150_000_000;

    private readonly long mostBytes;
    private readonly Timer timer;

    public MemoryWatch(long mostBytes, CancellationTokenSource run)
    {
        this.mostBytes = mostBytes;
        long collectAt = LargeHeap;
        void Look(object? state)
        {
            if (GC.GetTotalMemory(forceFullCollection: false) > collectAt)
            {
                GC.Collect();
                collectAt = Math.Max(LargeHeap, GC.GetTotalMemory(forceFullCollection: false) + MostGrowth);
            }

            if (Environment.WorkingSet > mostBytes)
            {
                HasStoppedRun = true;
                run.Cancel();
            }
        }

        timer = new Timer(Look, null, Interval, Interval);
    }

    public bool HasStoppedRun { get; private set; }

    public string Reason =>
        FormattableString.Invariant(
            $"The run was stopped at {mostBytes / 1e9:F1} GB, which is half of this machine's memory."
        );

    /// <summary>Waits for a look that is under way.</summary>
    public void Dispose() => timer.DisposeAsync().AsTask().Wait();
}
