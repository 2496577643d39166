namespace Trap.Engine;

/// <summary>
/// Moves work between a subblock's placements. What a move may be is read from the matrix, so a variant's rows bind it
/// too.
/// </summary>
internal sealed class WorkMover(Layout layout, PlanState state)
{
    private static readonly Placement Nowhere = new(-1, -1);

    private readonly LinearModel model = layout.Model;
    private readonly SparseMatrix columns = layout.Model.Columns;

    // What a move does to each row that it touches: so much for each piece, and so much once.
    private (int Row, double PerPiece, double Once)[] effects = new (int, double, double)[16];
    private int effectCount;

    /// <summary>Whether the decisions allow a placement at all: no row of its own forbids its switch.</summary>
    public bool IsUsable(Placement placement) => !SwitchBreaks(placement, withFollower: false);

    /// <summary>Whether a placement needs no follower to rise, as a job that stays on its machine does not.</summary>
    public bool IsInStep(Placement placement) =>
        layout.Followers.AreNone || !SwitchBreaks(placement, withFollower: true);

    /// <summary>
    /// How much new work a placement can take under its subblock's own rows, and how much under the shared ones.
    /// </summary>
    public (double Least, double Most, double Room) Intake(Placement to, int demandRow)
    {
        Collect(Nowhere, to, closes: false);
        (double least, double most) = Range(to, ignoredRow: demandRow, shared: false);
        return (least, most, Range(to, ignoredRow: demandRow, shared: true).Most);
    }

    /// <summary>
    /// The pieces that can move without breaking a row or making a broken one worse: the fewest from
    /// <paramref name="wanted"/> up, or else the most.
    /// </summary>
    public double Movable(Placement from, Placement to, double wanted, bool withShared = true)
    {
        double all = state[from.Amount];
        Collect(from, to, closes: true);
        (double least, double most) = Range(to, withShared);
        if (least <= all && all <= most)
        {
            return all;
        }

        Collect(from, to, closes: false);
        (least, most) = Range(to, withShared);
        double allButLast = all - (model.IsInteger[from.Amount] ? 1 : 0);
        double pieces = Math.Min(Math.Min(most, allButLast), Math.Max(least, wanted));
        return pieces >= least && pieces > 0 ? pieces : 0;
    }

    /// <summary>Whether the subblock's own rows let this many pieces move while the rest stays.</summary>
    public bool CanSplit(Placement from, Placement to, double pieces)
    {
        Collect(from, to, closes: false);
        (double least, double most) = Range(to, withShared: false);
        return least <= pieces && pieces <= most;
    }

    public void Add(Placement placement, double pieces)
    {
        double amount = state[placement.Amount] + pieces;
        state.Set(placement.Amount, amount);
        if (placement.Switch >= 0)
        {
            state.Set(placement.Switch, amount > 0 ? 1 : 0);
        }

        layout.Followers.Follow(state, placement.Amount);
        layout.Followers.Follow(state, placement.Switch);
    }

    public void Move(Placement from, Placement to, double pieces)
    {
        Add(from, -pieces);
        Add(to, pieces);
    }

    /// <summary>
    /// Whether turning a switch on breaks a row with a follower, or else one that no other work can mend.
    /// </summary>
    private bool SwitchBreaks(Placement placement, bool withFollower)
    {
        if (placement.Switch < 0 || state[placement.Switch] != 0)
        {
            return false;
        }

        ReadOnlySpan<int> rows = columns.Indices(placement.Switch);
        ReadOnlySpan<double> coefficients = columns.Values(placement.Switch);
        for (int i = 0; i < rows.Length; i++)
        {
            double after = state.Activity(rows[i]) + coefficients[i];
            bool breaks = Math.Max(after - model.RowUpper[rows[i]], model.RowLower[rows[i]] - after) > Rounding.OfCount;
            if (
                breaks
                && layout.Followers.Help(rows[i]) == withFollower
                && (withFollower || HoldsNoOtherWork(rows[i], placement.Switch))
            )
            {
                return true;
            }
        }

        return false;
    }

    private bool HoldsNoOtherWork(int row, int own)
    {
        foreach (int column in model.Rows.Indices(row))
        {
            if (column != own && layout.Structure.Role[column] != Role.Decision)
            {
                return false;
            }
        }

        return true;
    }

    private void Collect(Placement from, Placement to, bool closes)
    {
        effectCount = 0;
        Note(to.Amount, 1, 0);
        Note(from.Amount, -1, 0);
        Note(to.Switch, 0, to.Switch < 0 ? 0 : 1 - state[to.Switch]);
        Note(closes ? from.Switch : -1, 0, from.Switch < 0 ? 0 : -state[from.Switch]);
    }

    private void Note(int column, double perPiece, double once)
    {
        if (column < 0 || (perPiece == 0 && once == 0))
        {
            return;
        }

        ReadOnlySpan<int> rows = columns.Indices(column);
        ReadOnlySpan<double> coefficients = columns.Values(column);
        if (effectCount + rows.Length > effects.Length)
        {
            Array.Resize(ref effects, 2 * (effectCount + rows.Length));
        }

        for (int i = 0; i < rows.Length; i++)
        {
            int place = 0;
            while (place < effectCount && effects[place].Row != rows[i])
            {
                place++;
            }

            if (place == effectCount)
            {
                effects[effectCount++] = (rows[i], 0, 0);
            }

            effects[place].PerPiece += perPiece * coefficients[i];
            effects[place].Once += once * coefficients[i];
        }
    }

    private (double Least, double Most) Range(Placement to, bool withShared)
    {
        (double least, double most) = Range(to, -1, shared: false);
        (double sharedLeast, double sharedMost) =
            withShared && least <= most ? Range(to, -1, shared: true) : (least, most);
        return (Math.Max(least, sharedLeast), Math.Min(most, sharedMost));
    }

    private (double Least, double Most) Range(Placement to, int ignoredRow, bool shared)
    {
        (double least, double most) = (0, model.Upper[to.Amount] - state[to.Amount]);
        foreach ((int row, double perPiece, double once) in effects.AsSpan(0, effectCount))
        {
            if (row == ignoredRow || layout.IsShared(row) != shared)
            {
                continue;
            }

            double activity = state.Activity(row);
            double slack = (Rounding.OfSum * (1 + Math.Abs(activity))) + layout.Followers.ReserveOf(state, row);
            double up = Math.Max(model.RowUpper[row] - activity, 0) - once + slack;
            double down = Math.Min(model.RowLower[row] - activity, 0) - once - slack;
            if (perPiece != 0)
            {
                least = Math.Max(least, (perPiece > 0 ? down : up) / perPiece);
                most = Math.Min(most, (perPiece > 0 ? up : down) / perPiece);
            }
            else if (up < 0 || down > 0)
            {
                return (double.PositiveInfinity, double.NegativeInfinity);
            }
        }

        return model.IsInteger[to.Amount] ? (Math.Ceiling(least), Math.Floor(most)) : (least, most);
    }
}
