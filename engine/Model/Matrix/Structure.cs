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
internal sealed record Structure(int[] Block, int[] Alternative, int[] Period, Role[] Role)
{
    /// <summary>
    /// Gives each set of work its roles. The periods of a further set are numbered on from the first one's, so that a
    /// block's work in each set and period stands by itself.
    /// </summary>
    public static Structure Of(int[] block, int[] alternative, int[] period, (Range Amounts, Range Switches)[] sets)
    {
        var roles = new Role[block.Length];
        int periodCount = sets.Length > 1 ? period.DefaultIfEmpty().Max() + 1 : 0;
        void Assign(Range range, Role role, int set)
        {
            (int start, int count) = range.GetOffsetAndLength(roles.Length);
            roles.AsSpan(start, count).Fill(role);
            for (int column = start; set > 0 && column < start + count; column++)
            {
                period[column] = (set * periodCount) + (period[column] % periodCount);
            }
        }

        foreach ((int set, (Range amounts, Range switches)) in sets.Index())
        {
            Assign(amounts, Engine.Role.Amount, set);
            Assign(switches, Engine.Role.Switch, set);
        }

        return new Structure(block, alternative, period, roles);
    }
}
