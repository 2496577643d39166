namespace Trap.Engine;

/// <summary>
/// Approaches one scenario's front from both sides: with checked plans from the heuristic and the master, and with
/// regions that the master proves empty. It shares nothing with other threads while it works.
/// </summary>
internal sealed class ScenarioApproximation
{
    // Budgets in units of DualSimplex.Work, of which a core does some hundred million in a second.
    private const long MostSearchWork = 300_000_000;
    private const long SearchWorkPerDecision = 100_000;
    private const long FirstTreeWork = 20_000_000;

    // The first plans lie this many times the tolerance apart.
    private const double CoarseMultiple = 50;

    // Each round asks for this share of the tolerance that is proven: less after a success, more after a failure.
    private const double BoldestStep = 0.5;
    private const double MildestStep = 0.9;

    // A round that fails is still worth repeating if it has brought the tolerance down to this share.
    private const double LeastGain = 0.995;

    // A draft is made a plan if it beats the plans by this share of the tolerance.
    private const double WorthBuilding = 0.1;

    // Corners whose budgets are within this share of the tolerance on cost are proven as one.
    private const double MergedShare = 0.25;

    // Stands for no limit, above which a bound can still be.
    private const double NoLimit = 1e290;

    // The nodes that a part in whole pieces may take without progress.
    private const int StallNodes = 500;

    // A round whose work breaks the model's rows this often cannot close its corners, however long its trees are.
    private const int MostRejections = 50;

    private readonly ObjectiveSpace space;
    private readonly Knowledge knowledge;
    private readonly RunRecord record;
    private readonly int certain;
    private readonly int scenario;
    private readonly ScenarioGuarantee front;
    private readonly DecisionPoint point;
    private readonly PartGoal[] walks;
    private readonly Queue<PartGoal> goalsLeft;
    private readonly PartGoal cutGoal;
    private readonly HashSet<Draft> built = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<Point> drafted = new(ReferenceEqualityComparer.Instance);
    private readonly List<Point> newPlans = [];
    private readonly List<Region> newRegions = [];
    private readonly ParetoSearch search;
    private readonly CancellationToken stop;
    private readonly long firstSearchWork;
    private long treeWork = FirstTreeWork;
    private double step = BoldestStep;
    private bool hasRootBounds;

    // A round has ended without progress, though nothing was cut short.
    private bool isStalled;

    public ScenarioApproximation(
        DecomposedModel shared,
        Knowledge knowledge,
        RunRecord record,
        int scenario,
        CancellationToken stop
    )
    {
        (space, this.knowledge, this.record, this.scenario, this.stop) = (
            shared.Space,
            knowledge,
            record,
            scenario,
            stop
        );
        (certain, State, point) = (
            space.CertainIn(scenario),
            new BendersState(shared),
            new DecisionPoint(shared.Model)
        );
        front = new ScenarioGuarantee(space, knowledge, scenario, knowledge.Plans);
        search = new ParetoSearch(State.Parts, certain, scenario, stop);
        firstSearchWork = Math.Min(MostSearchWork, SearchWorkPerDecision * shared.Model.Decisions.Count);
        (walks, cutGoal) = PartGoals.For(shared.Model, certain, scenario);
        goalsLeft = new Queue<PartGoal>(walks);
    }

    public BendersState State { get; }

    public IReadOnlyList<Point> Plans => front.Plans.Items;

    /// <summary>Walks the whole range once, and makes plans of it coarsely.</summary>
    public void CoverRange(Tolerance tolerance)
    {
        Tolerance coarse = Coarse(tolerance);

        // Costs by the piece go to the joint search next, which needs just a first answer to show meanwhile.
        while (goalsLeft.Count > (State.Parts.Model.PricesPieces ? walks.Length - 1 : 0))
        {
            WalkUp(goalsLeft.Dequeue(), coarse);
        }

        if (search.Drafts.Items.Count == 0)
        {
            search.WalkUp(walks[0], thrift: 0, onStep: () => BuildDrafts(coarse, withEnds: false));
            search.WalkDown(firstSearchWork);
            BuildDrafts(coarse);
        }
    }

    /// <summary>Searches around the drafts, and makes plans of them as finely as the tolerance asks.</summary>
    public void ImprovePlans(Tolerance tolerance)
    {
        while (goalsLeft.TryDequeue(out PartGoal? goal))
        {
            WalkUp(goal, Coarse(tolerance));
        }

        BuildDrafts(tolerance);
        search.WalkDown(firstSearchWork);
        search.Improve(firstSearchWork, onlyNew: search.Drafts.Items.Count > 0);
        BuildDrafts(tolerance);
    }

    /// <summary>Whether another round could bring the unit tolerance nearer.</summary>
    public bool CanImprove(ToleranceScale scale) =>
        !isStalled && Proven(scale) > 1 && !knowledge.IsEmpty(space.Everything);

