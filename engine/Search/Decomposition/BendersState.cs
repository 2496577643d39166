namespace Trap.Engine;

/// <summary>One thread's master and subproblems, with all that they have learnt.</summary>
internal sealed class BendersState
{
    private readonly DecomposedModel shared;

    private readonly List<MasterObjective> objectives = [];

    public BendersState(DecomposedModel shared)
    {
        (this.shared, Parts) = (shared, new Subproblems(shared.Model, shared.Mip));
        Master = new BranchAndCut(Parts);
        Builder = new PlanBuilder(Parts, shared.Layout, shared.Finisher);
    }

    public Subproblems Parts { get; }

    public BranchAndCut Master { get; }

    public PlanBuilder Builder { get; }

    public long Work => Master.Work + Builder.Work;

    public void Absorb(BendersState other)
    {
        Parts.Absorb(other.Parts);
        Master.Pool.Absorb(other.Master.Pool);
    }

    public MasterObjective ObjectiveOf(Criterion criterion)
    {
        if (!objectives.Exists(known => known.Criterion.SameAs(criterion)))
        {
            // Sums of objectives come and go, and each holds a cost for every decision.
            objectives.RemoveAll(known => known.Criterion.Objective < 0 && objectives.Count > 2 * shared.Space.Count);
            objectives.Add(new MasterObjective(shared.Model, criterion));
        }

        return objectives.Find(known => known.Criterion.SameAs(criterion))!;
    }

    /// <summary>
    /// The master's rows for some limits. A sliver of a grain keeps rounding from cutting off a plan at a limit.
    /// </summary>
    public PooledRow[] RowsOf(IEnumerable<Limit> limits) =>
        [
            .. limits.Select(limit => new PooledRow(
                ObjectiveOf(limit.Criterion).AtMost(limit.Most + (0.01 * limit.Criterion.Grain(limit.Most)))
            )),
        ];

    /// <summary>
    /// Solves in whole pieces the parts that the master takes to need less than their plans do, the furthest first,
    /// until one gives a logic cut that the master's solution breaks.
    /// </summary>
    public IEnumerable<MasterRow> LogicCuts(DecisionPoint point, PartGoal goal, Effort effort)
    {
        double Understated(WorkPart part)
        {
            Parts.Programmes[part.Number].Solve(point, goal);
            PartPlan? plan = Parts.Pieces[part.Number].Round(point, PlanBuilder.QuickMoves);
            return plan is null
                ? double.PositiveInfinity
                : plan.Measures.Sum() - part.Measures.Sum(measure => point[measure]);
        }

        (WorkPart Part, double By)[] understated =
        [
            .. shared
                .Model.Parts.Where(part => Parts.Pieces[part.Number].CanProve)
                .Select(part => (part, Understated(part))),
        ];
        foreach ((WorkPart part, _) in understated.Where(entry => entry.By > 0).OrderByDescending(entry => entry.By))
        {
            MasterRow? cut = Parts.Pieces[part.Number].Prove(point, PlanBuilder.ThoroughMoves, effort)?.Row;
            if (cut is not null && cut.ActivityAt(point) > cut.Limit + Subproblems.Violation)
            {
                return [cut];
            }
        }

        return [];
    }
}
