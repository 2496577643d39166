namespace Trap.Engine;

/// <summary>The rows and cells that the master must hold. It only grows, and with everything in it the master is the whole model.</summary>
internal sealed class HotSet
{
    private readonly Layout layout;

    /// <summary>What must be there from the start: rows that cannot be expected to hold by themselves, and work that the objectives count.</summary>
    public HotSet(Layout layout)
    {
        this.layout = layout;
        LinearModel model = layout.Model;
        for (int row = 0; row < model.RowCount; row++)
        {
            if (layout.IsShared(row) ? HasNoBlock(row) : layout.CellOfRow(row) < 0 && !layout.HoldsAtZero(row))
            {
                Rows.Add(row);
            }
        }

        for (int i = 0; i < model.Objectives.Count; i++)
        {
            foreach (int column in model.Objectives[i].Columns)
            {
                if (layout.Costs[i][column] < 0 || layout.CellOf(column) >= 0)
                {
                    Pinned.TryAdd(column, $"objective \"{model.Objectives[i].Name}\"");
                }
            }
        }

        for (int column = 0; column < model.VariableCount; column++)
        {
            if (model.Lower[column] != 0 || model.Upper[column] < 0 || layout.Structure.Block[column] < 0)
            {
                Pinned.TryAdd(column, $"variable \"{Family.Holding(model.VariableFamilies, column).Name}\"");
            }
        }
    }

    private HotSet(HotSet other) =>
        (layout, Rows, Cells, Oversized, Pinned, Cause) = (
            other.layout,
            [.. other.Rows],
            [.. other.Cells],
            [.. other.Oversized],
            other.Pinned,
            other.Cause
        );

    public HashSet<int> Rows { get; } = [];

    public HashSet<int> Cells { get; } = [];

    /// <summary>The blocks whose kept work has overfilled a cold row. They get their <see cref="BlockPart.OwnCapacities"/>.</summary>
    public HashSet<int> Oversized { get; } = [];

    /// <summary>The variables that no master may drop, each with what keeps it.</summary>
    public Dictionary<int, string> Pinned { get; } = [];

    /// <summary>Why the whole model is the master; null while it is not.</summary>
    public string? Cause { get; set; }

    /// <summary>Changes whenever the set does.</summary>
    public int Size => Rows.Count + Cells.Count + Oversized.Count + (Cause is null ? 0 : 1);

    public HotSet Copy() => new(this);

    public void Absorb(HotSet other)
    {
        Rows.UnionWith(other.Rows);
        Cells.UnionWith(other.Cells);
        Oversized.UnionWith(other.Oversized);
        Cause ??= other.Cause;
    }

    public Heat ToHeat() => new([.. Rows.Order()], [.. Cells.Order()], [.. Oversized.Order()]);

    /// <summary>The same matrix may have been declared with other blocks, so numbers that this one lacks are passed over.</summary>
    public void Absorb(Heat heat)
    {
        static IEnumerable<int> Below(int[] numbers, int count) =>
            numbers.Where(number => number >= 0 && number < count);
        Rows.UnionWith(Below(heat.Rows, layout.Model.RowCount));
        Cells.UnionWith(Below(heat.Cells, layout.CellCount));
        Oversized.UnionWith(Below(heat.Blocks, layout.BlockCount));
    }

    /// <summary>Takes in what a failed completion names.</summary>
    public void Heat(Conflict conflict)
    {
        int before = Size;
        Oversized.UnionWith(
            conflict
                .Overfilled.Where(entry => !Rows.Contains(entry.Row))
                .Select(entry => layout.BlockOfCell(entry.Cell))
        );
        Cells.UnionWith(conflict.Cells);
        Rows.UnionWith(conflict.Suspects);
        foreach (int row in conflict.Rows)
        {
            // A cell's rows come with the cell. Only a row that a kept cell breaks needs naming by itself.
            if (!conflict.Cells.Contains(layout.CellOfRow(row)))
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

/// <summary>Why a completion failed.</summary>
internal sealed class Conflict
{
    /// <summary>The rows that are broken, and those too full to relieve them.</summary>
    public HashSet<int> Rows { get; } = [];

    /// <summary>The dropped cells whose work is stuck on those rows.</summary>
    public HashSet<int> Cells { get; } = [];

    /// <summary>The kept cells whose work is stuck on those rows.</summary>
    public HashSet<(int Cell, int Row)> Overfilled { get; } = [];

    /// <summary>Rows that the master's own solution broke before the completion mended it.</summary>
    public HashSet<int> Suspects { get; } = [];
}
