namespace Trap.Engine;

/// <summary>
/// A given number of points that cover a front evenly. Distances count each objective in shares of its range.
/// </summary>
internal static class SpreadPoints
{
    /// <summary>For two objectives: the ends, and then one point at a time in the gap that is due the most.</summary>
    public static List<Point> Along(Oracle oracle, int count)
    {
        ObjectiveSpace space = oracle.Space;
        List<Point> found = FrontEnds.Find(oracle);
        if (
            found is not [var first, var last]
            || !space[0].IsBetter(first.Values[0], last.Values[0])
            || !space[1].IsBetter(last.Values[1], first.Values[1])
        )
        {
            return found;
        }

        double Side((Point Left, Point Right) gap, int i) =>
            (gap.Right.Values[i] - gap.Left.Values[i]) / (last.Values[i] - first.Values[i]);
        double Length((Point, Point) gap) => Side(gap, 0) + Side(gap, 1);
        List<(Point Left, Point Right)> gaps = [(first, last)];
        while (found.Count < count && gaps.Count > 0)
        {
            (Point left, Point right) = gaps.MaxBy(Length);

            // The gap's part of all intervals to come. The new point goes to the border between them that is nearest
            // its middle.
            double intervals = Math.Max(
                2,
                Math.Round((count - found.Count + gaps.Count) * Length((left, right)) / gaps.Sum(Length))
            );
            int along = Side((left, right), 0) >= Side((left, right), 1) ? 0 : 1;
            double level =
                left.Values[along]
                + ((right.Values[along] - left.Values[along]) * Math.Floor(intervals / 2) / intervals);
            Region box = space
                .Everything.With(0, space[0].Below(right.Values[0]))
                .With(1, space[1].Below(left.Values[1]));
            gaps.Remove((left, right));
            if (
                (
                    oracle.Minimise(1 - along, box.With(along, space[along].AtMost(level)))
                    ?? oracle.Minimise(along, box)
                ) is
                { } point
            )
            {
                found.Add(point);
                gaps.AddRange([(left, point), (point, right)]);
            }
        }

        return found;
    }

    /// <summary>The given ends, and then always the plan that is farthest from those chosen.</summary>
    public static List<Point> Among(List<Point> plans, IEnumerable<Point> ends, int count)
    {
        double[] ranges =
        [
            .. plans[0].Values.Select((_, i) => plans.Max(plan => plan.Values[i]) - plans.Min(plan => plan.Values[i])),
        ];
        double Distance(Point a, Point b) =>
            ranges.Select((range, i) => range > 0 ? Math.Abs(a.Values[i] - b.Values[i]) / range : 0).Sum();
        List<Point> chosen = [.. ends.Distinct().Take(count)];
        double[] nearest = [.. plans.Select(plan => chosen.Min(other => Distance(plan, other)))];
        while (chosen.Count < Math.Min(count, plans.Count))
        {
            Point farthest = plans[Array.IndexOf(nearest, nearest.Max())];
            chosen.Add(farthest);
            nearest = [.. plans.Select((plan, i) => Math.Min(nearest[i], Distance(plan, farthest)))];
        }

        return chosen;
    }
}
