using System.Collections.Concurrent;

namespace Trap.Engine;

/// <summary>One way to do a subblock's work: its amount variable, and its switch or -1.</summary>
internal readonly record struct Placement(int Amount, int Switch);

/// <summary>
/// A model sorted by its <see cref="Structure"/>. A subblock is a block's work in one period. A row belongs
/// to a subblock, or else to a block, or is shared; in TRAP (2a)-(2c) and (2e) are subblock rows, (2d) and (2f) shared.
/// </summary>
internal sealed class Layout
{
    private readonly int[] blockOfRow;
    private readonly int[] subblockOfRow;
    private readonly Groups subblockRows;
    private readonly Groups blockRows;
    private readonly Groups subblockColumns;
    private readonly Groups blockDecisions;
    private readonly Placement[]?[] placements;
    private readonly int[] demandRows;
    private readonly int[] familyEnds;
    private readonly ConcurrentDictionary<int, Capacity?> capacities = [];

    public Layout(LinearModel model, Structure structure)
    {
        (Model, Structure) = (model, structure);
        Task transposing = Task.Run(() => model.Columns);
        BlockCount = structure.Block.Length == 0 ? 0 : structure.Block.Max() + 1;
        PeriodCount = structure.Period.Length == 0 ? 0 : structure.Period.Max() + 1;
        (blockOfRow, subblockOfRow) = (new int[model.RowCount], new int[model.RowCount]);
        var ownRows = new int[model.RowCount];
        for (int row = 0; row < model.RowCount; row++)
        {
            (blockOfRow[row], subblockOfRow[row]) = Place(row);
            ownRows[row] = subblockOfRow[row] < 0 ? blockOfRow[row] : -1;
        }

        (var subblockOfColumn, var ownDecisions) = (new int[model.VariableCount], new int[model.VariableCount]);
        for (int column = 0; column < subblockOfColumn.Length; column++)
        {
            subblockOfColumn[column] = SubblockOf(column);
            ownDecisions[column] = subblockOfColumn[column] < 0 ? structure.Block[column] : -1;
        }

        subblockRows = new Groups(SubblockCount, subblockOfRow);
        blockRows = new Groups(BlockCount, ownRows);
        subblockColumns = new Groups(SubblockCount, subblockOfColumn);
        blockDecisions = new Groups(BlockCount, ownDecisions);
        familyEnds = [.. model.VariableFamilies.Select(family => family.Start + family.Count)];
        placements = new Placement[]?[SubblockCount];
        demandRows = [.. Enumerable.Range(0, SubblockCount).Select(FindDemandRow)];
        Costs = [.. model.Objectives.Select(objective => objective.ToDense(model.VariableCount))];
        transposing.Wait();
        Followers = new Followers(this);
    }

    public LinearModel Model { get; }

    public Structure Structure { get; }

    public Followers Followers { get; }

    public int BlockCount { get; }

    public int PeriodCount { get; }

    public int SubblockCount => BlockCount * PeriodCount;

    /// <summary>By objective and variable, in the minimised sense.</summary>
    public double[][] Costs { get; }

    /// <summary>The subblock of an amount or a switch; -1 for a decision.</summary>
    public int SubblockOf(int column) =>
        Structure.Role[column] == Role.Decision
            ? -1
            : (Structure.Block[column] * PeriodCount) + Structure.Period[column];

    public int BlockOfSubblock(int subblock) => subblock / PeriodCount;

    public int BlockOfRow(int row) => blockOfRow[row];

    public int SubblockOfRow(int row) => subblockOfRow[row];

    public bool IsShared(int row) => blockOfRow[row] < 0;

    public ReadOnlySpan<int> RowsOfSubblock(int subblock) => subblockRows[subblock];

    /// <summary>The block's rows that belong to none of its subblocks.</summary>
    public ReadOnlySpan<int> RowsOfBlock(int block) => blockRows[block];

    public ReadOnlySpan<int> ColumnsOfSubblock(int subblock) => subblockColumns[subblock];

    public ReadOnlySpan<int> DecisionsOf(int block) => blockDecisions[block];

    /// <summary>
    /// The subblock's <see cref="Demand"/>, where that holds every amount once; else -1.
    /// </summary>
    public int DemandRow(int subblock) => demandRows[subblock];

    public bool IsDemandRow(int row) => subblockOfRow[row] >= 0 && demandRows[subblockOfRow[row]] == row;

    /// <summary>A number for a variable's family and period, which is the same across alternatives.</summary>
    public int SlotOf(int column)
    {
        int family = 0;
        while (column >= familyEnds[family])
        {
            family++;
        }

        return (family * (PeriodCount + 1)) + Structure.Period[column] + 1;
    }

    public Placement[] PlacementsOf(int subblock) => placements[subblock] ??= FindPlacements(subblock);

    /// <summary>Whether any objective counts a variable.</summary>
    public bool IsCounted(int column)
    {
        foreach (double[] costs in Costs)
        {
            if (costs[column] != 0)
            {
                return true;
            }
        }

        return false;
    }

    public bool IsCounted(Placement placement) =>
        IsCounted(placement.Amount) || (placement.Switch >= 0 && IsCounted(placement.Switch));

