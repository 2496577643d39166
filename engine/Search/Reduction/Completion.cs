namespace Trap.Engine;

/// <summary>
/// Extends a master's solution to a plan. The decisions stay as they are; the work of the dropped cells is placed
/// and shifted until every row holds. It is a heuristic: only the check against the whole model makes a plan.
/// </summary>
internal sealed class Completion
{
    // A plan at worse values is sought by raising the measures in this many steps.
    private const int StretchSteps = 6;

    private readonly Layout layout;
    private readonly LinearModel model;
    private readonly PlanState state;
    private readonly WorkMover mover;
    private readonly Relief relief;
    private readonly Master master;
    private readonly Option[]?[] usable;

    public Completion(Layout layout, HotSet hot, Master master, PlanState state, CancellationToken stop)
    {
        (this.layout, model, this.master, this.state) = (layout, layout.Model, master, state);
        mover = new WorkMover(layout, state);
        relief = new Relief(layout, state, mover, UsableIn, stop);
        usable = new Option[]?[layout.CellCount];

        // Work that an objective counts stays where the master put it.
        foreach (int cell in hot.Pinned.Keys.Select(layout.CellOf).Where(cell => cell >= 0))
        {
            usable[cell] = [];
        }
    }

    public Conflict Conflict { get; } = new();

    /// <summary>Whether the state is now a plan. If not, <see cref="Conflict"/> says why.</summary>
    /// <param name="solution">The master's.</param>
    /// <param name="earlier">The last completion, whose work mostly still fits.</param>
    public bool TryComplete(Assignment solution, Assignment earlier)
    {
        state.Clear();
        foreach ((int column, double value) in solution.Columns.Zip(solution.Values))
        {
            state.Set(
                column,
                layout.Structure.Role[column] == Role.Switch && model.IsInteger[column] ? Math.Ceiling(value) : value
            );
        }

        CloseIdleSwitches(solution);
        new Rescheduler(layout, state).Relieve(solution);
        foreach ((int column, double value) in earlier.Columns.Zip(earlier.Values))
        {
            if (layout.CellOf(column) is >= 0 and int cell && !master.Cells.Contains(cell))
            {
                state.Set(column, value);
            }
        }

        int[] unsound =
        [
            .. state
                .BrokenAsSummed()
                .Select(row => (Row: row, Cell: layout.CellOfRow(row)))
                .Where(broken => broken.Cell >= 0)
                .Select(broken => Suspect(broken.Row, broken.Cell))
                .Distinct(),
        ];
        foreach (int cell in unsound.OrderBy(cell => UsableIn(cell).Length))
        {
            Replace(cell);
        }

        foreach (int row in state.BrokenAsSummed().Where(layout.IsShared))
        {
            if (!state.Holds(row) && !relief.TryRelieve(row))
            {
                Blame(relief.Full);
            }
        }

        List<int> broken = state.BrokenRows();
        Blame(broken);
        return broken.Count == 0;
    }

    /// <summary>After a failure, raises measures such as n bit by bit and relieves what it can, for a plan at worse values.</summary>
    public void Stretch(Trimmer trimmer)
    {
        for (int left = StretchSteps; left > 0; left--)
        {
            foreach (int column in trimmer.Measures)
            {
                double shortfall = Math.Max(
                    0,
                    Math.Min(trimmer.Least(state, column), model.Upper[column]) - state[column]
                );
                state.Set(column, state[column] + (shortfall / left));
            }

            foreach (int row in state.BrokenAsSummed().Where(layout.IsShared))
            {
                relief.TryRelieve(row);
            }
        }
    }

    private int Suspect(int row, int cell)
    {
        if (master.Cells.Contains(cell))
        {
            Conflict.Suspects.Add(row);
        }

        return cell;
    }

    /// <summary>The master may switch on an option that it gives no work, which would use up (2c).</summary>
    private void CloseIdleSwitches(Assignment solution)
    {
        foreach (int cell in solution.Columns.Select(layout.CellOf).Where(cell => cell >= 0).Distinct())
        {
            foreach (Option option in UsableIn(cell))
            {
                if (option.Switch >= 0 && state[option.Switch] == 1 && state[option.Amount] == 0)
                {
                    state.Set(option.Switch, 0);
                    foreach (int row in model.Columns.Indices(option.Switch))
                    {
                        state.Set(option.Switch, state.Holds(row) ? state[option.Switch] : 1);
                    }
                }
            }
        }
    }

    private Option[] UsableIn(int cell) => usable[cell] ??= Array.FindAll(layout.OptionsOf(cell), mover.IsUsable);

    /// <summary>Places a cell's work afresh. Where that fails, the old work goes back, and the check names the rows that it breaks.</summary>
    private void Replace(int cell)
    {
        if (
            layout.DemandRow(cell) is not (>= 0 and int demandRow)
            || (usable[cell] is [] && master.Cells.Contains(cell))
        )
        {
            return;
        }

        int[] columns = layout.ColumnsOfCell(cell).ToArray();
        double[] old = Array.ConvertAll(columns, column => state[column]);
        Array.ForEach(columns, column => state.Set(column, 0));
        usable[cell] = null;
        bool isPlaced = TryPlace(UsableIn(cell), demandRow);
        foreach (int row in layout.RowsOfCell(cell))
        {
            isPlaced &= state.Holds(row);
        }

        for (int i = 0; i < columns.Length && !isPlaced && master.Cells.Contains(cell); i++)
        {
            state.Set(columns[i], old[i]);
        }
    }

    /// <summary>Puts all the work on the roomiest option that may take it, full or not: relief comes later.</summary>
    private bool TryPlace(Option[] options, int demandRow)
    {
        while (model.RowLower[demandRow] - state.Activity(demandRow) is > 1e-9 and var wanted)
        {
            (Option Option, double Pieces, double Room) best = (default, 0, 0);
            foreach (Option option in options)
            {
                if (state[option.Amount] == 0)
                {
                    (double least, double most, double room) = mover.Intake(option, demandRow);
                    double all = model.IsInteger[option.Amount] ? Math.Ceiling(wanted - 1e-9) : wanted;
                    double pieces = most >= all ? all : Math.Min(most, all - least);
                    if (pieces >= least && (pieces > best.Pieces || (pieces == best.Pieces && room > best.Room)))
                    {
                        best = (option, pieces, room);
                    }
                }
            }

            if (best.Pieces <= 0)
            {
                return false;
            }

            mover.Add(best.Option, best.Pieces);
        }

        return true;
    }

    private void Blame(IEnumerable<int> rows)
    {
        foreach (int row in rows)
        {
            Conflict.Rows.Add(row);
            foreach (int column in model.Rows.Indices(row))
            {
                if (layout.CellOf(column) is >= 0 and int cell && (state[column] != 0 || cell == layout.CellOfRow(row)))
                {
                    _ = master.Cells.Contains(cell) ? Conflict.Overfilled.Add((cell, row)) : Conflict.Cells.Add(cell);
                }
            }
        }
    }
}
