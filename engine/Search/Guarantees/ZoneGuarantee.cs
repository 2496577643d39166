namespace Trap.Engine;

/// <summary>
/// The guarantee of a model with several certain objectives. A tolerance is proven once all its <see cref="Zones"/> are
/// known to hold no plan.
/// </summary>
internal sealed class ZoneGuarantee(ObjectiveSpace space, Knowledge knowledge, Tolerance? wanted) : IGuarantee
{
    private readonly Zones[] scenarios = [.. space.Scenarios.Select(scenario => new Zones(space, scenario))];

    public bool IsMetBy(IReadOnlyList<Point> plans) => wanted is { Excess: > 0 } && Holds(ScaleOf(plans).Unit, plans);

    public Tolerance? Of(IReadOnlyList<Point> plans)
    {
        ToleranceScale scale = ScaleOf(plans);
        if (IsMetBy(plans))
        {
            return scale.Unit;
        }

        Tolerance least = scale.Times(scale.LeastProven(tolerance => Holds(tolerance, plans)));
        return least.Cost <= IGuarantee.LargestShare && double.IsFinite(least.Excess)
            ? new Tolerance(ToleranceScale.RoundedUp(least.Excess), ToleranceScale.RoundedUp(least.Cost))
            {
                Others = [.. least.Others.Select(ToleranceScale.RoundedUp)],
            }
            : null;
    }

    /// <summary>The best and the worst plan in each objective stay.</summary>
    public List<Point> Thin(IReadOnlyList<Point> plans)
    {
        List<Point> kept = [.. plans];
        Tolerance close = ScaleOf(plans).Times(IGuarantee.ShareThatCounts);
        Tolerance? promised = Of(plans);
        IEnumerable<Point?> ends = space.Criteria.SelectMany(criterion =>
            new[] { plans.MinBy(plan => criterion.Of(plan.Values)), plans.MaxBy(plan => criterion.Of(plan.Values)) }
        );
        foreach (Point plan in plans.Where(plan => !ends.Contains(plan)))
        {
            List<Point> others = kept.FindAll(other => other != plan);
            bool isNearlyEqualled = Array.TrueForAll(scenarios, zones =>
                others.Exists(other => zones.Answers(other, plan.Values, close))
            );
            kept = isNearlyEqualled && (promised is null || Holds(promised, others)) ? others : kept;
        }

        return kept;
    }

    private ToleranceScale ScaleOf(IReadOnlyList<Point> plans) => new(space, wanted, Zones.Undominated(plans));

    private bool Holds(Tolerance tolerance, IReadOnlyList<Point> plans) =>
        plans.Count > 0
        && Array.TrueForAll(scenarios, zones => zones.LeftBy(plans, tolerance).TrueForAll(knowledge.IsEmpty));
}
