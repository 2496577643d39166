namespace Trap.Engine;

/// <summary>Chooses what the parts minimise for one scenario.</summary>
internal static class PartGoals
{
    // Where the parts trade their measures against costs: what all the work is worth in the certain objective.
    private static readonly double[] Slopes = [0.03, 3000, 10];

    /// <summary>One goal for each walk of the heuristic, and the one under which cuts are made.</summary>
    public static (PartGoal[] Walks, PartGoal Cuts) For(WorkModel model, int certain, int scenario)
    {
        double[] Weights(double ofCertain, double ofScenario) =>
            [
                .. model.Decisions.Costs.Select(
                    (_, objective) =>
                        objective == certain ? ofCertain
                        : objective == scenario ? ofScenario
                        : 0
                ),
            ];

        if (model.IsMinimax)
        {
            var only = new PartGoal(Weights(1, 0), IsAboveFloor: false);
            return ([only], only);
        }

        double work = model
            .Parts.SelectMany(part => part.Costs)
            .Where(cost => cost.Objective == scenario)
            .Sum(cost => cost.Scale);
        double size =
            work > 0
                ? work
                : model.Decisions.Costs[scenario].Select(Math.Abs).Append(double.Epsilon).Max() * model.Parts.Count;
        PartGoal GoalAt(double slope)
        {
            double sum = 1 + (slope / model.Parts.Count);
            return new PartGoal(Weights(1 / sum, slope / size / sum), IsAboveFloor: false);
        }

        return (Array.ConvertAll(Slopes, GoalAt), GoalAt(Slopes[^1]) with { IsAboveFloor = true });
    }
}
