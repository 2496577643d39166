namespace Trap.Engine;

/// <summary>
/// Listens to the facts of all threads, and from time to time tells the tolerance so far and hands on a usable result.
/// It only reads, so the run's own result does not depend on when it does.
/// </summary>
internal sealed class InterimResults : IFactLog, IDisposable
{
    // A run that is shorter than this has no interim result, and a longer one none more often.
    private static readonly TimeSpan ShortestPause = TimeSpan.FromSeconds(1.5);

    // The pause after a result is at least this many times what it took.
    private const int PausePerEffort = 10;

    private readonly Lock gate = new();
    private readonly Knowledge knowledge;
    private readonly RunRecord record;
    private readonly IFactLog? journal;
    private readonly Func<Knowledge, SolveResult> build;
    private readonly Action<SolveResult> publish;
    private readonly CancellationTokenSource ending = new();
    private readonly Task watching;
    private bool hasNews;

    /// <param name="start">What is known so far.</param>
    /// <param name="record">Its log passes through here until this is disposed.</param>
    /// <param name="build">Makes a result of what is known.</param>
    /// <param name="publish">Takes the result.</param>
    public InterimResults(
        Knowledge start,
        RunRecord record,
        Func<Knowledge, SolveResult> build,
        Action<SolveResult> publish
    )
    {
        (knowledge, this.record, this.build, this.publish) = (start.Snapshot(), record, build, publish);
        (journal, record.Log) = (record.Log, this);
        watching = Task.Factory.StartNew(
            Watch,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    public void AddEmpty(Region region)
    {
        journal?.AddEmpty(region);
        lock (gate)
        {
            knowledge.AddEmpty(region);
            hasNews = true;
        }
    }

    public void AddPlan(Point plan)
    {
        journal?.AddPlan(plan);
        lock (gate)
        {
            knowledge.AddPlan(plan);
            hasNews = true;
        }
    }

    public void AddWarmStart(WarmStart start) => journal?.AddWarmStart(start);

    /// <summary>Waits for a result that is being written.</summary>
    public void Dispose()
    {
        ending.Cancel();
        record.Log = journal;
        watching.GetAwaiter().GetResult();
        ending.Dispose();
    }

    private void Watch()
    {
        for (TimeSpan pause = 2 * ShortestPause; !ending.Token.WaitHandle.WaitOne(pause); )
        {
            var clock = new RunClock();
            if (News() is { } known)
            {
                publish(build(known));
            }

            pause = TimeSpan.FromSeconds(Math.Max(ShortestPause.TotalSeconds, PausePerEffort * clock.Seconds));
        }
    }

    private Knowledge? News()
    {
        lock (gate)
        {
            Knowledge? news = hasNews && knowledge.Plans.Count > 0 ? knowledge.Snapshot() : null;
            hasNews &= news is null;
            return news;
        }
    }
}
