namespace Trap.Engine;

/// <summary>
/// Tells the work in a model from its decisions. Each <see cref="Demand"/> is a task. Its amounts and their switches
/// are work, whether or not the model declared them so.
/// </summary>
internal sealed class TaskColumns
{
    private readonly LinearModel model;
    private readonly Structure structure;
    private readonly bool isRelaxation;

    /// <param name="model">The model in its <see cref="NormalForm"/>.</param>
    /// <param name="structure">Its indices.</param>
    /// <param name="isRelaxation">
    /// What becomes of pieces that one demand borrows from another, as by being late. A relaxation forgets the debt,
    /// which keeps its bounds true. Otherwise nothing is borrowed, which makes for better plans.
    /// </param>
    public TaskColumns(LinearModel model, Structure structure, bool isRelaxation)
    {
        (this.model, this.structure, this.isRelaxation) = (model, structure, isRelaxation);
        (TaskOf, Partner) = (new int[model.VariableCount], new int[model.VariableCount]);
        Array.Fill(TaskOf, -1);
        Array.Fill(Partner, -1);
        foreach (Demand demand in model.RowsExcludingZero.Select(Read).OfType<Demand>())
        {
            Array.ForEach(demand.Amounts, amount => TaskOf[amount.Column] = Demands.Count);
            Demands.Add(demand);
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
    public List<Demand> Demands { get; } = [];

    /// <summary>Whether any demand can borrow, so that a relaxation's plans are not those of the model.</summary>
    public bool HasBorrowing { get; private set; }

    /// <summary>The task of an amount or of its switch, else -1.</summary>
    public int[] TaskOf { get; }

    public bool[] IsAmount { get; }

    /// <summary>An amount's switch and a switch's amount, else -1.</summary>
    public int[] Partner { get; }

    /// <summary>Declared work that no task needs is work too. The parts leave it at 0.</summary>
    public bool IsWork(int column) => TaskOf[column] >= 0 || structure.Role[column] != Role.Decision;

    public bool IsBinary(int column) => model.IsInteger[column] && model.Lower[column] == 0 && model.Upper[column] == 1;

    /// <summary>A further term of the block's own, such as pieces bought outside, counts as one more amount.</summary>
    private Demand? Read(int row)
    {
        if (!Demand.IsAskedBy(model, structure, row))
        {
            return null;
        }

        int[] columns = model.Rows.Indices(row).ToArray();
        int block = structure.Block[Array.Find(columns, IsOnAlternative)];
        (double pieces, bool mayExceed) = (model.RowLower[row], model.RowUpper[row] > model.RowLower[row]);
        bool borrows = false;
        List<(int, double)> amounts = [];
        foreach ((int column, double yield) in columns.Zip(model.Rows.Values(row).ToArray()))
        {
            bool isFree = yield > 0 && TaskOf[column] < 0 && model.Lower[column] == 0;
            bool isExtra = isFree && structure.Block[column] == block && !IsBinary(column);
            if (IsOnAlternative(column) && yield > 0 && !isFree)
            {
                return null;
            }

            bool isOwn = (isFree && IsOnAlternative(column)) || (isExtra && !ServesOtherDemand(column, row));
            if (isOwn || (isExtra && isRelaxation))
            {
                amounts.Add((column, yield));
            }
            else if (isRelaxation)
            {
                pieces -= yield * (yield > 0 ? model.Upper[column] : model.Lower[column]);
                mayExceed = true;
            }

            borrows |= !isOwn;
        }

        HasBorrowing |= borrows;
        return pieces > 0 ? new Demand(row, [.. amounts], pieces, mayExceed) : null;
    }

    private bool IsOnAlternative(int column) => Demand.IsOnAlternative(model, structure, column);

    private bool ServesOtherDemand(int column, int row) =>
        Array.Exists(model.Columns.Indices(column).ToArray(), other =>
            other != row && Demand.IsAskedBy(model, structure, other)
        );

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
