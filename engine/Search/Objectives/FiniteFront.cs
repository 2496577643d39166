namespace Trap.Engine;

/// <summary>Notices a front that is a continuum, which no method could list.</summary>
internal static class FiniteFront
{
    // So many efficient points next to each other are a continuum, even if idle integer variables hide it.
    private const int Crowd = 25;

    // How far "next to each other" reaches, in the least differences that count.
    private const double Reach = 1e3;

    /// <summary>
    /// Two efficient plans that differ only in continuous variables have a feasible line between them, and no
    /// finite set of efficient points can dominate all of it. That takes two continuous objectives.
    /// </summary>
    public static bool IsDisprovedBy(ObjectiveSpace space, Point plan, IReadOnlyCollection<Point> efficient)
    {
        if (space.EndsOnAnyFront || space.Continuous.Length < 2)
        {
            return false;
        }

        bool Gains(Point a, Point b) => space.Continuous.Any(i => space[i].IsBetter(a.Values[i], b.Values[i]));
        IEnumerable<(int, double)> Integers(Point point) =>
            point.Assignment.Columns.Zip(point.Assignment.Values).Where(entry => space.Model.IsInteger[entry.First]);

        bool SpansLine(Point other) =>
            Gains(plan, other) && Gains(other, plan) && Integers(other).SequenceEqual(Integers(plan));
        return efficient.Any(SpansLine) || IsCreeping(space, plan, efficient);
    }

    /// <summary>Notices a method that creeps along a continuum. The plans need not be proven efficient.</summary>
    public static bool IsCreeping(ObjectiveSpace space, Point plan, IEnumerable<Point> earlier)
    {
        bool IsNear(Point other) =>
            space.Criteria.All(c =>
                Math.Abs(c.Of(other.Values) - c.Of(plan.Values))
                < (c.IsDiscrete ? 0.5 : Reach) * c.Grain(c.Of(plan.Values))
            );
        return !space.EndsOnAnyFront && space.Continuous.Length > 1 && earlier.Count(IsNear) > Crowd;
    }

    /// <summary>Why the front cannot be listed, and what to do.</summary>
    public static string Explain(ObjectiveSpace space) =>
        $"The objectives {string.Join(" and ", space.Continuous.Select(i => $"\"{space.NameOf(i)}\""))} "
        + "trade off continuously, so the front has infinitely many points. "
        + $"Give the least difference that matters, more than {Numbers.Show(Criterion.Tolerance)}, "
        + "with --resolution, or Resolution in the options.";
}
