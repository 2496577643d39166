namespace Trap.Engine;

/// <summary>
/// Brings overloaded shared rows back within their limits by moving work away, if need be in chains that first make
/// room elsewhere. When it fails, the rows that it tried are full and closed under moves: they are the ones to start.
/// </summary>
internal sealed class EjectionChains(
    Layout layout,
    PlanState state,
    WorkMover mover,
    Func<int, Placement[]> usable,
    CancellationToken stop
)
{
    // A chain longer than this is rarely the only one, and each link takes stack.
    private const int LongestChain = 200;

    // A change of a load or an amount this small is rounding, and no progress.
    private const double Negligible = 1e-9;

    private readonly LinearModel model = layout.Model;
    private readonly HashSet<int> tried = [];
    private readonly HashSet<int> chain = [];

    /// <summary>The rows that could not be repaired in the last call.</summary>
    public HashSet<int> Full { get; } = [];

    public bool TryRepair(int row)
    {
        double before = double.PositiveInfinity;
        while (state.Activity(row) < before - Negligible && !stop.IsCancellationRequested)
        {
            before = state.Activity(row);
            tried.Clear();
            Full.Clear();
            if (Lower(row, model.RowUpper[row]))
            {
                return true;
            }
        }

        return false;
    }

    private bool Lower(int row, double target)
    {
        List<(Placement From, double Hours)> work = WorkOn(row);
        double immovable = state.Activity(row) - work.Sum(item => state[item.From.Amount] * item.Hours);
        if (chain.Count > 0 && immovable > target + Negligible)
        {
            // The work that asks for room would not fit into the empty row. Searching on would blame rows and subblocks
            // that are not at fault.
            return false;
        }

        tried.Add(row);
        chain.Add(row);
        bool isDone =
            IsAtMost(row, target)
            || work.Exists(item => MoveAway(row, target, item.From, item.Hours))
            || (chain.Count < LongestChain && work.Exists(item => MakeRoomAndMove(row, target, item.From, item.Hours)));
        chain.Remove(row);
        if (!isDone)
        {
            Full.Add(row);
        }

        return isDone;
    }

    private bool IsAtMost(int row, double target) =>
        state.Activity(row) <= target + (Rounding.OfSum * (1 + Math.Abs(target)));

    private double PiecesOver(int row, double target, double hours) =>
        Math.Ceiling(((state.Activity(row) - target) / hours) - Rounding.OfSum);

    /// <summary>The work that loads a row, the largest first.</summary>
    private List<(Placement From, double Hours)> WorkOn(int row)
    {
        List<(Placement From, double Hours)> work = [];
        ReadOnlySpan<int> members = model.Rows.Indices(row);
        for (int i = 0; i < members.Length; i++)
        {
            bool isWork = state[members[i]] > 0 && layout.Structure.Role[members[i]] == Role.Amount;
            if (isWork && model.Rows.Values(row)[i] > 0)
            {
                foreach (Placement placement in usable(layout.SubblockOf(members[i])))
                {
                    if (placement.Amount == members[i])
                    {
                        work.Add((placement, model.Rows.Values(row)[i]));
                    }
                }
            }
        }

        work.Sort(
            (a, b) =>
                (state[b.From.Amount] * b.Hours, a.From.Amount).CompareTo(
                    (state[a.From.Amount] * a.Hours, b.From.Amount)
                )
        );
        return work;
    }

    private bool MoveAway(int row, double target, Placement from, double hours)
    {
        while (state[from.Amount] > 0 && !IsAtMost(row, target))
        {
            double wanted = PiecesOver(row, target, hours);
            (Placement best, double most) = (from, 0);
            foreach (Placement to in usable(layout.SubblockOf(from.Amount)))
            {
                bool isWorthTrying = to != from && most < state[from.Amount] && !LoadsChain(to);
                double pieces = isWorthTrying ? mover.Movable(from, to, wanted) : 0;
                if (pieces > most)
                {
                    (best, most) = (to, pieces);
                }
            }

            if (most <= Negligible)
            {
                break;
            }

            mover.Move(from, best, most);
        }

        return IsAtMost(row, target);
    }

    private bool MakeRoomAndMove(int row, double target, Placement from, double hours)
    {
        foreach (Placement to in usable(layout.SubblockOf(from.Amount)))
        {
            if (to == from || state[from.Amount] == 0 || LoadsChain(to) || stop.IsCancellationRequested)
            {
                continue;
            }

            // Where all of the work could go, a part will do unless the subblock's own rows ask for all.
            double wanted = PiecesOver(row, target, hours);
            double pieces = mover.Movable(from, to, wanted, withShared: false);
            pieces = pieces > wanted && mover.CanSplit(from, to, wanted) ? wanted : pieces;
            ReadOnlySpan<int> rows = model.Columns.Indices(to.Amount);
            for (int i = 0; i < rows.Length && pieces > 0; i++)
            {
                double need = model.Columns.Values(to.Amount)[i];
                if (layout.IsShared(rows[i]) && need > 0 && !tried.Contains(rows[i]))
                {
                    Lower(rows[i], model.RowUpper[rows[i]] - (pieces * need));
                }
            }

            if (state[from.Amount] > 0 && mover.Movable(from, to, wanted) is > 0 and var movable)
            {
                mover.Move(from, to, movable);
            }

            if (IsAtMost(row, target))
            {
                return true;
            }
        }

        return false;
    }

    private bool LoadsChain(Placement placement)
    {
        foreach (int row in model.Columns.Indices(placement.Amount))
        {
            if (layout.IsShared(row) && chain.Contains(row))
            {
                return true;
            }
        }

        return false;
    }
}
