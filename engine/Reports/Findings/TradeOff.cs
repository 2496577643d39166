namespace Trap.Engine;

/// <summary>Two objectives against each other. In a factory they are the overload and a cost.</summary>
internal sealed record TradeOff(ReportedObjective Overload, ReportedObjective Cost)
{
    /// <summary>The solutions that no other beats in these two, from the cheapest to the calmest.</summary>
    public List<Solution> Staircase(IEnumerable<Solution> solutions)
    {
        List<Solution> steps = [];
        foreach (Solution solution in solutions.OrderBy(Cost.Loss).ThenBy(Overload.Loss))
        {
            if (steps.Count == 0 || Overload.Loss(solution) < Overload.Loss(steps[^1]) - ReportedObjective.Dust)
            {
                steps.Add(solution);
            }
        }

        return steps;
    }

    /// <summary>
    /// The step that lies furthest below the straight line between the two ends; the calmest of equals.
    /// </summary>
    public Solution Knee(IReadOnlyList<Solution> staircase)
    {
        (Solution cheapest, Solution calmest) = (staircase[0], staircase[^1]);
        double Lead(Solution step) =>
            Progress(Overload, step) - Progress(Cost, step) is var lead && double.IsFinite(lead) ? lead : 0;
        double Progress(ReportedObjective objective, Solution step) =>
            (objective.Of(step) - objective.Of(cheapest)) / (objective.Of(calmest) - objective.Of(cheapest));
        double greatest = staircase.Max(Lead);
        return staircase.Last(step => Lead(step) >= greatest - ReportedObjective.Dust);
    }
}
