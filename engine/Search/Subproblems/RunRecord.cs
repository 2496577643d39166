using System.Collections.Concurrent;
using System.Diagnostics;

namespace Trap.Engine;

/// <summary>Receives each fact as it is proven, from any thread.</summary>
internal interface IFactLog
{
    void AddEmpty(Region region);

    void AddPlan(Point plan);

    void AddWarmStart(WarmStart start);
}

/// <summary>What a run counts and times, and who listens to it.</summary>
internal sealed class RunRecord(Action<string>? progress)
{
    private readonly OrderedDictionary<string, double> phases = [];
    private readonly ConcurrentDictionary<string, bool> told = [];
    private int questions;
    private int solves;

    public IFactLog? Log { get; set; }

    /// <summary>Called, from any thread, when a plan is proven efficient.</summary>
    public Action? OnProven { get; set; }

    public int Searches { get; set; }

    public int Cuts { get; set; }

    public RunStatistics Statistics =>
        new()
        {
            Questions = questions,
            Solves = solves,
            Searches = Searches,
            Cuts = Cuts,
            Phases = [.. phases.Select(phase => (phase.Key, phase.Value))],
        };

    public void CountQuestion() => Interlocked.Increment(ref questions);

    public void CountSolve() => Interlocked.Increment(ref solves);

    /// <summary>Threads that sweep side by side prove some points twice, and each is told once.</summary>
    public void Report(string line)
    {
        if (progress is not null && told.TryAdd(line, true))
        {
            progress(line);
        }
    }

    public void Time(string phase, Action work) => Time(phase, () =>
        {
            work();
            return true;
        });

    public T Time<T>(string phase, Func<T> work)
    {
        long start = Stopwatch.GetTimestamp();
        try
        {
            return work();
        }
        finally
        {
            phases[phase] = phases.GetValueOrDefault(phase) + Stopwatch.GetElapsedTime(start).TotalSeconds;
        }
    }
}
