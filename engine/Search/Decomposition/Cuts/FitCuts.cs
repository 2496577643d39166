namespace Trap.Engine;

/// <summary>
/// Logic cuts from single tasks. A task must fit in whole pieces on as many options as it may use. So its part's
/// measure is at least the <see cref="MeasureFloor"/> of some options, unless another is opened that would give the
/// task more room.
/// </summary>
internal static class FitCuts
{
    // An option counts as open from this gate on.
    private const double MostlyOpen = 0.5;

    /// <summary>
    /// The cuts for the tasks that do not fit at a point's measure, on the options that are mostly open.
    /// </summary>
    public static IEnumerable<MasterRow> At(WorkModel model, DecisionPoint point)
    {
        LinearModel bounds = model.Decisions.Model;
        foreach (WorkPart part in model.Parts.Where(MeasureFloor.Applies))
        {
            int measure = part.Measures[0];
            double given = Math.Max(point[measure], bounds.Lower[measure]);
            bool IsOpen(int option) => point.Gate(part, option) >= MostlyOpen;
            var floor = new MeasureFloor(part, IsOpen);
            foreach (int task in Enumerable.Range(0, part.Tasks.Length).Where(task => !floor.Fits(task, given)))
            {
                double least = floor.HighestUnfit(task, given, bounds.Upper[measure]);
                double rise = least - bounds.Lower[measure];
                Dictionary<int, double> terms = new() { [measure] = -1 };
                double limit = -least;
                foreach (int option in floor.Roomier(task, least).Select(own => part.FirstOption + own))
                {
                    limit += rise * model.Gates.Constants[option];
                    model.Gates.AddTo(option, -rise, terms);
                }

                yield return LinearRow.Of(terms, limit);
            }
        }
    }
}
