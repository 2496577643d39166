namespace Trap.Engine;

/// <summary>
/// Closes a zone by branch-and-Benders-cut, which suits a busy shop. The tree seeks decisions that beat the corner on
/// one axis within the zone's limits on the others. Each plan that it finds lowers what it seeks, and its bound is the
/// proof.
/// </summary>
internal sealed class BendersWorker : IWorker
{
    // Stands for no limit, above which a bound can still be.
    private const double NoLimit = 1e290;

    // The nodes that a part in whole pieces may take without progress.
    private const int StallNodes = 500;

    // The local search after each rounding of a fractional solution, and after a tree as a share of the tree's work.
    private const long WorkAfterRounding = WorkMeter.PerSecond / 40;
    private const double ShareAfterTree = 0.5;

    private readonly Workshop shop;
    private readonly PlanSearch plans;

    public BendersWorker(Workshop shop, DecomposedModel model, View view)
    {
        (this.shop, State, Proves) = (shop, new BendersState(model), model == shop.Relaxation);
        plans = new PlanSearch(model, State.Parts, State.Builder, view, shop.Stop);
    }

    /// <summary>False on a model that only guides the search for plans, whose bounds need not hold.</summary>
    public bool Proves { get; }

    /// <summary>With the cuts that it has learnt.</summary>
    public BendersState State { get; }

    /// <summary>The master and the search count the same parts.</summary>
    public long Work => State.Master.Work + plans.Work - State.Parts.Work;

    public static WorkerKind KindFor(Workshop shop)
    {
        double share =
            shop.Relaxation is null ? 0
            : shop.HasManyOptions || shop.Relaxation.Model.PricesPieces ? 0.125
            : 1;
        return new("benders", Duty.Prove, share, view => new BendersWorker(shop, shop.Relaxation!, view));
    }

    /// <summary>
    /// Where the relaxation's decisions do not suit the model, the same tree on the guide finds some that do.
    /// </summary>
    public static WorkerKind GuidedKindFor(Workshop shop)
    {
        double share = shop.Guide is null || shop.Guide == shop.Relaxation || shop.HasManyOptions ? 0 : 1;
        return new("guided-benders", Duty.Improve, share, view => new BendersWorker(shop, shop.Guide!, view));
    }

    public WorkOutcome Attend(Zone zone, long work, Knowledge facts)
    {
        plans.CatchUp(zone, isExplored: true);
        int[] limited = Array.FindAll(zone.View.Axes, axis => double.IsFinite(zone.Corner[axis]));
        int aimed = limited.Contains(plans.Axes.Relieved)
            ? plans.Axes.Relieved
            : limited.LastOrDefault(zone.View.Axes[^1]);
        Criterion criterion = shop.Space[aimed];
        Region others = zone.Region.Widened(aimed, double.PositiveInfinity);
        double limit = zone.Region.Upper[aimed];
        void Lower(Point found)
        {
            // No bound of this relaxation can pass a draft, so it is sought just under one.
            double below = zone.LimitBelow(aimed, found.Values[aimed], found.IsPlan ? zone.Level : zone.Target / 2);
            limit = others.Contains(found.Values) ? Math.Min(limit, below) : limit;
        }

        plans.Known.ForEach(Lower);
        plans.OnBuilt = Lower;
        int plansBefore = facts.Plans.Count;
        double budget = plans.Axes.BudgetOf(zone.Region.Upper);
        shop.Record.CountSolve();
        double bound = State.Master.Search(
            new Inquiry
            {
                Objective = State.ObjectiveOf(criterion),
                Limits = State.RowsOf(others.Limits),
                Goals = [plans.Axes.Cuts],

                // The margin pays for what a proof gives up to rounding.
                Limit = () => Math.Min(NoLimit, limit + ((criterion.IsDiscrete ? 0.1 : 0.5) * criterion.Grain(limit))),
                Visit = decisions => Visit(decisions, facts),
                Refute = decisions => Refute(decisions, facts),
                Round = fractional => Round(fractional, budget, zone, facts),
                Work = work,
                Stop = shop.Stop,
            }
        );
        if (Proves)
        {
            facts.AddBound(others, criterion, bound > NoLimit ? double.PositiveInfinity : bound);
        }

        plans.Search.Improve((long)(ShareAfterTree * work), budget, onlyNew: true);
        plans.Publish(zone, zone.Level, facts);

        bool hasMovedCorner = facts.Plans.Skip(plansBefore).Any(plan => zone.Region.Contains(plan.Values));
        return facts.IsEmpty(zone.Region) ? WorkOutcome.Progress
            : State.Master.WasCutShort ? WorkOutcome.OutOfWork
            : hasMovedCorner ? WorkOutcome.Progress
            : WorkOutcome.NotForMe;
    }

    private void Build(DecisionPoint decisions, int moves, Knowledge facts) =>
        plans.Keep(State.Builder.Build(decisions, plans.Axes.Cuts, moves), facts);

    private void Visit(DecisionPoint decisions, Knowledge facts)
    {
        Build(decisions, PlanBuilder.QuickMoves, facts);
        if (plans.Axes.HasOneGoal)
        {
            plans.MarkBuilt(plans.Search.Adopt(decisions.ToAssignment(), plans.Axes.Cuts));
        }
    }

    private void Round(DecisionPoint fractional, double budget, Zone zone, Knowledge facts)
    {
        if (plans.Axes.HasOneGoal)
        {
            plans.Search.Round(fractional, plans.Axes.Cuts, budget);
            plans.Search.Improve(WorkAfterRounding, budget, onlyNew: true);
            plans.Publish(zone, zone.Level, facts);
        }
    }

    /// <summary>
    /// The rounding has lost more than the tolerance. It is tried harder before whole pieces are proven.
    /// </summary>
    private IEnumerable<MasterRow> Refute(DecisionPoint decisions, Knowledge facts)
    {
        Build(decisions, PlanBuilder.ThoroughMoves, facts);
        IEnumerable<MasterRow> cuts = State.LogicCuts(
            decisions,
            plans.Axes.Cuts,
            new Effort(shop.Stop, StallNodes: StallNodes)
        );
        Build(decisions, PlanBuilder.ThoroughMoves, facts);
        return cuts;
    }
}
