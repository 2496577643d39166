namespace Trap.Engine;

/// <summary>The guarantee of a model with one certain objective, whose fronts are staircases.</summary>
internal sealed class FrontGuarantee(ObjectiveSpace space, Knowledge knowledge, Tolerance? wanted) : IGuarantee
{
    public bool IsMetBy(IReadOnlyList<Point> plans) =>
        wanted is not null && ExcessFor(plans)(wanted.Cost) <= wanted.Excess;

    public Tolerance? Of(IReadOnlyList<Point> plans)
    {
        Func<double, double> excessFor = ExcessFor(plans);
        if (wanted is not null && excessFor(wanted.Cost) is var met && met <= wanted.Excess)
        {
            return wanted with { Excess = Math.Min(wanted.Excess, ToleranceScale.RoundedUp(met)) };
        }

        var scale = new ToleranceScale(space, wanted is { Cost: > 0 } ? wanted : null, plans);
        double share = scale.Times(scale.LeastProven(own => excessFor(own.Cost) <= own.Excess)).Cost;
        if (!(share <= IGuarantee.LargestShare))
        {
            return null;
        }

        // Where the weakest corner is the calm end, the same excess holds with a far smaller share of the cost.
        share = ToleranceScale.RoundedUp(share);
        double excess = ToleranceScale.RoundedUp(excessFor(share));
        double least = scale.Times(scale.LeastProven(own => excessFor(own.Cost) <= excess)).Cost;
        return new Tolerance(excess, Math.Min(share, ToleranceScale.RoundedUp(Math.Max(least, scale.Unit.Cost))));
    }

    /// <summary>
    /// Leaves out each plan that another one nearly equals in a scenario where it is efficient, unless the tolerance
    /// rests on it. The cheapest plan stays, and so does one with no excess at all.
    /// </summary>
    public List<Point> Thin(IReadOnlyList<Point> plans)
    {
        Tolerance unit = new ToleranceScale(space, wanted, plans).Unit;
        Tolerance? proven = Of(plans);
        Tolerance kept = IsMetBy(plans) ? wanted! : proven ?? unit;
        var close = new Tolerance(
            IGuarantee.ShareThatCounts * Math.Min(kept.Excess, 2 * unit.Excess),
            IGuarantee.ShareThatCounts * Math.Min(kept.Cost, 2 * unit.Cost)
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

    private List<Point> Thin(ScenarioGuarantee front, Tolerance close, Tolerance? promised)
    {
        (int scenario, int certain) = (front.Scenario, space.CertainIn(front.Scenario));
        bool Answers(Point plan, Point other) =>
            plan.Values[certain] <= other.Values[certain] + close.Excess
            && plan.Values[scenario] <= front.Costs.Reach(other.Values[scenario], close.Cost);

        // Without a plan, the one before it answers for all that the one after it does not reach.
        bool KeepsPromise(Point before, Point? after) =>
            promised is null || front.GapBetween(before, after, promised.Cost) <= promised.Excess;

        IReadOnlyList<Point> steps = front.Plans.Items;
        List<Point> kept = [.. steps.Take(1)];
        for (int place = 1, firstLeftOut = 1; place < steps.Count; place++)
        {
            Point? after = place + 1 < steps.Count ? steps[place + 1] : null;
            IEnumerable<Point> leftOut = steps.Take(place + 1).Skip(firstLeftOut);
            bool canGo =
                steps[place].Values[certain] > space.Least[certain]
                && leftOut.All(plan => Answers(kept[^1], plan) || (after is not null && Answers(after, plan)))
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
