namespace Trap.Engine;

/// <summary>
/// The rows and subblocks that the master must hold. It only grows, and with everything in it the master is the whole
/// model.
/// </summary>
internal sealed class ActiveSet
{
    private readonly Layout layout;

    /// <summary>
    /// What must be there from the start: rows that cannot be expected to hold by themselves, and work that the
    /// objectives count wherever it goes.
    /// </summary>
    public ActiveSet(Layout layout)
    {
        this.layout = layout;
        LinearModel model = layout.Model;
        for (int row = 0; row < model.RowCount; row++)
        {
            if (layout.IsShared(row) ? HasNoBlock(row) : layout.SubblockOfRow(row) < 0 && !layout.HoldsAtZero(row))
            {
                Rows.Add(row);
            }
        }

        Dictionary<int, bool> isCounted = [];
        bool IsCountedEverywhere(int subblock) =>
            isCounted.TryGetValue(subblock, out bool known)
                ? known
                : isCounted[subblock] = Array.TrueForAll(layout.PlacementsOf(subblock), layout.IsCounted);

        for (int i = 0; i < model.Objectives.Count; i++)
        {
            foreach (int column in model.Objectives[i].Columns)
            {
                bool isAlwaysPaid = layout.SubblockOf(column) is >= 0 and int subblock && IsCountedEverywhere(subblock);
                if (layout.Costs[i][column] < 0 || isAlwaysPaid)
                {
                    Pinned.TryAdd(column, $"objective \"{model.Objectives[i].Name}\"");
                }
            }
        }

        for (int column = 0; column < model.VariableCount; column++)
        {
            bool mayBeNeeded = layout.Structure.Block[column] < 0 && !IsAuxiliary(column);
            if (model.Lower[column] != 0 || model.Upper[column] < 0 || mayBeNeeded)
            {
                Pinned.TryAdd(column, $"variable \"{Family.Holding(model.VariableFamilies, column).Name}\"");
            }
        }
    }

    private ActiveSet(ActiveSet other) =>
        (layout, Rows, Subblocks, Oversized, Pinned, Cause) = (
            other.layout,
            [.. other.Rows],
            [.. other.Subblocks],
            [.. other.Oversized],
            other.Pinned,
            other.Cause
        );

    public HashSet<int> Rows { get; } = [];

    public HashSet<int> Subblocks { get; } = [];

    /// <summary>
    /// The blocks whose kept work has overfilled an inactive row. They get their <see cref="BlockPart.OwnCapacities"/>.
    /// </summary>
    public HashSet<int> Oversized { get; } = [];

    /// <summary>The variables that no master may drop, each with what keeps it.</summary>
    public Dictionary<int, string> Pinned { get; } = [];

    /// <summary>Why the whole model is the master; null while it is not.</summary>
    public string? Cause { get; set; }

    /// <summary>Changes whenever the set does.</summary>
    public int Size => Rows.Count + Subblocks.Count + Oversized.Count + (Cause is null ? 0 : 1);

    public ActiveSet Copy() => new(this);

    public void Absorb(ActiveSet other)
    {
        Rows.UnionWith(other.Rows);
        Subblocks.UnionWith(other.Subblocks);
        Oversized.UnionWith(other.Oversized);
        Cause ??= other.Cause;
    }

    public WarmStart ToWarmStart() => new([.. Rows.Order()], [.. Subblocks.Order()], [.. Oversized.Order()]);

    /// <summary>
    /// The same matrix may have been declared with other blocks, so numbers that this one lacks are passed over.
    /// </summary>
    public void Absorb(WarmStart start)
    {
        static IEnumerable<int> Below(int[] numbers, int count) =>
            numbers.Where(number => number >= 0 && number < count);
        Rows.UnionWith(Below(start.Rows, layout.Model.RowCount));
        Subblocks.UnionWith(Below(start.Subblocks, layout.SubblockCount));
        Oversized.UnionWith(Below(start.Blocks, layout.BlockCount));
    }

    /// <summary>Takes in what a failed completion names.</summary>
    public void Grow(Conflict conflict)
    {
        int before = Size;
        Oversized.UnionWith(
            conflict
                .Overfilled.Where(entry => !Rows.Contains(entry.Row))
                .Select(entry => layout.BlockOfSubblock(entry.Subblock))
        );
        Subblocks.UnionWith(conflict.Subblocks);
        Rows.UnionWith(conflict.BrokenByMaster);
        foreach (int row in conflict.Rows)
        {
            // A subblock's rows come with the subblock. Only a row that a kept subblock breaks needs naming by itself.
            if (!conflict.Subblocks.Contains(layout.SubblockOfRow(row)))
            {
                Rows.Add(row);
            }
        }

        if (Size == before)
        {
            Rows.UnionWith(conflict.Rows);
        }

        if (Size == before)
        {
            Cause =
                conflict.Rows.Count > 0
                    ? $"constraint \"{layout.FamilyOfRow(conflict.Rows.Min())}\""
                    : "the objectives";
        }
    }

    /// <summary>Whether a variable of no block stands in side rows alone. It enters the master with them.</summary>
    private bool IsAuxiliary(int column) =>
        Array.TrueForAll(layout.Model.Columns.Indices(column).ToArray(), layout.IsSideRow);

    private bool HasNoBlock(int row)
    {
        foreach (int column in layout.Model.Rows.Indices(row))
        {
            if (layout.Structure.Block[column] >= 0)
            {
                return false;
            }
        }

        return true;
    }
}
