namespace Trap.Engine;

/// <summary>
/// Chooses the variables that a large-neighbourhood search frees. A window grows through the constraint graph: over
/// all variables of a row within one block, and over those in use in a row that blocks share. It knows no rule, so it
/// follows any row that a script adds.
/// </summary>
/// <param name="model">The whole model.</param>
/// <param name="isKey">Whether a variable is a decision that opens work, such as a qualification.</param>
internal sealed class Windows(LinearModel model, Predicate<int> isKey)
{
    // In a model without blocks, a row with up to this many terms counts as one block's.
    private const int ShortRow = 4;

    // A shared row also gives this many variables that are not in use, which could come into use.
    private const int IdleInRow = 2;

    // The keys that are tried for each block, beside those that are in use.
    private const double NewKeysPerBlock = 3;

    private readonly int[] keys = [.. Enumerable.Range(0, model.VariableCount).Where(column => isKey(column))];
    private readonly HashSet<int> taken = [];
    private readonly HashSet<int> seenRows = [];
    private readonly Queue<int> local = [];
    private readonly Queue<int> shared = [];
    private Propagation? bounds;
    private ulong draws;

    public bool HasKeys => keys.Length > 0;

    /// <summary>See <see cref="WorkMeter"/>.</summary>
    public long Work { get; private set; }

    public int Draw(int count) => (int)(Jitter.Hash(++draws) % (ulong)count);

    /// <summary>Keeps the keys as they are in the windows that follow, and with them whatever they rule out.</summary>
    /// <param name="state">The values.</param>
    /// <param name="isFree">The keys that may change all the same.</param>
    public void FixKeys(PlanState state, Predicate<int> isFree)
    {
        (double[] lower, double[] upper) = ([.. model.Lower], [.. model.Upper]);
        foreach (int key in keys.Where(key => !isFree(key)))
        {
            lower[key] = upper[key] = state[key];
        }

        bounds = new Propagation(model, lower, upper, []);
        Work += 6L * model.NonzeroCount;
    }

    /// <summary>The keys in use in all their periods, and a new draw of others.</summary>
    public Predicate<int> SomeKeys(PlanState state)
    {
        (int, int) RouteOf(int key) => (model.Structure!.Block[key], model.Structure.Alternative[key]);
        HashSet<(int, int)> all = [.. keys.Select(RouteOf)];
        double share = NewKeysPerBlock * all.DistinctBy(route => route.Item1).Count() / Math.Max(1, all.Count);
        HashSet<(int, int)> routes =
        [
            .. all.Where(_ => Draw(1000) < 1000 * share),
            .. keys.Where(key => state[key] != 0).Select(RouteOf),
        ];
        return key => routes.Contains(RouteOf(key));
    }

    /// <summary>About so many variables around some rows and variables, in rising order.</summary>
    public int[] Around(PlanState state, IEnumerable<int> rows, IEnumerable<int> columns, int size)
    {
        taken.Clear();
        seenRows.Clear();
        local.Clear();
        shared.Clear();

        // The seeds have half of the window, so that there is room to move.
        foreach (int column in columns.TakeWhile(_ => taken.Count < size / 2))
        {
            TakeWithBlock(state, column, size);
        }

        foreach (int row in rows.TakeWhile(_ => taken.Count < size / 2))
        {
            seenRows.Add(row);
            Visit(state, row, size);
        }

        while (taken.Count < size && shared.TryDequeue(out int row))
        {
            Visit(state, row, size);
        }

        int[] measures = [.. shared.SelectMany(row => model.Rows.Indices(row).ToArray()).Where(IsMeasure)];
        Work += 200L * (taken.Count + seenRows.Count);
        return [.. taken.Union(measures).Order()];
    }

    /// <summary>Whether a row's variables are all in a window, or cannot move.</summary>
    public bool IsInside(PlanState state, int row, int[] window) =>
        Array.TrueForAll(model.Rows.Indices(row).ToArray(), column =>
            !CanMove(state, column) || Array.BinarySearch(window, column) >= 0
        );

    private bool CanMove(PlanState state, int column) =>
        !bounds!.IsFixed(column) || bounds.Lower[column] != state[column] || bounds.Upper[column] != state[column];

    /// <summary>A variable of no block, like the excess, moves with any row that it stands in.</summary>
    private bool IsMeasure(int column) => model.Structure?.Block[column] < 0 && !bounds!.IsFixed(column);

    private bool IsLocal(int row)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        if (model.Structure is not { Block: var blocks })
        {
            return columns.Length <= ShortRow;
        }

        int block = -1;
        foreach (int column in columns)
        {
            if (blocks[column] >= 0 && block >= 0 && blocks[column] != block)
            {
                return false;
            }

            block = Math.Max(block, blocks[column]);
        }

        return true;
    }

    /// <summary>Takes a row's variables from a place of chance on. A broken row may need any of them.</summary>
    private void Visit(PlanState state, int row, int size)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        int idle = state.IsBroken(row) ? int.MaxValue : IdleInRow;
        Work += 5 * columns.Length;
        for (int i = 0, first = Draw(columns.Length + 1); i < columns.Length; i++)
        {
            int column = columns[(first + i) % columns.Length];
            bool isWanted = CanMove(state, column) && !taken.Contains(column) && (state[column] != 0 || idle-- > 0);
            if (IsMeasure(column) || (isWanted && taken.Count < size))
            {
                TakeWithBlock(state, column, size);
            }
        }
    }

    /// <summary>A block's variables are of use only together, so they may go past the window's size.</summary>
    private void TakeWithBlock(PlanState state, int column, int size)
    {
        Take(state, column);
        while (local.TryDequeue(out int row))
        {
            foreach (int other in taken.Count < 2 * size ? model.Rows.Indices(row) : [])
            {
                Take(state, other);
            }
        }
    }

    private void Take(PlanState state, int column)
    {
        if (CanMove(state, column) && taken.Add(column))
        {
            foreach (int row in model.Columns.Indices(column))
            {
                if (seenRows.Add(row))
                {
                    (IsLocal(row) && !IsMeasure(column) ? local : shared).Enqueue(row);
                }
            }
        }
    }
}
