using System.Collections.Concurrent;

namespace Trap.Engine;

/// <summary>One way to do a cell's work: its amount variable, and its switch or -1.</summary>
internal readonly record struct Option(int Amount, int Switch);

/// <summary>
/// A model sorted by its <see cref="Structure"/>. A cell is a block's work in one period. A row belongs
/// to a cell, or else to a block, or is shared; in TRAP (2a)-(2c) and (2e) are cell rows, (2d) and (2f) shared.
/// </summary>
internal sealed class Layout
{
    private readonly int[] blockOfRow;
    private readonly int[] cellOfRow;
    private readonly Groups cellRows;
    private readonly Groups blockRows;
    private readonly Groups cellColumns;
    private readonly Groups blockDecisions;
    private readonly Option[]?[] options;
    private readonly int[] demandRows;
    private readonly int[] familyEnds;
    private readonly ConcurrentDictionary<int, Capacity?> capacities = [];

    public Layout(LinearModel model, Structure structure)
    {
        (Model, Structure) = (model, structure);
        Task transposing = Task.Run(() => model.Columns);
        BlockCount = structure.Block.Length == 0 ? 0 : structure.Block.Max() + 1;
        PeriodCount = structure.Period.Length == 0 ? 0 : structure.Period.Max() + 1;
        (blockOfRow, cellOfRow) = (new int[model.RowCount], new int[model.RowCount]);
        var ownRows = new int[model.RowCount];
        for (int row = 0; row < model.RowCount; row++)
        {
            (blockOfRow[row], cellOfRow[row]) = Place(row);
            ownRows[row] = cellOfRow[row] < 0 ? blockOfRow[row] : -1;
        }

        (var cellOfColumn, var ownDecisions) = (new int[model.VariableCount], new int[model.VariableCount]);
        for (int column = 0; column < cellOfColumn.Length; column++)
        {
            cellOfColumn[column] = CellOf(column);
            ownDecisions[column] = cellOfColumn[column] < 0 ? structure.Block[column] : -1;
        }

        cellRows = new Groups(CellCount, cellOfRow);
        blockRows = new Groups(BlockCount, ownRows);
        cellColumns = new Groups(CellCount, cellOfColumn);
        blockDecisions = new Groups(BlockCount, ownDecisions);
        familyEnds = [.. model.VariableFamilies.Select(family => family.Start + family.Count)];
        options = new Option[]?[CellCount];
        demandRows = [.. Enumerable.Range(0, CellCount).Select(FindDemandRow)];
        Costs = [.. model.Objectives.Select(objective => objective.ToDense(model.VariableCount))];
        transposing.Wait();
    }

    public LinearModel Model { get; }

    public Structure Structure { get; }

    public int BlockCount { get; }

    public int PeriodCount { get; }

    public int CellCount => BlockCount * PeriodCount;

    /// <summary>By objective and variable, in the minimised sense.</summary>
    public double[][] Costs { get; }

    /// <summary>The cell of an amount or a switch; -1 for a decision.</summary>
    public int CellOf(int column) =>
        Structure.Role[column] == Role.Decision
            ? -1
            : (Structure.Block[column] * PeriodCount) + Structure.Period[column];

    public int BlockOfCell(int cell) => cell / PeriodCount;

    public int BlockOfRow(int row) => blockOfRow[row];

    public int CellOfRow(int row) => cellOfRow[row];

    public bool IsShared(int row) => blockOfRow[row] < 0;

    public ReadOnlySpan<int> RowsOfCell(int cell) => cellRows[cell];

    /// <summary>The block's rows that belong to none of its cells.</summary>
    public ReadOnlySpan<int> RowsOfBlock(int block) => blockRows[block];

    public ReadOnlySpan<int> ColumnsOfCell(int cell) => cellColumns[cell];

    public ReadOnlySpan<int> DecisionsOf(int block) => blockDecisions[block];

    /// <summary>The row that asks for the cell's work, with every amount in it once; -1 where there is none.</summary>
    public int DemandRow(int cell) => demandRows[cell];

    public bool IsDemandRow(int row) => cellOfRow[row] >= 0 && demandRows[cellOfRow[row]] == row;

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

    public Option[] OptionsOf(int cell) => options[cell] ??= FindOptions(cell);

    public Capacity? CapacityOf(int row) =>
        capacities.GetOrAdd(row, static (own, layout) => Capacity.Of(layout, own), this);

    /// <summary>Whether lowering a variable with this coefficient could break the row.</summary>
    public bool Rewards(int row, double coefficient) =>
        double.IsFinite(coefficient > 0 ? Model.RowLower[row] : Model.RowUpper[row]);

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

    public string FamilyOfRow(int row) => Family.Holding(Model.RowFamilies, row).Name;

    private (int Block, int Cell) Place(int row)
    {
        ReadOnlySpan<int> columns = Model.Rows.Indices(row);
        int block = columns.IsEmpty ? -1 : Structure.Block[columns[0]];
        int cell = -1;
        bool spansCells = false;
        foreach (int column in columns)
        {
            if (Structure.Block[column] != block)
            {
                return (-1, -1);
            }

            if (CellOf(column) is >= 0 and int own)
            {
                spansCells |= cell >= 0 && own != cell;
                cell = own;
            }
        }

        return (block, spansCells ? -1 : cell);
    }

    private int FindDemandRow(int cell)
    {
        int amounts = 0;
        foreach (int column in cellColumns[cell])
        {
            amounts += Structure.Role[column] == Role.Amount ? 1 : 0;
        }

        foreach (int row in cellRows[cell])
        {
            ReadOnlySpan<int> columns = Model.Rows.Indices(row);
            if (double.IsFinite(Model.RowLower[row]) && amounts > 0 && columns.Length >= amounts)
            {
                int unitAmounts = 0,
                    switches = 0;
                for (int i = 0; i < columns.Length; i++)
                {
                    unitAmounts += Structure.Role[columns[i]] == Role.Amount && Model.Rows.Values(row)[i] == 1 ? 1 : 0;
                    switches += Structure.Role[columns[i]] == Role.Switch ? 1 : 0;
                }

                if (unitAmounts == amounts && switches == 0)
                {
                    return row;
                }
            }
        }

        return -1;
    }

    private Option[] FindOptions(int cell)
    {
        Dictionary<int, int> switches = [];
        List<int> amounts = [];
        foreach (int column in cellColumns[cell])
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

        var found = new Option[amounts.Count];
        for (int i = 0; i < found.Length; i++)
        {
            found[i] = new Option(
                amounts[i],
                switches.TryGetValue(Structure.Alternative[amounts[i]], out int own) ? own : -1
            );
        }

        return found;
    }
}
