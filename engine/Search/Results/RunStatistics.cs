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
}
