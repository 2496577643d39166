namespace Trap.Engine;

/// <summary>
/// Large-neighbourhood search (Shaw 1998) on the model with all its rows. It makes a plan of a draft by solving windows
/// around the rows that the draft breaks, and improves a plan by solving windows around what it pays for. A window
/// between two plans frees the variables in which they differ, as in Rothberg's crossover (2007).
/// </summary>
internal sealed class NeighbourhoodSearch
{
    // The variables in a window. One that holds no repair is tried again this many times as large, and then with keys.
    private const int WindowSize = 500;
    private const int Widening = 3;

    // A repair ends after so many windows in a row that neither mend nor ease a row.
    private const int MostFailures = 2;

    private readonly LinearModel model;
    private readonly PlanFinisher finisher;
    private readonly Windows windows;
    private readonly WindowSolver solver;
    private readonly PlanState state;
    private readonly CancellationToken stop;

    /// <param name="space">The objectives.</param>
    /// <param name="finisher">Has the model, and checks each plan.</param>
    /// <param name="isKey">Whether a variable is a decision that opens work. Those change only where they must.</param>
    /// <param name="mip">Solves the windows.</param>
    /// <param name="stop">Ends the search.</param>
    public NeighbourhoodSearch(
        ObjectiveSpace space,
        PlanFinisher finisher,
        Predicate<int> isKey,
        IMipSolver mip,
        CancellationToken stop
    )
    {
        (model, this.finisher, this.stop) = (finisher.Model, finisher, stop);
        (windows, solver, state) = (
            new Windows(model, isKey),
            new WindowSolver(space, model, mip, stop),
            new PlanState(model)
        );
    }

    /// <summary>See <see cref="WorkMeter"/>.</summary>
    public long Work => windows.Work + solver.Meter.Work;

    /// <summary>Whether the last repair had to free the keys.</summary>
    public bool HasFreedKeys { get; private set; }

    public int Draw(int count) => windows.Draw(count);

    /// <summary>A plan near a draft; null where none was found.</summary>
    public Point? Repair(Assignment draft, Aim aim)
    {
        state.Clear();
        foreach (int column in draft.Columns.Union(model.VariablesExcludingZero))
        {
            state.SetSolved(column, draft[column]);
        }

        windows.FixKeys(state, _ => false);
        HasFreedKeys = false;
        for (int failures = 0; state.BrokenAsSummed() is [_, ..] broken; )
        {
            if (stop.IsCancellationRequested || failures == MostFailures)
            {
                return null;
            }

            int first = broken[failures == 0 ? 0 : Draw(broken.Count)];
            int[] seeds = [first, .. broken.Where(row => row != first && PeriodOf(row) == PeriodOf(first))];
            failures = TryMend(seeds, aim) ? 0 : failures + 1;
        }

        return finisher.Finish(state);
    }

    /// <summary>A better plan, after about so much work; null where none was found.</summary>
    /// <param name="plan">Where to start.</param>
    /// <param name="other">A neighbour on the front to cross it with, if any.</param>
    /// <param name="aim">What counts as better.</param>
    /// <param name="movesKeys">Whether the keys may change.</param>
    /// <param name="work">At least one window is solved.</param>
    public Point? Improve(Point plan, Point? other, Aim aim, bool movesKeys, long work)
    {
        state.Load(plan.Assignment);
        int[] differing = other is null ? [] : Differing(plan.Assignment, other.Assignment);
        HashSet<int> inEither = [.. differing];
        windows.FixKeys(
            state,
            !movesKeys || !windows.HasKeys ? _ => false
                : other is null ? windows.SomeKeys(state)
                : inEither.Contains
        );
        bool hasImproved = false;
        long end = Work + work;
        do
        {
            int[] paid = PaidFor(aim);
            if (paid.Length == 0)
            {
                break;
            }

            int seed = paid[Draw(paid.Length)];
            IEnumerable<int> tight = model
                .Columns.Indices(seed)
                .ToArray()
                .Where(row => state.Violation(row) > -Criterion.Tolerance);
            int[] window = other is null
                ? windows.Around(state, tight, [seed], WindowSize)
                : windows.Around(
                    state,
                    [],
                    differing.OrderBy(column => (model.Structure?.Role[column], Draw(differing.Length))),
                    WindowSize
                );
            hasImproved |= solver.TryImprove(state, window, aim);
        } while (Work < end && other is null && !stop.IsCancellationRequested);

        return hasImproved ? finisher.Finish(state) : null;
    }

    private static int[] Differing(Assignment first, Assignment second) =>
        [.. first.Columns.Union(second.Columns).Where(column => first[column] != second[column])];

    private int PeriodOf(int row) =>
        model.Rows.Indices(row) is [int first, ..] ? model.Structure?.Period[first] ?? 0 : 0;

    /// <summary>The variables that the leading objective would rather see at their other bound.</summary>
    private int[] PaidFor(Aim aim)
    {
        Objective objective = model.Objectives[aim.Lead];
        double[] costs = objective.ToDense(model.VariableCount);
        return Array.FindAll(objective.Columns, column =>
            state[column] != (costs[column] > 0 ? model.Lower : model.Upper)[column]
        );
    }

    /// <summary>Each try frees more than the one before. The last settles for less of a breach.</summary>
    private bool TryMend(int[] seeds, Aim aim)
    {
        int[] window = [];
        bool TryWithin(int size)
        {
            int[] last = window;
            window = windows.Around(state, seeds, [], size);
            int[] tried = window;
            bool MustHold(int row) => row == seeds[0] || windows.IsInside(state, row, tried);
            return !window.SequenceEqual(last)
                && solver.TryMend(state, window, aim, MustHold)
                && !state.IsBroken(seeds[0]);
        }

        if (TryWithin(WindowSize) || TryWithin(Widening * WindowSize) || solver.TryEase(state, window, aim))
        {
            return true;
        }

        if (!windows.HasKeys)
        {
            return false;
        }

        HasFreedKeys = true;
        windows.FixKeys(state, windows.SomeKeys(state));
        bool isBetter = TryWithin(Widening * WindowSize) || solver.TryEase(state, window, aim);
        windows.FixKeys(state, _ => false);
        return isBetter;
    }
}
