namespace Trap.Engine;

/// <summary>Takes the slack out of a plan: qualifications that it does not use, and excess that it does not have.</summary>
internal sealed class Trimmer
{
    private readonly LinearModel model;
    private readonly bool[] isRewarded;

    // The continuous variables that only cost, such as n.
    private readonly int[] measures;

    public Trimmer(LinearModel model)
    {
        this.model = model;
        isRewarded = new bool[model.VariableCount];
        SortedSet<int> priced = [];
        foreach (Objective objective in model.Objectives)
        {
            for (int term = 0; term < objective.Columns.Length; term++)
            {
                int column = objective.Columns[term];
                isRewarded[column] |= objective.Sign * objective.Coefficients[term] < 0;
                if (!model.IsInteger[column])
                {
                    priced.Add(column);
                }
            }
        }

        measures = [.. priced.Where(column => !isRewarded[column])];
    }

    public IReadOnlyList<int> Measures => measures;

    /// <summary>Lowers what can be lowered, and sets each measure to exactly what the rows demand of it.</summary>
    public void Trim(PlanState state)
    {
        if (model.Structure is { } structure)
        {
            int[] inUse =
            [
                .. state
                    .ToAssignment()
                    .Columns.Where(column =>
                        model.IsInteger[column] && structure.Role[column] != Role.Amount && !isRewarded[column]
                    ),
            ];
            for (bool changed = true; changed; )
            {
                changed = false;
                foreach (int column in inUse)
                {
                    double least = Math.Ceiling(Least(state, column) - 1e-9) + 0.0;
                    if (least < state[column] && double.IsFinite(least))
                    {
                        state.Set(column, least);
                        changed = true;
                    }
                }
            }
        }

        foreach (int column in measures)
        {
            if (Least(state, column) is var least && double.IsFinite(least))
            {
                state.Set(
                    column,
                    Math.Abs(least - model.Lower[column]) < 1e-12
                        ? model.Lower[column]
                        : Math.Min(least, model.Upper[column])
                );
            }
        }
    }

    /// <summary>The least value that the rows allow a variable while the others stay.</summary>
    public double Least(PlanState state, int column)
    {
        ReadOnlySpan<int> rows = model.Columns.Indices(column);
        ReadOnlySpan<double> coefficients = model.Columns.Values(column);
        double least = model.Lower[column];
        for (int i = 0; i < rows.Length; i++)
        {
            double side = coefficients[i] > 0 ? model.RowLower[rows[i]] : model.RowUpper[rows[i]];
            least = Math.Max(least, state[column] + ((side - state.Activity(rows[i])) / coefficients[i]));
        }

        return least;
    }
}
