namespace Trap.Engine;

/// <summary>
/// Extends a master's solution to a plan. The decisions stay as they are; the work of the dropped subblocks is placed
/// and shifted until every row holds. It is a heuristic: only the check against the whole model makes a plan.
/// </summary>
internal sealed class Completion
{
    // A plan at worse values is sought by raising the measures in this many steps.
    private const int RaisingSteps = 6;

    // A conflict is narrowed by halving so often the range in which a measure must lie.
    private const int LeastHalvings = 2;
    private const int MostHalvings = 5;

    private readonly Layout layout;
    private readonly LinearModel model;
    private readonly PlanState state;
    private readonly WorkMover mover;
    private readonly EjectionChains chains;
    private readonly ActiveSet active;
    private readonly Master master;
    private readonly Placement[]?[] usable;

    public Completion(Layout layout, ActiveSet active, Master master, PlanState state, CancellationToken stop)
    {
        (this.layout, model, this.master, this.state) = (layout, layout.Model, master, state);
        (this.active, Conflict) = (active, new Conflict(layout.PeriodCount));
        mover = new WorkMover(layout, state);
        chains = new EjectionChains(layout, state, mover, UsableIn, stop);
        usable = new Placement[]?[layout.SubblockCount];

        // Work that an objective counts wherever it goes stays where the master put it.
        foreach (int subblock in active.Pinned.Keys.Select(layout.SubblockOf).Where(subblock => subblock >= 0))
        {
            usable[subblock] = [];
        }
    }

    public Conflict Conflict { get; private set; }

    /// <summary>Whether the state is now a plan. If not, <see cref="Conflict"/> says why.</summary>
    /// <param name="solution">The master's.</param>
    /// <param name="earlier">The last completion, whose work mostly still fits.</param>
    public bool TryComplete(Assignment solution, Assignment earlier)
    {
        state.Clear();
        foreach ((int column, double value) in solution.Columns.Zip(solution.Values))
        {
            bool isWholeSwitch = layout.Structure.Role[column] == Role.Switch && model.IsInteger[column];
            state.Set(column, isWholeSwitch ? Math.Ceiling(value) : value);
        }

        CloseIdleSwitches(solution);
        new Rescheduler(layout, state).Repair(solution);
        foreach ((int column, double value) in earlier.Columns.Zip(earlier.Values))
        {
            bool isDropped = layout.SubblockOf(column) is >= 0 and int subblock && !master.Subblocks.Contains(subblock);
            if (isDropped && !layout.IsCounted(column))
            {
                Set(column, value);
            }
        }

        PlaceBrokenSubblocks();

        foreach (int row in state.BrokenAsSummed().Where(layout.IsShared))
        {
            if (!state.Holds(row) && !chains.TryRepair(row))
            {
                AddToConflict(chains.Full);
            }
        }

        List<int> broken = state.BrokenRows();
        AddToConflict(WithoutRepeats(broken));
        return broken.Count == 0;
    }

    /// <summary>
    /// After a failure, raises measures such as n bit by bit and repairs what it can, for a plan at worse values.
    /// </summary>
    public void RaiseMeasures(Trimmer trimmer)
    {
        for (int left = RaisingSteps; left > 0; left--)
        {
            foreach (int column in trimmer.Measures)
            {
                double needed = Math.Min(state.LeastOf(column), model.Upper[column]);
                double shortfall = Math.Max(0, needed - state[column]);
                state.Set(column, state[column] + (shortfall / left));
            }

            foreach (int row in state.BrokenAsSummed().Where(layout.IsShared))
            {
                chains.TryRepair(row);
            }
        }
    }

    /// <summary>
    /// Where the master's measures are far too low, most rows break, though only the fullest decide the measures.
    /// So the conflict keeps just the rows that still fail once each measure is most of the way up.
    /// </summary>
    public void NarrowConflict(Trimmer trimmer)
    {
        Conflict whole = Conflict;
        Conflict[] own = [.. trimmer.Measures.Select(NarrowestConflict).OfType<Conflict>()];
        var narrow = Conflict.Union(own.Where(conflict => !conflict.IsHopeless), layout.PeriodCount);
        Conflict = narrow.Subblocks.Count > 0 || !active.Rows.IsSupersetOf(narrow.Rows) ? narrow : whole;
        Conflict.BrokenByMaster.UnionWith(whole.BrokenByMaster);
    }

    /// <summary>
    /// Bisects a measure, and gives the conflict at the highest value at which its rows did not all hold.
    /// </summary>
    private Conflict? NarrowestConflict(int measure)
    {
        double Needed() => Math.Min(state.LeastOf(measure), model.Upper[measure]);
        (double failing, Conflict? found) = (state[measure], null);
        for (int step = 0; step < MostHalvings && (step < LeastHalvings || found is not { IsNarrow: true }); step++)
        {
            if (Needed() <= failing + Rounding.OfCount)
            {
                break;
            }

            state.Set(measure, (failing + Needed()) / 2);
            Conflict = new Conflict();
            foreach (int row in model.Columns.Indices(measure))
            {
                if (!Conflict.IsHopeless && layout.IsShared(row) && !state.Holds(row) && !chains.TryRepair(row))
                {
                    AddToConflict(chains.Full);
                }
            }

            (failing, found) = Conflict.Rows.Count > 0 ? (state[measure], Conflict) : (failing, found);
        }

        state.Set(measure, failing);
        return found;
    }

