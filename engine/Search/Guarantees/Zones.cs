namespace Trap.Engine;

/// <summary>
/// Where a plan would have to lie to beat all of some plans by more than a tolerance, in one scenario. This is the
/// search region of Klamroth, Lacour and Vanderpooten (2015), for plans that are moved inwards by the tolerance.
/// </summary>
internal sealed class Zones(ObjectiveSpace space, int scenario)
{
    private readonly CostShares costs = new(space, scenario);

    /// <summary>The certain objectives, and then the scenario's cost.</summary>
    public int[] Axes { get; } = [.. space.Certain.Select(certain => space.Variations.In(scenario, certain)), scenario];

    /// <summary>The plans that no other one beats in all objectives.</summary>
    public static List<Point> Undominated(IEnumerable<Point> plans)
    {
        List<Point> kept = [];
        foreach (Point plan in plans.OrderBy(plan => plan.Values.Sum()))
        {
            if (!kept.Exists(other => other.Values.Zip(plan.Values).All(pair => pair.First <= pair.Second)))
            {
                kept.Add(plan);
            }
        }

        return kept;
    }

    public List<Region> LeftBy(IEnumerable<Point> plans, Tolerance tolerance) =>
        plans.Aggregate<Point, List<Region>>([space.Everything], (zones, plan) =>
            Split(zones, LimitsOf(plan, tolerance))
        );

    /// <summary>Whether a plan is within the tolerance of some values, or better.</summary>
    public bool Answers(Point plan, double[] values, Tolerance tolerance) =>
        Axes.Zip(LimitsOf(plan, tolerance)).All(axis => values[axis.First] > axis.Second);

    /// <summary>By axis, the highest value that the plan does not answer for, or a little more.</summary>
    private double[] LimitsOf(Point plan, Tolerance tolerance)
    {
        double Below(int objective, double size) =>
            space[objective] is { IsDiscrete: true, Step: var step }
                ? (Rounding.Ceiling((plan.Values[objective] - size) / step) - 1) * step
                : plan.Values[objective] - size + space[objective].Grain(plan.Values[objective]);

        IEnumerable<double> sizes = tolerance.Others.Prepend(tolerance.Excess);
        return [.. Axes[..^1].Zip(sizes, Below), costs.BudgetBelow(plan.Values[scenario], tolerance.Cost)];
    }

    /// <summary>Replaces each zone that reaches beyond all the limits by its parts under one of them.</summary>
    private List<Region> Split(List<Region> zones, double[] limits)
    {
        bool IsInside(Region inner, Region outer) => Array.TrueForAll(Axes, i => inner.Upper[i] <= outer.Upper[i]);
        ILookup<bool, Region> isCut = zones.ToLookup(zone =>
            Axes.Zip(limits).All(axis => zone.Upper[axis.First] > axis.Second)
        );
        List<Region> result = [.. isCut[false]];
        List<Region> parts = [.. isCut[true].SelectMany(zone => Axes.Zip(limits, zone.With))];
        foreach ((int place, Region part) in parts.Index())
        {
            if (!result.Concat(parts.Skip(place + 1)).Any(other => IsInside(part, other)))
            {
                result.Add(part);
            }
        }

        return result;
    }
}
