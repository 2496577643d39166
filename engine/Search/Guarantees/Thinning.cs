namespace Trap.Engine;

/// <summary>
/// Chooses the plans that an inexact result lists: those that its tolerance rests on, and a spread of others.
/// </summary>
internal sealed class Thinning(ObjectiveSpace space, Coverage coverage, bool keepsEnds)
{
    // A plan that a listed one answers for within this share of the unit tolerance is not worth a line.
    private const double ShareThatCounts = 0.2;

    // The spread ends at so many plans on a front.
    private const int MostInSpread = 40;

    private readonly HashSet<Point> listed = [];

    /// <param name="promised">The parts of the tolerance that must stay proven.</param>
    public HashSet<Point> Choose(double[] promised)
    {
        Array.ForEach(coverage.Fronts, front => listed.UnionWith(EndsOf(front)));
        foreach (Zones front in coverage.Fronts)
        {
            KeepPromise(front, promised);
            Spread(front);
        }

        return listed;
    }

    /// <summary>
    /// The cheapest plan stays, and one with no excess at all. A range that a tolerance is a share of stays too.
    /// </summary>
    private IEnumerable<Point> EndsOf(Zones front)
    {
        int[] axes = front.View.Axes;
        Point Best(int axis) => front.Plans.MinBy(plan => plan.Values[axis])!;
        bool IsKept(int axis) => keepsEnds || axis == axes[^1] || Best(axis).Values[axis] <= space.Least[axis];
        IEnumerable<Point> worst = space.Certain.Select(certain => front.Plans.MaxBy(plan => plan.Values[certain])!);
        return axes.Where(IsKept).Select(Best).Concat(keepsEnds ? worst : []);
    }

    /// <summary>Under a corner of the listed plans whose zone is open there is always another plan.</summary>
    private void KeepPromise(Zones all, double[] promised)
    {
        var kept = new Zones(space, all.View);
        all.Plans.FindAll(listed.Contains).ForEach(plan => kept.TryAdd(plan));
        HashSet<double[]> settled = [];
        while (kept.Corners.FirstOrDefault(corner => !settled.Contains(corner)) is { } next)
        {
            settled.Add(next);
            if (!coverage.IsClosed(next, promised) && PlanUnder(next, all, promised) is { } plan)
            {
                listed.Add(plan);
                kept.TryAdd(plan);
            }
        }
    }

    /// <summary>
    /// The deepest one. At an end of the front, where a little more costs much, it is the first that will do.
    /// </summary>
    private Point? PlanUnder(double[] corner, Zones all, double[] promised)
    {
        bool ClosesEnd(Point plan) =>
            coverage.IsClosed(
                [.. corner.Zip(plan.Values, (side, value) => double.IsFinite(side) ? value : side)],
                promised
            );
        Point[] under =
        [
            .. all
                .Plans.Where(plan => all.IsUnder(plan.Values, corner))
                .OrderBy(plan => coverage.Scale.Depth(all.View, plan.Values, corner)),
        ];
        bool isEnd = all.View.Axes.Count(axis => double.IsFinite(corner[axis])) == 1;
        return (isEnd ? Array.Find(under, ClosesEnd) : null) ?? under.LastOrDefault();
    }

    /// <summary>Always adds the plan that the listed ones answer for the worst.</summary>
    private void Spread(Zones front)
    {
        double Shortfall(Point plan, Point other) => -coverage.Scale.Depth(front.View, other.Values, plan.Values);
        double[] shortfalls = [.. front.Plans.Select(plan => listed.Min(other => Shortfall(plan, other)))];
        for (
            int count = front.Plans.Count(listed.Contains);
            count < MostInSpread && shortfalls.Max() > ShareThatCounts;
            count++
        )
        {
            Point farthest = front.Plans[Array.IndexOf(shortfalls, shortfalls.Max())];
            listed.Add(farthest);
            shortfalls = [.. front.Plans.Zip(shortfalls, (plan, own) => Math.Min(own, Shortfall(plan, farthest)))];
        }
    }
}
