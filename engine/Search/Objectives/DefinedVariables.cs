namespace Trap.Engine;

/// <summary>
/// Continuous variables that equalities fix once the integer ones are chosen, as in "cost = 3x + 5y".
/// An objective made of them moves in steps, like one that is written out.
/// </summary>
internal static class DefinedVariables
{
    /// <summary>
    /// Each objective in integer variables alone, with the constant that this adds; where that fails, the objective
    /// itself.
    /// </summary>
    public static Objective[] Eliminate(LinearModel model)
    {
        // A master may lack the defining rows, so a model with structure is taken as declared.
        bool IsMixed(Objective objective) =>
            model.Structure is null && Array.Exists(objective.Columns, column => !model.IsInteger[column]);
        List<(int Column, int Row)> definitions = model.Objectives.Any(IsMixed) ? Definitions(model) : [];
        return
        [
            .. model.Objectives.Select(objective =>
                IsMixed(objective) ? Substitute(model, objective, definitions) : objective
            ),
        ];
    }

    /// <summary>Each variable with its row, which holds only integer variables and earlier ones besides.</summary>
    private static List<(int Column, int Row)> Definitions(LinearModel model)
    {
        bool[] isKnown = [.. model.IsInteger];
        var unknowns = new int[model.RowCount];
        for (int row = 0; row < model.RowCount; row++)
        {
            foreach (int column in model.RowLower[row] == model.RowUpper[row] ? model.Rows.Indices(row) : [])
            {
                unknowns[row] += isKnown[column] ? 0 : 1;
            }
        }

        List<(int Column, int Row)> definitions = [];
        var ready = new Queue<int>(Enumerable.Range(0, model.RowCount).Where(row => unknowns[row] == 1));
        while (ready.TryDequeue(out int row))
        {
            foreach (int column in model.Rows.Indices(row).ToArray().Where(column => !isKnown[column]))
            {
                isKnown[column] = true;
                definitions.Add((column, row));
                foreach (int other in model.Columns.Indices(column))
                {
                    if (--unknowns[other] == 1)
                    {
                        ready.Enqueue(other);
                    }
                }
            }
        }

        return definitions;
    }

    private static Objective Substitute(LinearModel model, Objective objective, List<(int Column, int Row)> definitions)
    {
        var dense = new double[model.VariableCount];
        for (int term = 0; term < objective.Columns.Length; term++)
        {
            dense[objective.Columns[term]] = objective.Coefficients[term];
        }

        double constant = 0;
        foreach ((int defined, int row) in Enumerable.Reverse(definitions))
        {
            ReadOnlySpan<int> terms = model.Rows.Indices(row);
            ReadOnlySpan<double> weights = model.Rows.Values(row);
            double factor = dense[defined] / weights[terms.IndexOf(defined)];
            constant += factor * model.RowUpper[row];
            for (int i = 0; i < terms.Length; i++)
            {
                dense[terms[i]] -= factor * weights[i];
            }

            dense[defined] = 0;
        }

        (int[] columns, double[] coefficients) = Assignment.FromDense(dense);
        return Array.TrueForAll(columns, column => model.IsInteger[column])
            ? new Objective(objective.Name, objective.Sense, objective.IsScenario, constant, columns, coefficients)
            : objective;
    }
}