    /// <summary>Adds what it has found since it last did so to the run's knowledge.</summary>
    public void HandOver(Knowledge whole)
    {
        Plans.Except<Point>(whole.Plans, ReferenceEqualityComparer.Instance).ToList().ForEach(whole.AddPlan);
        newRegions.ForEach(whole.AddEmpty);
        newPlans.Clear();
        newRegions.Clear();
    }

    /// <summary>
    /// Takes over the proofs and plans of the fast path or a journal, and searches from those plans too.
    /// </summary>
    public void CatchUp(Knowledge whole)
    {
        knowledge.LearnProofs(whole);
        foreach (Point plan in whole.Plans)
        {
            front.Plans.TryAdd(plan);
        }

        foreach (Point plan in front.Plans.Items.Where(drafted.Add))
        {
            StartFrom(plan.Assignment);
        }
    }

    /// <summary>Makes drafts of the decisions in a solution of the whole model or a relaxation.</summary>
    public void StartFrom(Assignment solution)
    {
        int[] decisionOf = State.Parts.Model.DecisionOf;
        int[] columns = Array.FindAll(solution.Columns, column => decisionOf[column] >= 0);
        var decisions = new Assignment(
            Array.ConvertAll(columns, column => decisionOf[column]),
            Array.ConvertAll(columns, column => solution[column])
        );
        if (!stop.IsCancellationRequested)
        {
            search.Adopt(decisions, walks[0]);
        }
    }

    /// <summary>The same, with the new plans that come of it.</summary>
    public List<Point> PlansNear(Assignment solution, Tolerance tolerance)
    {
        StartFrom(solution);
        BuildDrafts(tolerance);
        List<Point> found = [.. newPlans];
        newPlans.Clear();
        return found;
    }

    /// <summary>Takes over another scenario's plans and drafts, while neither is at work.</summary>
    public void Learn(ScenarioApproximation other)
    {
        foreach (Point plan in other.front.Plans.Items)
        {
            front.Plans.TryAdd(plan);
        }

        drafted.UnionWith(other.drafted);
        foreach (Draft draft in walks.Length == 1 ? other.search.Drafts.Items : [])
        {
            search.Drafts.TryAdd(other.certain == certain ? draft : draft with { Goal = walks[0] });
        }
    }

    /// <summary>The least multiple of a scale's unit that is proven.</summary>
    public double Proven(ToleranceScale scale) =>
        front.Plans.Items.Count == 0
            ? double.PositiveInfinity
            : scale.LeastProven(own => front.ExcessFor(own.Cost) <= own.Excess);

    /// <summary>One round, which tries to prove a somewhat smaller tolerance, down to the scale's unit.</summary>
    public void Refine(ToleranceScale scale)
    {
        double before = Proven(scale);
        double level = Math.Max(1, hasRootBounds ? step * Math.Min(before, 100) : 4);
        Tolerance tolerance = scale.Times(level);
        (long start, int rejections) = (State.Work, State.Rejections);
        bool wasCutShort = !hasRootBounds;
        HashSet<double> asked = [];
        while (!stop.IsCancellationRequested && WeakestCorner(tolerance, asked) is { } corner)
        {
            asked.Add(corner.Budget);
            Close(corner, tolerance, hasRootBounds ? treeWork : FirstTreeWork / 4);
            wasCutShort |= State.Master.WasCutShort;
            search.Improve(treeWork / 2, onlyNew: true);
            BuildDrafts(tolerance);
        }

        double after = Proven(scale);
        bool hasSucceeded = after <= level * 1.001;
        bool isExhausted = !wasCutShort && step >= MildestStep;
        step = hasSucceeded ? Math.Max(BoldestStep, step * step) : Math.Min(MildestStep, Math.Sqrt(step));
        treeWork = Math.Min(long.MaxValue / 8, !hasSucceeded && wasCutShort ? 3 * treeWork : treeWork);
        if (!hasSucceeded)
        {
            search.Improve(Math.Max((State.Work - start) / 4, isExhausted ? firstSearchWork : 0), onlyNew: false);
            BuildDrafts(tolerance);
        }

        bool isMisled = State.Rejections > rejections + MostRejections;
        bool hasGained = hasSucceeded || Proven(scale) < (isMisled ? MildestStep : LeastGain) * before;
        isStalled = !hasGained && (isExhausted || isMisled);
        hasRootBounds = true;
    }

    private static Tolerance Coarse(Tolerance tolerance) =>
        new(CoarseMultiple * tolerance.Excess, CoarseMultiple * tolerance.Cost);

    private void WalkUp(PartGoal goal, Tolerance coarse)
    {
        search.WalkUp(goal, thrift: 1, onStep: () => BuildDrafts(coarse, withEnds: false));
        BuildDrafts(coarse);
    }

