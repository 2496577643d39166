namespace Trap.Engine;

/// <summary>The part that a variable plays on the fast path.</summary>
internal enum Role : byte
{
    /// <summary>Chosen by the master and fixed in the completion, as z and n are.</summary>
    Decision,

    /// <summary>How much of a block's work in a period goes to an alternative, as x says.</summary>
    Amount,

    /// <summary>Whether an alternative is in use for a block in a period, as s says.</summary>
    Switch,
}

/// <summary>
/// For each variable, its block, alternative and period as numbers from 0, or -1 where it has none.
/// These only guide the fast path: what it drops, it proves droppable from the matrix.
/// </summary>
internal sealed record Structure(int[] Block, int[] Alternative, int[] Period, Role[] Role);