    /// <summary>Places the work of each subblock with a broken row afresh, those with the least choice first.</summary>
    private void PlaceBrokenSubblocks()
    {
        List<int> rows = state.BrokenAsSummed().FindAll(row => layout.SubblockOfRow(row) >= 0);
        Conflict.BrokenByMaster.UnionWith(rows.Where(row => master.Subblocks.Contains(layout.SubblockOfRow(row))));
        foreach (int subblock in rows.Select(layout.SubblockOfRow).Distinct().OrderBy(own => UsableIn(own).Length))
        {
            Replace(subblock);
        }
    }

    /// <summary>The master may switch on a placement that it gives no work, which would use up (2c).</summary>
    private void CloseIdleSwitches(Assignment solution)
    {
        foreach (int subblock in solution.Columns.Select(layout.SubblockOf).Where(subblock => subblock >= 0).Distinct())
        {
            foreach (Placement placement in UsableIn(subblock))
            {
                if (placement.Switch >= 0 && state[placement.Switch] == 1 && state[placement.Amount] == 0)
                {
                    state.Set(placement.Switch, 0);
                    foreach (int row in model.Columns.Indices(placement.Switch))
                    {
                        state.Set(placement.Switch, state.Holds(row) ? state[placement.Switch] : 1);
                    }
                }
            }
        }
    }

    private void Set(int column, double value)
    {
        state.Set(column, value);
        layout.Followers.Follow(state, column);
    }

    /// <summary>
    /// Work on a placement that an objective counts would make the plan worse than the master's solution.
    /// </summary>
    private Placement[] UsableIn(int subblock) =>
        usable[subblock] ??= Array.FindAll(layout.PlacementsOf(subblock), placement =>
            mover.IsUsable(placement) && !layout.IsCounted(placement)
        );

    /// <summary>
    /// Places a subblock's work afresh. Where that fails, the old work goes back, and the check names the rows that it
    /// breaks.
    /// </summary>
    private void Replace(int subblock)
    {
        int demandRow = layout.DemandRow(subblock);
        bool isFixedByMaster = usable[subblock] is [] && master.Subblocks.Contains(subblock);
        if (demandRow < 0 || isFixedByMaster)
        {
            return;
        }

        int[] columns = layout.ColumnsOfSubblock(subblock).ToArray();
        double[] old = Array.ConvertAll(columns, column => state[column]);
        Array.ForEach(columns, column => Set(column, 0));
        usable[subblock] = null;
        bool isPlaced = TryPlace(UsableIn(subblock), demandRow);
        foreach (int row in layout.RowsOfSubblock(subblock))
        {
            isPlaced &= state.Holds(row);
        }

        for (int i = 0; i < columns.Length && !isPlaced && master.Subblocks.Contains(subblock); i++)
        {
            Set(columns[i], old[i]);
        }
    }

    /// <summary>
    /// Puts all the work on the roomiest placement that may take it, full or not: the repair comes later. One
    /// that has room and raises no follower goes first.
    /// </summary>
    private bool TryPlace(Placement[] placements, int demandRow)
    {
        while (model.RowLower[demandRow] - state.Activity(demandRow) is > Rounding.OfCount and var wanted)
        {
            (Placement Placement, double Pieces, bool IsSteady, double Room) best = default;
            foreach (Placement placement in placements)
            {
                if (state[placement.Amount] == 0)
                {
                    (double least, double most, double room) = mover.Intake(placement, demandRow);
                    double all = model.IsInteger[placement.Amount] ? Rounding.Ceiling(wanted) : wanted;
                    double pieces = most >= all ? all : Math.Min(most, all - least);
                    bool isSteady = room >= pieces && mover.IsInStep(placement);
                    bool isBetter = (pieces, isSteady, room).CompareTo((best.Pieces, best.IsSteady, best.Room)) > 0;
                    if (pieces >= least && isBetter)
                    {
                        best = (placement, pieces, isSteady, room);
                    }
                }
            }

            if (best.Pieces <= 0)
            {
                return false;
            }

            mover.Add(best.Placement, best.Pieces);
        }

        return true;
    }

    /// <summary>
    /// A new job has nowhere to go in any of its periods. What serves the first of them mostly serves the others, so
    /// only that one is named. If it does not, the block is in the master next time, and all of them are.
    /// </summary>
    private List<int> WithoutRepeats(List<int> broken)
    {
        HashSet<int> keptBlocks = [.. master.Subblocks.Select(layout.BlockOfSubblock)];
        bool IsStranded(int row) =>
            layout.IsDemandRow(row)
            && !keptBlocks.Contains(layout.BlockOfRow(row))
            && UsableIn(layout.SubblockOfRow(row)).Length == 0;

        IEnumerable<int> repeats = broken
            .Where(IsStranded)
            .GroupBy(layout.BlockOfRow)
            .SelectMany(rows => rows.OrderBy(layout.SubblockOfRow).Skip(1));
        return [.. broken.Except(repeats)];
    }

    private void AddToConflict(IEnumerable<int> rows)
    {
        foreach (int row in rows)
        {
            Conflict.Rows.Add(row);
            foreach (int column in model.Rows.Indices(row))
            {
                int subblock = layout.SubblockOf(column);
                bool isInvolved = subblock >= 0 && (state[column] != 0 || subblock == layout.SubblockOfRow(row));
                if (isInvolved && master.Subblocks.Contains(subblock))
                {
                    Conflict.Overfilled.Add((subblock, row));
                }
                else if (isInvolved)
                {
                    Conflict.Subblocks.Add(subblock);
                }
            }
        }
    }
}
