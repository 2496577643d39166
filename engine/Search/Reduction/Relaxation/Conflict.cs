namespace Trap.Engine;

/// <summary>Why a completion failed.</summary>
/// <param name="periods">The number of periods that it ranges over.</param>
internal sealed class Conflict(int periods = 1)
{
    // Numbers of subblocks, for each eight periods that the conflict ranges over.
    private const int MostOfNarrow = 15;
    private const int MostOfOrdinary = 50;
    private const int MostOfUseful = 150;

    private readonly double scale = Math.Max(1, periods / 8.0);

    /// <summary>The rows that are broken, and those too full to take work off them.</summary>
    public HashSet<int> Rows { get; } = [];

    /// <summary>The dropped subblocks whose work is stuck on those rows.</summary>
    public HashSet<int> Subblocks { get; } = [];

    /// <summary>The kept subblocks whose work is stuck on those rows.</summary>
    public HashSet<(int Subblock, int Row)> Overfilled { get; } = [];

    /// <summary>Rows that the master's own solution broke before the completion mended it.</summary>
    public HashSet<int> BrokenByMaster { get; } = [];

    /// <summary>Whether narrowing it further would gain little.</summary>
    public bool IsNarrow => Subblocks.Count <= scale * MostOfNarrow;

    /// <summary>Whether it is worth narrowing before it enters the master.</summary>
    public bool IsWide => Subblocks.Count > scale * MostOfOrdinary;

    /// <summary>Whether most machines are full, so that the master would grow to most of the model.</summary>
    public bool IsHopeless => Subblocks.Count > scale * MostOfUseful;

    public static Conflict Union(IEnumerable<Conflict> conflicts, int periods)
    {
        var union = new Conflict(periods);
        foreach (Conflict conflict in conflicts)
        {
            union.Rows.UnionWith(conflict.Rows);
            union.Subblocks.UnionWith(conflict.Subblocks);
            union.Overfilled.UnionWith(conflict.Overfilled);
        }

        return union;
    }
}
