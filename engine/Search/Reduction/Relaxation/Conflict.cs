namespace Trap.Engine;

/// <summary>Why a completion failed.</summary>
internal sealed class Conflict
{
    /// <summary>The rows that are broken, and those too full to take work off them.</summary>
    public HashSet<int> Rows { get; } = [];

    /// <summary>The dropped subblocks whose work is stuck on those rows.</summary>
    public HashSet<int> Subblocks { get; } = [];

    /// <summary>The kept subblocks whose work is stuck on those rows.</summary>
    public HashSet<(int Subblock, int Row)> Overfilled { get; } = [];

    /// <summary>Rows that the master's own solution broke before the completion mended it.</summary>
    public HashSet<int> BrokenByMaster { get; } = [];
}
