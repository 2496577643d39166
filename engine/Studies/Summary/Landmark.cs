namespace Trap.Engine;

/// <summary>A figure that sums up a front, so that cases can be compared: the value of an objective at one of its two ends.</summary>
/// <param name="Name">Such as "best excess" or "nominal at best excess".</param>
/// <param name="IsOfFirst">Whether it is a value of the first objective, which in a factory is the overload.</param>
/// <param name="Value">In the objective's own sense.</param>
internal sealed record Landmark(string Name, bool IsOfFirst, double Value)
{
    public static Landmark[] Of(StudyCase found)
    {
        if (found.Solutions.Count == 0)
        {
            return [];
        }

        double Best(IEnumerable<CaseSolution> among, int i) =>
            found.Signs[i] * among.Min(solution => found.Signs[i] * solution.Values[i]);

        IEnumerable<Landmark> End(int lead, IEnumerable<int> others)
        {
            double best = Best(found.Solutions, lead);
            CaseSolution[] tied =
            [
                .. found.Solutions.Where(solution => Math.Abs(solution.Values[lead] - best) < Criterion.Tolerance),
            ];
            return others
                .Select(i => new Landmark(
                    $"{found.Objectives[i]} at best {found.Objectives[lead]}",
                    i == 0,
                    Best(tied, i)
                ))
                .Prepend(new Landmark($"best {found.Objectives[lead]}", lead == 0, best));
        }

        return
        [
            .. End(0, Enumerable.Range(1, found.Objectives.Count - 1)),
            .. found.CostObjective is int cost ? End(cost, [0]) : [],
        ];
    }
}
