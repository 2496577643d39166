namespace Trap.Engine;

/// <summary>What a factory's variant pays for beside the qualifications, such as an extra shift.</summary>
internal static class Purchases
{
    private const int MostNamed = 6;

    /// <summary>Whether the scenarios count anything but qualifications.</summary>
    public static bool AreCounted(LinearModel model) =>
        model
            .Objectives.Where(objective => objective.IsScenario)
            .SelectMany(objective => objective.Columns)
            .Any(column => Family.Holding(model.VariableFamilies, column).Name != PlanVariables.Qualified);

    /// <summary>Names the variant's own variables that the nominal cost counts in a solution; null for none.</summary>
    public static string? Sentence(Run run, Solution solution)
    {
        LinearModel model = run.Result.Model;
        if (run.Factory is not { } factory || model.Objectives.FirstOrDefault(own => own.IsScenario) is not { } nominal)
        {
            return null;
        }

        // A cost that does not count the qualifications, such as a regret, is a measure and no bill.
        bool IsQualification(int column) =>
            Family.Holding(model.VariableFamilies, column).Name == PlanVariables.Qualified;
        if (factory.Routes.Any(route => route.Costs.Any(cost => cost > 0)) && !nominal.Columns.Any(IsQualification))
        {
            return null;
        }

        string[] bought =
        [
            .. from family in model.VariableFamilies
            where !PlanVariables.IsStandard(family, factory)
            from column in solution.Assignment.Columns
            where column >= family.Start && column < family.Start + family.Count && nominal.Columns.Contains(column)
            let name = model.VariableName(column)
            select solution[column] == 1 ? name : $"{ReportedObjective.Brief(solution[column])} × {name}",
        ];
        return bought.Length == 0 ? null : $"It also pays for {Phrases.List(bought, MostNamed)}.";
    }
}
