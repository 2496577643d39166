namespace Trap.Engine;

/// <summary>
/// Moves decisions such as qualifications to other periods, each as late as its work allows, at no more cost.
/// </summary>
internal sealed class Rescheduler(Layout layout, PlanState state)
{
    /// <summary>Moves the decisions that stand in a broken row, such as (2f), out of it.</summary>
    public void Repair(Assignment decisions)
    {
        foreach (int column in decisions.Columns.Where(IsMovable))
        {
            int[] rows = layout.Model.Columns.Indices(column).ToArray();
            if (Array.Exists(rows, row => layout.IsShared(row) && !state.Holds(row)))
            {
                Move(column, after: -1);
            }
        }
    }

    /// <summary>
    /// Puts off every decision of a plan, so that the report asks for no qualification sooner than it is needed.
    /// </summary>
    public void Postpone()
    {
        foreach (int column in state.ToAssignment().Columns.Where(IsMovable))
        {
            Move(column, after: column);
        }
    }

    private bool IsMovable(int column) =>
        layout.SubblockOf(column) < 0
        && layout.Structure.Block[column] >= 0
        && layout.Structure.Alternative[column] >= 0
        && layout.IsBinary(column);

    private void Move(int from, int after)
    {
        ReadOnlySpan<int> others = layout.DecisionsOf(layout.Structure.Block[from]);
        for (int i = others.Length - 1; i >= 0 && others[i] > after && state[from] == 1; i--)
        {
            if (layout.ShareAlternative(from, others[i]) && state[others[i]] == 0 && layout.IsBinary(others[i]))
            {
                TrySwap(from, others[i]);
            }
        }
    }

    private void TrySwap(int from, int to)
    {
        if (!Array.Exists(layout.Costs, costs => costs[to] > costs[from]))
        {
            int[] mustHold =
            [
                .. Array.FindAll(layout.Model.Columns.Indices(from).ToArray(), state.Holds),
                .. layout.Model.Columns.Indices(to),
            ];
            state.Set(from, 0);
            state.Set(to, 1);
            if (!Array.TrueForAll(mustHold, state.Holds))
            {
                state.Set(to, 0);
                state.Set(from, 1);
            }
        }
    }
}
