namespace Trap.Engine;

/// <summary>What was read from a model's file, for its author to hold against what was meant.</summary>
internal static class ModelSummary
{
    public static IEnumerable<string> Lines(LinearModel model)
    {
        int[] columns = [.. Enumerable.Range(0, model.VariableCount)];
        int whole = columns.Count(i => model.IsInteger[i]);
        int binary = columns.Count(i => model.IsInteger[i] && model.Lower[i] == 0 && model.Upper[i] == 1);
        int equalities = Enumerable.Range(0, model.RowCount).Count(row => model.RowLower[row] == model.RowUpper[row]);
        yield return $"Variables: {columns.Length} (binary: {binary}, other integer: {whole - binary}, "
            + $"continuous: {columns.Length - whole})";
        yield return $"Rows: {model.RowCount} (equalities: {equalities}, coefficients: {model.NonzeroCount})";

        var space = new ObjectiveSpace(model, resolution: null);
        foreach ((Objective objective, Criterion criterion) in model.Objectives.Zip(space.Criteria))
        {
            string kind = objective.IsScenario ? "Scenario" : "Objective";
            string sense = objective.Sense == Sense.Minimise ? "minimised" : "maximised";
            string step = criterion.IsDiscrete ? $"in steps of {Numbers.Show(criterion.Step)}" : "without a step";
            yield return $"{kind} \"{objective.Name}\": {sense}, {step}";
        }

        foreach (int column in columns.Where(i => model.Lower[i] > model.Upper[i]).Take(1))
        {
            yield return $"The bounds of {model.VariableName(column)} leave it no value, so the model has no solution.";
        }
    }
}
