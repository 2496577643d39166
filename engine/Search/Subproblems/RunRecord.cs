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
    private readonly ConcurrentDictionary<string, WorkerTally> tallies = [];
    private int questions;
    private int solves;

    public IFactLog? Log { get; set; }

    /// <summary>Whether a fault in one worker ends the whole run.</summary>
    public bool IsStrict { get; init; }

    /// <summary>What the result must say of how the run went, such as a fault in a worker.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>What a result that is not exact must say besides.</summary>
    public List<string> Caveats { get; } = [];

    public int Searches { get; set; }

    public int Cuts { get; set; }

    public RunStatistics Statistics(int? largestMaster) =>
        new()
        {
            LargestMaster = largestMaster,
            Workers = [.. tallies.Values.OrderBy(tally => tally.Name, StringComparer.Ordinal)],
            Questions = questions,
            Solves = solves,
            Searches = Searches,
            Cuts = Cuts,
            Phases = [.. phases.Select(phase => (phase.Key, phase.Value))],
        };

    public void Tally(string worker, long work = 0, int plans = 0, int proofs = 0) =>
        tallies.AddOrUpdate(worker, new WorkerTally(worker, work, plans, proofs), (_, sum) =>
            new WorkerTally(worker, sum.Work + work, sum.Plans + plans, sum.Proofs + proofs)
        );

    /// <summary>Whether the run can go on without whatever threw this.</summary>
    public bool CanSurvive(Exception error) => !IsStrict && Faults.IsFault(error);

    /// <summary>Tells the user now, and again in the result.</summary>
    public void Note(string sentence)
    {
        if (!Notes.Contains(sentence))
        {
            Notes.Add(sentence);
            Report($"note: {sentence}");
        }
    }

    /// <summary>Tells the user now, and again in a result that is not exact.</summary>
    public void Caveat(string sentence)
    {
        Caveats.Add(sentence);
        Report($"note: {sentence}");
    }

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
