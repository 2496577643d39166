namespace Trap.Engine;

/// <summary>
/// Covers a front with a greedy walk over the decisions, and then improves it by Pareto local search. Under rows that
/// the decomposition does not hold, what it builds are drafts for the <see cref="NeighbourhoodWorker"/>.
/// </summary>
internal sealed class LocalSearchWorker(Workshop shop, DecomposedModel guide, View view) : IWorker
{
    // The first plans lie this many times the tolerance apart.
    private const double CoarseMultiple = 50;

    // The work for the walk back down, on a large model and for each decision of a small one.
    private const long MostWalkWork = 3 * WorkMeter.PerSecond / 2;
    private const long WalkWorkPerDecision = 100_000;

    private readonly PlanSearch plans = new(guide, view, shop.Stop);
    private int walks;

    public long Work => plans.Work;

    private long WalkWork => Math.Min(MostWalkWork, WalkWorkPerDecision * guide.Model.Decisions.Count);

    public static WorkerKind KindFor(string name, Workshop shop, DecomposedModel? guide) =>
        new(name, Duty.Cover, guide is null ? 0 : 1, view => new LocalSearchWorker(shop, guide!, view)) { Lanes = 1 };

    public WorkOutcome Attend(Zone zone, long work, Knowledge facts)
    {
        plans.CatchUp(zone, isExplored: false);
        PartGoal[] goals = plans.Axes.Walks;
        if (walks < goals.Length)
        {
            WalkUp(goals[walks], zone, facts);
        }
        else if (walks == goals.Length)
        {
            plans.Publish(zone, zone.Target, facts);
            plans.Search.WalkDown(WalkWork);
        }
        else
        {
            plans.Search.Improve(work, plans.Axes.BudgetOf(zone.Region.Upper), onlyNew: false);
        }

        plans.Publish(zone, walks++ < goals.Length ? CoarseMultiple : zone.Target, facts);
        return WorkOutcome.OutOfWork;
    }

    /// <summary>
    /// Where few decisions fit, cheap ones may waste the room, so a walk that fails is repeated without thrift.
    /// </summary>
    private void WalkUp(PartGoal goal, Zone zone, Knowledge facts)
    {
        void Publish() => plans.Publish(zone, CoarseMultiple, facts, withEnds: false);
        foreach (Assignment hint in walks == 0 ? shop.Hints.TakeWhile(_ => !shop.Stop.IsCancellationRequested) : [])
        {
            plans.Adopt(hint);
        }

        plans.Search.WalkUp(goal, thrift: 1, Publish);
        if (plans.Search.Drafts.Items.Count == 0)
        {
            plans.Search.WalkUp(goal, thrift: 0, Publish);
        }
    }
}
