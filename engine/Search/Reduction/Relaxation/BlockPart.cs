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

    public BlockPart(Layout layout, ActiveSet active, int block, IEnumerable<int> subblocks, IEnumerable<int> pinned)
    {
        (this.layout, this.active, Block) = (layout, active, block);
        HashSet<int> kept = [.. subblocks];
        HashSet<int> columns = [.. pinned];
        foreach (int row in layout.RowsOfBlock(block))
        {
            if (Take(row))
            {
                ReadOnlySpan<int> members = layout.Model.Rows.Indices(row);
                for (int i = 0; i < members.Length; i++)
                {
                    if (layout.Rewards(row, layout.Model.Rows.Values(row)[i]))
                    {
                        columns.Add(members[i]);
                    }
                }
            }
        }

        kept.UnionWith(columns.Select(layout.SubblockOf).Where(subblock => subblock >= 0));
        Subblocks = [.. kept.Order()];
        foreach (int subblock in Subblocks)
        {
            totals[subblock] = MostWork(subblock);
            foreach (int row in layout.RowsOfSubblock(subblock))
            {
                if (Take(row))
                {
                    foreach (int column in layout.Model.Rows.Indices(row))
                    {
                        columns.Add(column);
                    }
                }
            }
        }

        columns.ExceptWith(ZeroAmounts.Where(column => layout.Model.Lower[column] == 0));
        Columns = [.. columns];
        Array.Sort(Columns);
        foreach (
            int amount in active.Oversized.Contains(block)
                ? Columns.Where(column => layout.Structure.Role[column] == Role.Amount)
                : []
        )
        {
            FindOwnCapacities(amount);
        }
    }

    public int Block { get; }

    public int[] Subblocks { get; }

    public int[] Columns { get; }

    /// <summary>The kept rows on a single alternative that hold when it is unused.</summary>
    public HashSet<int> LocalRows { get; } = [];

    /// <summary>The other kept rows.</summary>
    public HashSet<int> CommonRows { get; } = [];

    /// <summary>
    /// Inactive capacities that one amount could overfill by itself, each with that amount's coefficient. The master keeps such a row
    /// for the one amount alone, so a large job sees the size of every machine while other jobs still find the machine inactive.
    /// </summary>
    public Dictionary<(int Row, int Amount), double> OwnCapacities { get; } = [];

    private List<int> ZeroAmounts { get; } = [];

    /// <summary>The most that all amounts of a subblock can add up to.</summary>
    public double TotalOf(int subblock) => totals[subblock];

    /// <summary>Whether the master keeps a shared row, whole or for this variable alone.</summary>
    public bool Binds(int row, int column) => active.Rows.Contains(row) || OwnCapacities.ContainsKey((row, column));

    /// <summary>
    /// The bound that a link has in the master. Like the capacity that it stems from, it is relaxed
    /// to the subblock's whole work while no shared row binds the amount.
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

    private bool Take(int row)
    {
        if (layout.AlternativeOfRow(row) < 0 || !layout.HoldsAtZero(row) || layout.IsDemandRow(row))
        {
            return CommonRows.Add(row);
        }

        var form = new UpperForm(layout, row);
        if (form.Kind == LocalRow.FixedAtZero)
        {
            ZeroAmounts.Add(form.Columns[0]);
        }

        return (form.Kind != LocalRow.General || active.Rows.Contains(row)) && LocalRows.Add(row);
    }

    private void FindOwnCapacities(int amount)
    {
        ReadOnlySpan<int> rows = layout.Model.Columns.Indices(amount);
        ReadOnlySpan<double> coefficients = layout.Model.Columns.Values(amount);
        for (int i = 0; i < rows.Length; i++)
        {
            if (
                layout.IsShared(rows[i])
                && !active.Rows.Contains(rows[i])
                && coefficients[i] * totals[layout.SubblockOf(amount)] > layout.Model.RowUpper[rows[i]]
                && layout.CapacityOf(rows[i]) is not null
            )
            {
                OwnCapacities[(rows[i], amount)] = coefficients[i];
            }
        }
    }

    private double MostWork(int subblock)
    {
        LinearModel model = layout.Model;
        if (layout.DemandRow(subblock) is not (>= 0 and int row))
        {
            return double.PositiveInfinity;
        }

        double most = model.RowUpper[row];
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        for (int i = 0; i < columns.Length; i++)
        {
            double coefficient = model.Rows.Values(row)[i];
            most -=
                layout.Structure.Role[columns[i]] == Role.Amount && model.Lower[columns[i]] >= 0
                    ? 0
                    : coefficient * (coefficient > 0 ? model.Lower : model.Upper)[columns[i]];
        }

        return most;
    }
}
