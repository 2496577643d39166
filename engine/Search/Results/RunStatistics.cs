namespace Trap.Engine;

/// <summary>Counts and times of a run.</summary>
public sealed class RunStatistics
{
    /// <summary>Lexicographic subproblems that the method asked for.</summary>
    public int Questions { get; internal init; }

    /// <summary>Single-objective solves that they took.</summary>
    public int Solves { get; internal init; }

    /// <summary>Neighbourhoods that Algorithm 2 had to search with the solver.</summary>
    public int Searches { get; internal init; }

    /// <summary>Cuts (24) that those searches added.</summary>
    public int Cuts { get; internal init; }

    /// <summary>
    /// Wall-clock seconds of each phase in order, such as "read", "build", "prepare", "fronts", "replacements".
    /// </summary>
    public IReadOnlyList<(string Phase, double Seconds)> Phases { get; internal set; } = [];

    /// <summary>Each worker that ran, in the order of their names.</summary>
    internal IReadOnlyList<WorkerTally> Workers { get; init; } = [];

    /// <summary>The most variables in a master of the fast path; null where the solver got the whole model.</summary>
    internal int? LargestMaster { get; init; }
}

/// <summary>What one kind of worker has spent and found.</summary>
/// <param name="Name">Such as "benders".</param>
/// <param name="Work">Counted operations, which are the same on every machine.</param>
/// <param name="Plans">Those that were new to it.</param>
/// <param name="Proofs">The regions that it has proven empty.</param>
internal sealed record WorkerTally(string Name, long Work = 0, int Plans = 0, int Proofs = 0);
