namespace Trap.Engine;

/// <summary>
/// Tells the work in a model from its decisions. A task is a row like (2a), which shares one block's demand in one
/// period among alternatives. Its amounts and their switches are work, whether or not the model declared them so.
/// </summary>
internal sealed class TaskColumns
{
    private readonly LinearModel model;
    private readonly Structure structure;

    public TaskColumns(LinearModel model, Structure structure)
    {
        (this.model, this.structure) = (model, structure);
        (TaskOf, Partner) = (new int[model.VariableCount], new int[model.VariableCount]);
        Array.Fill(TaskOf, -1);
        Array.Fill(Partner, -1);
        foreach (int row in model.RowsExcludingZero.Where(IsDemandRow))
        {
            foreach (int amount in model.Rows.Indices(row))
            {
                TaskOf[amount] = DemandRows.Count;
            }

            DemandRows.Add(row);
        }

        IsAmount = Array.ConvertAll(TaskOf, task => task >= 0);
        for (int row = 0; row < model.RowCount; row++)
        {
            if (model.Rows.Indices(row).Length == 2)
            {
                PairIfLink(row);
            }
        }
    }

    /// <summary>One for each task.</summary>
    public List<int> DemandRows { get; } = [];

    /// <summary>The task of an amount or of its switch, else -1.</summary>
    public int[] TaskOf { get; }

    public bool[] IsAmount { get; }

    /// <summary>An amount's switch and a switch's amount, else -1.</summary>
    public int[] Partner { get; }

    /// <summary>Whether there are tasks, and every declared amount belongs to one.</summary>
    public bool CoversAllAmounts =>
        DemandRows.Count > 0 && !structure.Role.Where((role, column) => role == Role.Amount && !IsAmount[column]).Any();

    /// <summary>A declared switch that no amount needs is work too. Plans leave it at 0.</summary>
    public bool IsWork(int column) => TaskOf[column] >= 0 || structure.Role[column] == Role.Switch;

    public bool IsBinary(int column) => model.IsInteger[column] && model.Lower[column] == 0 && model.Upper[column] == 1;

    /// <summary>A further term, such as pieces bought outside, counts as one more amount.</summary>
    private bool IsDemandRow(int row)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        double demand = model.RowLower[row];
        if (!(demand > 0) || columns.IsEmpty || model.Rows.Values(row).ContainsAnyExcept(1.0))
        {
            return false;
        }

        (int block, int period) = (structure.Block[columns[0]], structure.Period[columns[0]]);
        bool hasAlternative = false;
        foreach (int column in columns)
        {
            bool canBeAmount = structure.Role[column] == Role.Amount || (!IsWork(column) && !IsBinary(column));
            bool isInPlace = structure.Block[column] == block && structure.Period[column] == period;
            if (!canBeAmount || !isInPlace || TaskOf[column] >= 0 || model.Lower[column] != 0)
            {
                return false;
            }

            hasAlternative |= structure.Alternative[column] >= 0;
        }

        return block >= 0 && period >= 0 && hasAlternative;
    }

    /// <summary>
    /// A link is a row like (2b): an amount is at most a multiple of a binary variable with its indices.
    /// </summary>
    private void PairIfLink(int row)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        int place = IsAmount[columns[0]] ? 0 : 1;
        (int amount, int other) = (columns[place], columns[1 - place]);
        double coefficient = model.Rows.Values(row)[place];
        bool limitsAmount = (coefficient > 0 ? model.RowUpper[row] : model.RowLower[row]) == 0;
        bool areFree = Partner[amount] < 0 && TaskOf[other] < 0;
        if (IsAmount[amount] && limitsAmount && areFree && CanSwitch(other, amount))
        {
            (Partner[amount], Partner[other], TaskOf[other]) = (other, amount, TaskOf[amount]);
        }
    }

    private bool CanSwitch(int column, int amount)
    {
        bool hasSameIndices =
            structure.Block[column] == structure.Block[amount]
            && structure.Alternative[column] == structure.Alternative[amount]
            && structure.Period[column] == structure.Period[amount];
        if (!hasSameIndices || !IsBinary(column))
        {
            return false;
        }

        // Undeclared switches are known by being as many as their amounts, which qualifications are not.
        int FamilySize(int member) => Family.Holding(model.VariableFamilies, member).Count;
        return structure.Role[amount] == Role.Amount
            ? structure.Role[column] == Role.Switch
            : structure.Role[column] == Role.Decision && FamilySize(column) == FamilySize(amount);
    }
}
