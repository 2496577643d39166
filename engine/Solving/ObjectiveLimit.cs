namespace Trap.Engine;

/// <summary>The worst value that an objective may take, such as a budget. It becomes a row of the model.</summary>
internal sealed record ObjectiveLimit(string Objective, double Value)
{
    /// <summary>The model with a row for each limit.</summary>
    public static LinearModel Impose(LinearModel model, IReadOnlyList<ObjectiveLimit> limits)
    {
        var rows = new RowBuffer();
        foreach (ObjectiveLimit limit in limits)
        {
            Objective objective = limit.In(model);
            foreach ((int column, double coefficient) in objective.Columns.Zip(objective.Coefficients))
            {
                rows.Add(column, coefficient);
            }

            double side = Rounding.Remainder(limit.Value, objective.Constant);
            bool isMinimised = objective.Sense == Sense.Minimise;
            rows.EndRow(isMinimised ? double.NegativeInfinity : side, isMinimised ? side : double.PositiveInfinity);
        }

        return limits.Count == 0 ? model : Restriction.WithRows(model, "limit", rows, row => [limits[row].Objective]);
    }

    /// <summary>The note by which a result tells of it.</summary>
    public string Sentence(LinearModel model) =>
        $"Only solutions with {Objective} at {(In(model).Sense == Sense.Minimise ? "most" : "least")} "
        + $"{Numbers.Show(Value)} count as feasible here.";

    private Objective In(LinearModel model) => model.Objectives[model.PlaceOfObjective(Objective)];
}
