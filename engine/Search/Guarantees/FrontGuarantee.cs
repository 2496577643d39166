namespace Trap.Engine;

/// <summary>
/// The <see cref="Tolerance"/> that some plans are proven to keep in all scenarios, and which of them to list.
/// </summary>
internal sealed class FrontGuarantee(ObjectiveSpace space, Knowledge knowledge, Tolerance? wanted)
{
    // Plans that differ by less than this share of the tolerance are listed as one.
    private const double ShareThatCounts = 0.2;

    // A tolerance above this on cost says nothing that a planner could use.
    private const double LargestShare = 10;

    /// <summary>Whether a model's result has a tolerance at all.</summary>
    public static bool AppliesTo(ObjectiveSpace space) => space.Certain.Length == 1 && space.Scenarios.Length > 0;

    /// <summary>Whether the tolerance that was asked for is proven.</summary>
    public bool IsMetBy(IReadOnlyList<Point> plans) =>
        wanted is not null && ExcessFor(plans)(wanted.Cost) <= wanted.Excess;

    /// <summary>Null where nothing is proven.</summary>
    public Tolerance? Of(IReadOnlyList<Point> plans)
    {
        Func<double, double> excessFor = ExcessFor(plans);
        if (wanted is not null && excessFor(wanted.Cost) is var met && met <= wanted.Excess)
        {
            return wanted with { Excess = Math.Min(wanted.Excess, RoundedUp(met)) };
        }

        var scale = new ToleranceScale(space, wanted is { Cost: > 0 } ? wanted : null, plans);
        double share = scale.Times(scale.LeastProven(excessFor)).Cost;
        return share <= LargestShare ? new Tolerance(RoundedUp(excessFor(RoundedUp(share))), RoundedUp(share)) : null;
    }

    /// <summary>
    /// Leaves out each plan that another one nearly equals in a scenario where it is efficient, unless the tolerance
    /// rests on it. The two ends of each front stay.
    /// </summary>
    public List<Point> Thin(IReadOnlyList<Point> plans)
    {
        Tolerance unit = new ToleranceScale(space, wanted, plans).Unit;
        Tolerance? proven = Of(plans);
        Tolerance kept = IsMetBy(plans) ? wanted! : proven ?? unit;
        var close = new Tolerance(
            ShareThatCounts * Math.Min(kept.Excess, 2 * unit.Excess),
            ShareThatCounts * Math.Min(kept.Cost, 2 * unit.Cost)
        );
        HashSet<Point> listed = new(ReferenceEqualityComparer.Instance);
        foreach (int scenario in space.Scenarios)
        {
            listed.UnionWith(
                Thin(new ScenarioGuarantee(space, knowledge, scenario, plans), close, proven is null ? null : kept)
            );
        }

        return [.. plans.Where(listed.Contains)];
    }

    /// <summary>Upwards to three significant digits.</summary>
    private static double RoundedUp(double value)
    {
        double unit = value > 0 ? Math.Pow(10, Math.Floor(Math.Log10(value)) - 2) : 1;
        return Numbers.Tidy(Math.Ceiling(value / unit) * unit);
    }

    private List<Point> Thin(ScenarioGuarantee front, Tolerance close, Tolerance? promised)
    {
        (int scenario, int certain) = (front.Scenario, space.CertainIn(front.Scenario));
        bool Answers(Point plan, Point other) =>
            plan.Values[certain] <= other.Values[certain] + close.Excess
            && plan.Values[scenario] <= front.Reach(other.Values[scenario], close.Cost);

        // Without a plan, the one before it answers for all that the one after it does not reach.
        bool KeepsPromise(Point before, Point after) =>
            promised is null || front.GapBetween(before, after, promised.Cost) <= promised.Excess;

        IReadOnlyList<Point> steps = front.Plans.Items;
        List<Point> kept = [.. steps.Take(1)];
        for (int place = 1, firstLeftOut = 1; place < steps.Count; place++)
        {
            Point? after = place + 1 < steps.Count ? steps[place + 1] : null;
            IEnumerable<Point> leftOut = steps.Take(place + 1).Skip(firstLeftOut);
            bool canGo =
                after is not null
                && leftOut.All(plan => Answers(kept[^1], plan) || Answers(after, plan))
                && KeepsPromise(kept[^1], after);
            if (!canGo)
            {
                kept.Add(steps[place]);
                firstLeftOut = place + 1;
            }
        }

        return kept;
    }

    private Func<double, double> ExcessFor(IReadOnlyList<Point> plans)
    {
        ScenarioGuarantee[] fronts =
        [
            .. space.Scenarios.Select(scenario => new ScenarioGuarantee(space, knowledge, scenario, plans)),
        ];
        return share => plans.Count == 0 ? double.PositiveInfinity : fronts.Max(front => front.ExcessFor(share));
    }
}
