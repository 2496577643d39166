namespace Trap.Engine;

/// <summary>
/// What the master holds of one block before alternatives are compared: its kept rows, and the variables in them.
/// Any other variable of the block stands in no kept row that rewards it, so 0 does it no harm.
/// </summary>
internal sealed class BlockPart
{
    private readonly Layout layout;
    private readonly ActiveSet active;
    private readonly Dictionary<int, double> totals = [];
    private readonly List<int> zeroAmounts = [];

    public BlockPart(
        Layout layout,
        ActiveSet active,
        SideRows sideRows,
        int block,
        IEnumerable<int> subblocks,
        IEnumerable<int> pinned
    )
    {
        (this.layout, this.active, SideRows, Block) = (layout, active, sideRows, block);
        HashSet<int> columns = [.. pinned];
        TakeRowsOfBlock(columns);
        Subblocks = [.. subblocks.Union(columns.Select(layout.SubblockOf)).Where(subblock => subblock >= 0).Order()];
        foreach (int subblock in Subblocks)
        {
            totals[subblock] = layout.MostWork(subblock);
            TakeRowsOfSubblock(subblock, columns);
        }

        columns.ExceptWith(zeroAmounts.Where(column => layout.Model.Lower[column] == 0));
        TakeOwnAuxiliaries(columns);
        Columns = [.. columns.Order()];
        if (active.Oversized.Contains(block))
        {
            Array.ForEach(
                Array.FindAll(Columns, column => layout.Structure.Role[column] == Role.Amount),
                FindOwnCapacities
            );
        }
    }

    public SideRows SideRows { get; }

    public int Block { get; }

    public int[] Subblocks { get; }

    public int[] Columns { get; }

    /// <summary>The kept rows on a single alternative that hold when it is unused.</summary>
    public HashSet<int> LocalRows { get; } = [];

    /// <summary>The other kept rows.</summary>
    public HashSet<int> CommonRows { get; } = [];

    /// <summary>
    /// Inactive capacities that one amount could overfill by itself, each with that amount's coefficient. The master
    /// keeps such a row for the one amount alone, which is sound because the other terms only take room. A large job
    /// then sees the size of every machine, while other jobs still find the row inactive.
    /// </summary>
    public Dictionary<(int Row, int Amount), double> OwnCapacities { get; } = [];

    /// <summary>The most that all amounts of a subblock can add up to.</summary>
    public double TotalOf(int subblock) => totals[subblock];

    /// <summary>Whether the master keeps a row whole.</summary>
    public bool Keeps(int row) =>
        LocalRows.Contains(row) || CommonRows.Contains(row) || active.Rows.Contains(row) || SideRows.Keeps(row);

    /// <summary>Whether the master keeps a shared row, whole or for this variable alone.</summary>
    public bool Binds(int row, int column) => active.Rows.Contains(row) || OwnCapacities.ContainsKey((row, column));

    /// <summary>
    /// The bound that a link has in the master. Like the capacity that it stems from, it is relaxed
    /// to the subblock's whole work while no shared row binds the amount. That only admits more.
    /// </summary>
    public double BoundOf(int row, in UpperForm link)
    {
        int amount = link.Columns[link.Head];
        double total = totals[layout.SubblockOf(amount)];
        if (link.LinkBound >= total || double.IsInfinity(total))
        {
            return link.LinkBound;
        }

        foreach (int other in layout.Model.Columns.Indices(amount))
        {
            if ((other == row || layout.IsShared(other)) && Binds(other, amount))
            {
                return link.LinkBound;
            }
        }

        return total;
    }

    /// <summary>Of a row across periods, only the variables that it rewards are needed.</summary>
    private void TakeRowsOfBlock(HashSet<int> columns)
    {
        foreach (int row in layout.RowsOfBlock(Block))
        {
            ReadOnlySpan<int> members = Take(row) ? layout.Model.Rows.Indices(row) : [];
            for (int i = 0; i < members.Length; i++)
            {
                if (layout.Rewards(row, layout.Model.Rows.Values(row)[i]))
                {
                    columns.Add(members[i]);
                }
            }
        }
    }

    private void TakeRowsOfSubblock(int subblock, HashSet<int> columns)
    {
        foreach (int row in layout.RowsOfSubblock(subblock))
        {
            foreach (int column in Take(row) ? layout.Model.Rows.Indices(row) : [])
            {
                columns.Add(column);
            }
        }
    }

    /// <summary>An auxiliary of the block may need auxiliaries in turn.</summary>
    private void TakeOwnAuxiliaries(HashSet<int> columns)
    {
        var waiting = new Queue<int>(SideRows.AreNone ? [] : columns);
        while (waiting.TryDequeue(out int column))
        {
            foreach (int auxiliary in SideRows.Limiting(column).SelectMany(SideRows.AuxiliariesOf))
            {
                if (layout.Structure.Block[auxiliary] == Block && columns.Add(auxiliary))
                {
                    waiting.Enqueue(auxiliary);
                }
            }
        }
    }

    /// <summary>Sorts a row into those that are kept. False where it stays out, or comes as a side row.</summary>
    private bool Take(int row)
    {
        if (SideRows.Keeps(row))
        {
            return false;
        }

        if (layout.AlternativeOfRow(row) < 0 || !layout.HoldsAtZero(row) || layout.IsDemandRow(row))
        {
            return CommonRows.Add(row);
        }

        var form = new UpperForm(layout, row);
        if (form.Kind == LocalRow.FixedAtZero)
        {
            zeroAmounts.Add(form.Columns[0]);
        }

        return (form.Kind != LocalRow.General || active.Rows.Contains(row)) && LocalRows.Add(row);
    }

    private void FindOwnCapacities(int amount)
    {
        ReadOnlySpan<int> rows = layout.Model.Columns.Indices(amount);
        ReadOnlySpan<double> coefficients = layout.Model.Columns.Values(amount);
        for (int i = 0; i < rows.Length; i++)
        {
            bool isLeftOut = layout.IsShared(rows[i]) && !active.Rows.Contains(rows[i]);
            bool canOverfill = coefficients[i] * totals[layout.SubblockOf(amount)] > layout.Model.RowUpper[rows[i]];
            if (isLeftOut && canOverfill && layout.CapacityOf(rows[i]) is not null)
            {
                OwnCapacities[(rows[i], amount)] = coefficients[i];
            }
        }
    }
}
