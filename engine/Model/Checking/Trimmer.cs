namespace Trap.Engine;

/// <summary>
/// Takes the slack out of a plan: qualifications that it does not use, and excess that it does not have.
/// </summary>
internal sealed class Trimmer
{
    private readonly LinearModel model;
    private readonly bool[] isRewarded;

    // The continuous variables that only cost, such as n. Those that cost by way of another one come first.
    private readonly int[] measures;

    // Those that only gain, such as a profit that a row keeps below its sum.
    private readonly int[] gains;

    public Trimmer(LinearModel model)
    {
        this.model = model;
        isRewarded = new bool[model.VariableCount];
        var isCharged = new bool[model.VariableCount];
        SortedSet<int> priced = [];
        foreach (Objective objective in model.Objectives)
        {
            for (int term = 0; term < objective.Columns.Length; term++)
            {
                int column = objective.Columns[term];
                isRewarded[column] |= objective.Sign * objective.Coefficients[term] < 0;
                isCharged[column] |= objective.Sign * objective.Coefficients[term] > 0;
                if (!model.IsInteger[column])
                {
                    priced.Add(column);
                }
            }
        }

        int[] direct = [.. priced.Where(column => !isRewarded[column])];
        measures = [.. direct.SelectMany(HeldBelow).Where(column => !priced.Contains(column)).Distinct(), .. direct];
        gains = [.. priced.Where(column => isRewarded[column] && !isCharged[column])];
    }

    public IReadOnlyList<int> Measures => measures;

    /// <summary>
    /// Lowers what can be lowered, and sets each continuous variable of an objective to exactly what the rows allow it,
    /// so that no value shows the solver's tolerance.
    /// </summary>
    public void Trim(PlanState state)
    {
        if (model.Structure is { } structure)
        {
            LowerDecisions(state, structure);
        }

        foreach (int column in measures)
        {
            SetWithinBounds(state, column, state.LeastOf(column), model.Lower[column]);
        }

        foreach (int column in gains)
        {
            SetWithinBounds(state, column, state.MostOf(column), model.Upper[column]);
        }
    }

    /// <summary>The continuous variables that push a measure up, as each n does the greatest of their sums.</summary>
    private List<int> HeldBelow(int measure)
    {
        List<int> found = [];
        foreach (int row in model.Columns.Indices(measure))
        {
            ReadOnlySpan<int> columns = model.Rows.Indices(row);
            for (int i = 0; i < columns.Length; i++)
            {
                double side = model.Rows.Values(row)[i] > 0 ? model.RowLower[row] : model.RowUpper[row];
                if (!model.IsInteger[columns[i]] && double.IsInfinity(side) && HasNoBlock(columns[i]))
                {
                    found.Add(columns[i]);
                }
            }
        }

        return found;
    }

    /// <summary>Amounts of work stay as they are, even where they are continuous.</summary>
    private bool HasNoBlock(int column) => model.Structure is { } structure && structure.Block[column] < 0;

    /// <summary>A value that misses its best bound by rounding alone becomes that bound.</summary>
    private void SetWithinBounds(PlanState state, int column, double value, double bestBound)
    {
        if (double.IsFinite(value))
        {
            bool isAtBound = Math.Abs(value - bestBound) < Rounding.OfSum;
            state.Set(
                column,
                isAtBound ? bestBound : Math.Max(model.Lower[column], Math.Min(value, model.Upper[column]))
            );
        }
    }

    /// <summary>Lowering one, such as a switch, can free another, so they are tried until none moves.</summary>
    private void LowerDecisions(PlanState state, Structure structure)
    {
        bool MayFall(int column) =>
            model.IsInteger[column] && structure.Role[column] != Role.Amount && !isRewarded[column];

        int[] inUse = Array.FindAll(state.ToAssignment().Columns, MayFall);
        bool hasMoved = true;
        while (hasMoved)
        {
            hasMoved = false;
            foreach (int column in inUse)
            {
                double least = Rounding.Ceiling(state.LeastOf(column));
                if (least < state[column] && double.IsFinite(least))
                {
                    state.Set(column, least);
                    hasMoved = true;
                }
            }
        }
    }
}
