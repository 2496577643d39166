namespace Trap.Engine;

/// <summary>
/// Stops a run whose process outgrows its share of the memory, while there is room to write a result.
/// </summary>
internal sealed class MemoryWatch : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly long mostBytes;
    private readonly Timer timer;

    public MemoryWatch(long mostBytes, CancellationTokenSource run)
    {
        this.mostBytes = mostBytes;
        void Look(object? state)
        {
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