    public Capacity? CapacityOf(int row) =>
        capacities.GetOrAdd(row, static (own, layout) => Capacity.Of(layout, own), this);

    /// <summary>Whether lowering a variable with this coefficient could break the row.</summary>
    public bool Rewards(int row, double coefficient) =>
        double.IsFinite(coefficient > 0 ? Model.RowLower[row] : Model.RowUpper[row]);

    public bool HasOneLimit(int row) => double.IsFinite(Model.RowLower[row]) != double.IsFinite(Model.RowUpper[row]);

    public bool HoldsAtZero(int row) => Model.RowLower[row] <= 0 && Model.RowUpper[row] >= 0;

    public bool IsBinary(int column) =>
        Structure.Role[column] != Role.Amount
        && Model.IsInteger[column]
        && Model.Lower[column] == 0
        && Model.Upper[column] == 1;

    /// <summary>The one alternative that a row's variables share, or -1.</summary>
    public int AlternativeOfRow(int row)
    {
        ReadOnlySpan<int> columns = Model.Rows.Indices(row);
        int alternative = columns.IsEmpty ? -1 : Structure.Alternative[columns[0]];
        foreach (int column in columns)
        {
            if (Structure.Alternative[column] != alternative)
            {
                return -1;
            }
        }

        return alternative;
    }

    /// <summary>Whether two variables belong to the same alternative of the same block.</summary>
    public bool ShareAlternative(int first, int second) =>
        Structure.Block[first] >= 0
        && Structure.Block[first] == Structure.Block[second]
        && Structure.Alternative[first] >= 0
        && Structure.Alternative[first] == Structure.Alternative[second];

    /// <summary>Whether a row is a <see cref="SideRow"/>.</summary>
    public bool IsSideRow(int row) => SideRow.Is(this, row);

    /// <summary>The most that all amounts of a subblock can add up to, by its demand row.</summary>
    public double MostWork(int subblock)
    {
        int row = DemandRow(subblock);
        if (row < 0)
        {
            return double.PositiveInfinity;
        }

        double most = Model.RowUpper[row];
        ReadOnlySpan<int> columns = Model.Rows.Indices(row);
        ReadOnlySpan<double> coefficients = Model.Rows.Values(row);
        for (int i = 0; i < columns.Length; i++)
        {
            if (Structure.Role[columns[i]] != Role.Amount || Model.Lower[columns[i]] < 0)
            {
                most -= coefficients[i] * (coefficients[i] > 0 ? Model.Lower[columns[i]] : UpperOf(columns[i]));
            }
        }

        return most;
    }

    public string FamilyOfRow(int row) => Family.Holding(Model.RowFamilies, row).Name;

    /// <summary>
    /// A variable's upper bound, or that of a row on it alone, which every master of its block holds.
    /// </summary>
    private double UpperOf(int column)
    {
        double most = Model.Upper[column];
        foreach (int row in Model.Columns.Indices(column))
        {
            if (Model.Rows.Values(row) is [double coefficient] && !IsShared(row) && AlternativeOfRow(row) < 0)
            {
                most = Math.Min(most, (coefficient > 0 ? Model.RowUpper : Model.RowLower)[row] / coefficient);
            }
        }

        return most;
    }

    private (int Block, int Subblock) Place(int row)
    {
        ReadOnlySpan<int> columns = Model.Rows.Indices(row);
        int block = columns.IsEmpty ? -1 : Structure.Block[columns[0]];
        int subblock = -1;
        bool spansSubblocks = false;
        foreach (int column in columns)
        {
            if (Structure.Block[column] != block)
            {
                return (-1, -1);
            }

            if (SubblockOf(column) is >= 0 and int own)
            {
                spansSubblocks |= subblock >= 0 && own != subblock;
                subblock = own;
            }
        }

        return (block, spansSubblocks ? -1 : subblock);
    }

    private int FindDemandRow(int subblock)
    {
        int amounts = 0;
        foreach (int column in subblockColumns[subblock])
        {
            amounts += Structure.Role[column] == Role.Amount ? 1 : 0;
        }

        foreach (int row in subblockRows[subblock])
        {
            ReadOnlySpan<int> columns = Model.Rows.Indices(row);
            int unitAmounts = 0;
            for (int i = 0; i < columns.Length; i++)
            {
                unitAmounts += Structure.Role[columns[i]] == Role.Amount && Model.Rows.Values(row)[i] == 1 ? 1 : 0;
            }

            if (amounts > 0 && unitAmounts == amounts && Demand.IsAskedBy(Model, Structure, row))
            {
                return row;
            }
        }

        return -1;
    }

    private Placement[] FindPlacements(int subblock)
    {
        Dictionary<int, int> switches = [];
        List<int> amounts = [];
        foreach (int column in subblockColumns[subblock])
        {
            if (Structure.Role[column] == Role.Switch)
            {
                switches[Structure.Alternative[column]] = column;
            }
            else
            {
                amounts.Add(column);
            }
        }

        var found = new Placement[amounts.Count];
        for (int i = 0; i < found.Length; i++)
        {
            found[i] = new Placement(
                amounts[i],
                switches.TryGetValue(Structure.Alternative[amounts[i]], out int own) ? own : -1
            );
        }

        return found;
    }
}
