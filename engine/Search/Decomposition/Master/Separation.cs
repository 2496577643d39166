namespace Trap.Engine;

/// <summary>Finds the rows that a master's solution breaks: the decisions' own, and the parts' Benders cuts.</summary>
internal sealed class Separation(Subproblems parts, CutPool pool)
{
    private readonly LinearModel decisions = parts.Model.Decisions.Model;
    private readonly PlanState state = new(parts.Model.Decisions.Model);
    private readonly Dictionary<RowSide, PooledRow> ownRows = [];

    /// <summary>Adds the broken rows among the decisions' own, such as (2f). False where there is none.</summary>
    public bool TryAddOwnRows(RestrictedMaster master, DecisionPoint point)
    {
        state.Clear();
        point.Support.ForEach(decision => state.Set(decision, point[decision]));
        bool hasAdded = false;
        foreach (RowSide side in state.BrokenAsSummed().SelectMany(row => RowSide.Of(decisions, row)))
        {
            if (side.Sign * state.Activity(side.Row) > side.Limit)
            {
                PooledRow row = ownRows[side] = ownRows.GetValueOrDefault(side)
                    ?? pool.Add(LinearRow.Of(decisions, side));
                hasAdded |= master.TryAdd(row);
            }
        }

        return hasAdded;
    }

    /// <summary>
    /// Adds the cuts made at one point that another breaks by more than so much. False where there is none.
    /// </summary>
    public bool TryAddCuts(
        RestrictedMaster master,
        DecisionPoint madeAt,
        DecisionPoint point,
        IEnumerable<PartGoal> goals,
        double violation
    ) =>
        TryAdd(
            master,
            goals
                .SelectMany(goal => parts.CutsAt(madeAt, goal))
                .SelectMany(cut => WithRoundings(cut, point, violation)),
            point,
            violation
        );

    public bool TryAdd(RestrictedMaster master, IEnumerable<MasterRow> rows, DecisionPoint point, double violation)
    {
        MasterRow[] broken = [.. rows.Where(row => row.ActivityAt(point) > row.Limit + violation)];
        foreach (MasterRow row in broken)
        {
            master.TryAdd(pool.Add(row));
        }

        return broken.Length > 0;
    }

    /// <summary>A cut's roundings, and the cut itself where it is broken more than the first of them.</summary>
    private static MasterRow[] WithRoundings(BendersCut cut, DecisionPoint point, double violation)
    {
        MasterRow[] rounded = [.. cut.RoundingsAt(point)];
        bool isNeeded =
            cut.ActivityAt(point) - cut.Limit
            > Math.Max(0, rounded[0].ActivityAt(point) - rounded[0].Limit) + violation;
        return isNeeded ? [cut, .. rounded] : rounded;
    }
}
