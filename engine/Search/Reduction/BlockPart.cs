namespace Trap.Engine;

/// <summary>
/// What the master holds of one block before alternatives are compared: its kept rows, and the variables in them.
/// Any other variable of the block stands in no kept row that rewards it, so 0 does it no harm.
/// </summary>
internal sealed class BlockPart
{
    private readonly Layout layout;
    private readonly HotSet hot;
    private readonly Dictionary<int, double> totals = [];

    public BlockPart(Layout layout, HotSet hot, int block, IEnumerable<int> cells, IEnumerable<int> pinned)
    {
        (this.layout, this.hot, Block) = (layout, hot, block);
        HashSet<int> kept = [.. cells];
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

        kept.UnionWith(columns.Select(layout.CellOf).Where(cell => cell >= 0));
        Cells = [.. kept.Order()];
        foreach (int cell in Cells)
        {
            totals[cell] = MostWork(cell);
            foreach (int row in layout.RowsOfCell(cell))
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

        columns.ExceptWith(Banned.Where(column => layout.Model.Lower[column] == 0));
        Columns = [.. columns];
        Array.Sort(Columns);
        foreach (
            int amount in hot.Oversized.Contains(block)
                ? Columns.Where(column => layout.Structure.Role[column] == Role.Amount)
                : []
        )
        {
            FindOwnCapacities(amount);
        }
    }

    public int Block { get; }

    public int[] Cells { get; }

    public int[] Columns { get; }

    /// <summary>The kept rows on a single alternative that hold when it is unused.</summary>
    public HashSet<int> LocalRows { get; } = [];

    /// <summary>The other kept rows.</summary>
    public HashSet<int> CommonRows { get; } = [];

    /// <summary>
    /// Cold capacities that one amount could overfill by itself, each with that amount's coefficient. The master keeps such a row
    /// for the one amount alone, so a large job sees the size of every machine while other jobs still find the machine cold.
    /// </summary>
    public Dictionary<(int Row, int Amount), double> OwnCapacities { get; } = [];

    private List<int> Banned { get; } = [];

    /// <summary>The most that all amounts of a cell can add up to.</summary>
    public double TotalOf(int cell) => totals[cell];

    /// <summary>Whether the master keeps a shared row, whole or for this variable alone.</summary>
    public bool Binds(int row, int column) => hot.Rows.Contains(row) || OwnCapacities.ContainsKey((row, column));

    /// <summary>
    /// The bound that a link has in the master. Like the capacity that it stems from, it is relaxed
    /// to the cell's whole work while no shared row binds the amount.
    /// </summary>
    public double BoundOf(int row, in UpperForm link)
    {
        int amount = link.Columns[link.Head];
        double total = totals[layout.CellOf(amount)];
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
        if (form.Kind == LocalRow.Ban)
        {
            Banned.Add(form.Columns[0]);
        }

        return (form.Kind != LocalRow.Awkward || hot.Rows.Contains(row)) && LocalRows.Add(row);
    }

    private void FindOwnCapacities(int amount)
    {
        ReadOnlySpan<int> rows = layout.Model.Columns.Indices(amount);
        ReadOnlySpan<double> coefficients = layout.Model.Columns.Values(amount);
        for (int i = 0; i < rows.Length; i++)
        {
            if (
                layout.IsShared(rows[i])
                && !hot.Rows.Contains(rows[i])
                && coefficients[i] * totals[layout.CellOf(amount)] > layout.Model.RowUpper[rows[i]]
                && layout.CapacityOf(rows[i]) is not null
            )
            {
                OwnCapacities[(rows[i], amount)] = coefficients[i];
            }
        }
    }

    private double MostWork(int cell)
    {
        LinearModel model = layout.Model;
        if (layout.DemandRow(cell) is not (>= 0 and int row))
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
