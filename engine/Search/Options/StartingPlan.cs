namespace Trap.Engine;

/// <summary>A plan that the user wants the search to start from.</summary>
/// <param name="Name">By which a note knows it.</param>
/// <param name="Values">By this model's variable numbers.</param>
/// <param name="IsWhole">Whether it gives the work too, and not just the decisions.</param>
internal sealed record StartingPlan(string Name, Assignment Values, bool IsWhole)
{
    /// <summary>
    /// A solution of any model. Variables are matched by name, and one that this model lacks is dropped.
    /// </summary>
    public static IEnumerable<StartingPlan> Of(IEnumerable<Solution> solutions, LinearModel model)
    {
        Dictionary<string, Family> families = model
            .VariableFamilies.DistinctBy(own => own.Name)
            .ToDictionary(own => own.Name);
        Dictionary<Family, Dictionary<string, int>> columnsIn = [];
        int Match(LinearModel from, int column)
        {
            Family old = Family.Holding(from.VariableFamilies, column);
            if (!families.TryGetValue(old.Name, out Family? family))
            {
                return -1;
            }

            // Mostly the family is as it was, which spares naming all its members.
            (string name, int place) = (old.NameOf(column), column - old.Start);
            if (place < family.Count && family.NameOf(family.Start + place) == name)
            {
                return family.Start + place;
            }

            columnsIn[family] = columnsIn.GetValueOrDefault(family)
                ?? Enumerable.Range(family.Start, family.Count).DistinctBy(family.NameOf).ToDictionary(family.NameOf);
            return columnsIn[family].GetValueOrDefault(name, -1);
        }

        foreach (Solution solution in solutions)
        {
            (int Column, double Value)[] terms =
            [
                .. solution
                    .Assignment.Columns.Zip(solution.Assignment.Values, (column, value) =>
                        (Match(solution.Model, column), value)
                    )
                    .Where(term => term.Item1 >= 0)
                    .DistinctBy(term => term.Item1)
                    .Order(),
            ];
            yield return new StartingPlan(
                solution.Id,
                new([.. terms.Select(term => term.Column)], [.. terms.Select(term => term.Value)]),
                IsWhole: true
            );
        }
    }
}
