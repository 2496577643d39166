namespace Trap.Engine;

/// <summary>What of the fronts a run is after.</summary>
/// <param name="Leads">The objectives whose ends of the front are wanted; null for the whole of it.</param>
/// <param name="Fineness">The multiple of the unit tolerance to prove before the exact method takes over.</param>
internal sealed record Focus(int[]? Leads = null, double Fineness = 1)
{
    /// <summary>At an end, those corners matter that its best plan forms.</summary>
    public bool Holds(Zones front, double[] corner)
    {
        bool IsAtEnd(int lead) =>
            front.View.Axes.Contains(lead)
            && front.Plans.MinBy(plan => plan.Values[lead]) is { } best
            && Array.Exists(front.View.Axes, axis => corner[axis] == best.Values[axis]);
        return Leads is null || front.Plans.Count == 0 || Array.Exists(Leads, IsAtEnd);
    }
}

/// <summary>The zones of one view that the facts leave open, within one stretch of its last axis.</summary>
/// <param name="Facts">It follows the plans that are added to these.</param>
/// <param name="Coverage">Of those plans.</param>
/// <param name="View">The view's number.</param>
/// <param name="Focus">The corners that matter.</param>
/// <param name="Target">The multiple of the unit tolerance that is to be proven.</param>
internal sealed record Agenda(Knowledge Facts, Coverage Coverage, int View, Focus Focus, double Target)
{
    // Corners that differ by less than this share of the tolerance on the last axis are proven as one.
    private const double MergedShare = 0.25;

    private int knownPlans = Facts.Plans.Count;

    /// <summary>Its corners lie above the first value on the last axis, and up to the second.</summary>
    public (double Above, double UpTo) Stretch { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    public Zones Front => Coverage.Fronts[View];

    private int LastAxis => Front.View.Axes[^1];

    public List<Zone> OpenAt(double level)
    {
        for (; knownPlans < Facts.Plans.Count; knownPlans++)
        {
            Coverage.Add(Facts.Plans[knownPlans]);
        }

        double[] parts = Coverage.Scale.Times(level);
        bool IsOpen(double[] corner) =>
            corner[LastAxis] > Stretch.Above
            && corner[LastAxis] <= Stretch.UpTo
            && Focus.Holds(Front, corner)
            && !Coverage.IsClosed(corner, parts);
        Zone ZoneUnder(double[] corner) =>
            new(Front, corner, Coverage.Scale, level, Target, Coverage.GapOf(Front.View, corner));
        return [.. Front.Corners.Where(IsOpen).Select(ZoneUnder)];
    }

    /// <summary>The zone, widened on the last axis to hold its near neighbours.</summary>
    public Zone Merged(Zone zone, List<Zone> open)
    {
        double[] limits = [.. zone.Region.Upper];
        limits[LastAxis] += MergedShare * zone.Level * zone.Sizes[LastAxis];
        IEnumerable<double[]> near = open.Select(other => other.Region.Upper)
            .Where(other => Front.View.IsAsGood(other, limits));
        bool isEnd = Array.Exists(Front.View.Axes, axis => double.IsInfinity(limits[axis]));
        return isEnd ? zone : zone with { Region = zone.Region.Widened(LastAxis, near.Max(other => other[LastAxis])) };
    }

    /// <summary>Cuts some zones into at most so many stretches, with as many zones in each.</summary>
    public (double Above, double UpTo)[] StretchesOf(List<Zone> open, int count)
    {
        double[] places = [.. open.Select(zone => zone.Corner[LastAxis]).Order()];
        IEnumerable<double> inner = Enumerable
            .Range(1, count - 1)
            .Select(stretch => places[(((stretch * places.Length) + count - 1) / count) - 1])
            .Where(border => border < places[^1]);
        double[] borders = [double.NegativeInfinity, .. inner.Distinct(), double.PositiveInfinity];
        return [.. borders.Zip(borders.Skip(1))];
    }
}