    private Corner? WeakestCorner(Tolerance tolerance, HashSet<double> asked)
    {
        List<Corner> corners = front.Corners(tolerance.Cost);
        Corner[] open = [.. corners.Where(corner => corner.Gap > tolerance.Excess && !asked.Contains(corner.Budget))];
        if (open.Length == 0)
        {
            return null;
        }

        Corner weakest = open.MaxBy(corner => corner.Gap);
        double furthest = front.Costs.Reach(weakest.Budget, MergedShare * tolerance.Cost);
        Corner[] merged = Array.FindAll(open, corner =>
            corner.Budget > weakest.Budget && corner.Budget <= furthest && double.IsFinite(weakest.Excess)
        );
        asked.UnionWith([weakest.Budget, .. merged.Select(corner => corner.Budget)]);
        return merged is [.., var last] ? weakest with { Budget = last.Budget } : weakest;
    }

    /// <summary>
    /// Searches a corner for plans that beat its own by more than the tolerance, and keeps the bound.
    /// </summary>
    private void Close(Corner corner, Tolerance tolerance, long work)
    {
        bool isCheapEnd = double.IsPositiveInfinity(corner.Excess);
        Criterion criterion = space[isCheapEnd ? scenario : certain];
        Region region = isCheapEnd ? space.Everything : space.Everything.With(scenario, corner.Budget);
        double CheapEnd() =>
            front.Plans.Items is [var first, ..]
                ? front.Costs.BudgetBelow(first.Values[scenario], tolerance.Cost)
                : NoLimit;
        double Step() => Math.Min(corner.Excess, front.Plans.ExcessWithin(corner.Budget)) - tolerance.Excess;

        // The margin pays for the grain that the guarantee gives up, or leaves out a value at the very tolerance.
        double Limit() =>
            isCheapEnd ? CheapEnd() + (0.1 * criterion.Grain(0))
            : criterion.IsDiscrete ? criterion.AtMost(Step() - (0.01 * criterion.Step)) + (0.1 * criterion.Step)
            : Step() + (1.5 * criterion.Grain(Step()));

        record.CountSolve();
        double bound = State.Master.Search(
            new Inquiry
            {
                Objective = State.ObjectiveOf(criterion),
                Limits = State.RowsOf(region.Limits),
                Goals = [cutGoal],
                Limit = Limit,
                Visit = Visit,
                Refute = Refute,
                Round = fractional => Round(fractional, isCheapEnd ? Limit() : corner.Budget, tolerance),
                Work = work,
                Stop = stop,
            }
        );
        RuleOut(bound > NoLimit ? region : region.With(criterion, criterion.RuledOutByExact(bound)));
    }

    private void RuleOut(Region region)
    {
        if (Array.TrueForAll(region.Upper, limit => limit > double.NegativeInfinity) && !knowledge.IsEmpty(region))
        {
            knowledge.AddEmpty(region);
            newRegions.Add(region);
            record.Log?.AddEmpty(region);
        }
    }

    private void Visit(DecisionPoint decisions)
    {
        Keep(State.Build(decisions, cutGoal, BendersState.QuickMoves));
        if (walks.Length == 1)
        {
            built.Add(search.Adopt(decisions.ToAssignment(), cutGoal));
        }
    }

    private void Round(DecisionPoint fractional, double budget, Tolerance tolerance)
    {
        if (walks.Length == 1)
        {
            search.Round(fractional, cutGoal, budget);
            search.Improve(FirstTreeWork / 4, onlyNew: true);
            BuildDrafts(tolerance);
        }
    }

    /// <summary>
    /// The rounding has lost more than the tolerance. It is tried harder before whole pieces are proven.
    /// </summary>
    private IEnumerable<MasterRow> Refute(DecisionPoint decisions)
    {
        Keep(State.Build(decisions, cutGoal, BendersState.ThoroughMoves));
        IEnumerable<MasterRow> cuts = State.LogicCuts(decisions, cutGoal, new Effort(stop, StallNodes: StallNodes));
        Keep(State.Build(decisions, cutGoal, BendersState.ThoroughMoves));
        return cuts;
    }

    private void BuildDrafts(Tolerance tolerance, bool withEnds = true)
    {
        // The two ends come first, in case the time runs out.
        Draft[] drafts = [.. search.Drafts.Items];
        foreach (Draft draft in drafts.Take(1).Concat(drafts.Reverse()).TakeWhile(_ => !stop.IsCancellationRequested))
        {
            double nearby = front.Plans.ExcessWithin(
                front.Costs.Reach(draft.Values[scenario], WorthBuilding * tolerance.Cost)
            );
            bool isEnd = withEnds && (draft == drafts[0] || draft == drafts[^1]);
            if ((isEnd || nearby > draft.Values[certain] + (WorthBuilding * tolerance.Excess)) && built.Add(draft))
            {
                point.Load(draft.Decisions);
                Keep(State.Build(point, draft.Goal, BendersState.QuickMoves));
            }
        }
    }

    private void Keep(Point? plan)
    {
        if (plan is not null && front.Plans.TryAdd(plan))
        {
            drafted.Add(plan);
            newPlans.Add(plan);
            record.Log?.AddPlan(plan);
        }
    }
}
