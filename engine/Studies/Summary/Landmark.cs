namespace Trap.Engine;

/// <summary>
/// A figure by which cases are compared: the value of an objective in the plan at one end of a front.
/// </summary>
/// <param name="Name">Such as "best excess" or "nominal at best excess".</param>
/// <param name="Label">The same in the report's words, such as "nominal cost of the calmest plan".</param>
/// <param name="IsOfFirst">Whether it is a value of the first objective, which in a factory is the overload.</param>
/// <param name="Value">In the objective's own sense.</param>
internal sealed record Landmark(string Name, string Label, bool IsOfFirst, double Value)
{
    public static Landmark[] Of(StudyCase found)
    {
        if (found.Solutions.Count == 0)
        {
            return [];
        }

        IEnumerable<Landmark> End(int lead, IEnumerable<int> others)
        {
            IReadOnlyList<double> values = Best(found, lead).Values;
            string best = $"best {found.Objectives[lead]}";
            string plan = lead == 0 ? "calmest" : "cheapest";
            string Label(int i) =>
                !CaseWords.IsFactory(found) ? Name(i)
                : i == lead ? $"least {CaseWords.Objective(found, i)}"
                : $"{CaseWords.Objective(found, i)} of the {plan} plan";
            string Name(int i) => i == lead ? best : $"{found.Objectives[i]} at {best}";
            return others.Prepend(lead).Select(i => new Landmark(Name(i), Label(i), i == 0, values[i]));
        }

        return
        [
            .. End(0, Enumerable.Range(1, found.Objectives.Count - 1)),
            .. found.CostObjective is int cost ? End(cost, [0]) : [],
        ];
    }

    /// <summary>The one solution that is best in an objective. The others break ties, in their order.</summary>
    public static CaseSolution Best(StudyCase found, int lead)
    {
        IReadOnlyList<CaseSolution> tied = found.Solutions;
        foreach (int objective in Enumerable.Range(0, found.Objectives.Count).Prepend(lead))
        {
            double Loss(CaseSolution solution) => found.Signs[objective] * solution.Values[objective];
            double least = tied.Min(Loss);
            tied = [.. tied.Where(solution => Loss(solution) < least + Criterion.Tolerance)];
        }

        return tied[0];
    }
}
