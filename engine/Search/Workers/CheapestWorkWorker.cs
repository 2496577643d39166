namespace Trap.Engine;

/// <summary>
/// For a model with costs on its work, it solves a relaxation in which every task costs what its cheapest option does.
/// That cost is a constant, so the fast path can sweep the front. Its proofs hold for the model, and its decisions are
/// good starts.
/// </summary>
internal sealed class CheapestWorkWorker : IWorker
{
    private readonly ObjectiveSpace space;
    private readonly WorkModel model;
    private readonly View view;
    private readonly PlanSearch plans;
    private readonly Oracle relaxed;
    private readonly WorkMeter meter = new();
    private (int Plans, int Regions) passedOn;
    private bool isDone;

    public CheapestWorkWorker(Workshop shop, View view)
    {
        (space, model, this.view) = (shop.Space, shop.Relaxation!.Model, view);
        plans = new PlanSearch(shop.Guide!, view, shop.Stop);

        var cheapest = new LinearModel(model.Whole, [.. model.Whole.Objectives.Select(WithoutWork)]);
        var own = new ObjectiveSpace(cheapest, resolution: null);
        var silent = new RunRecord(progress: null);
        var solver = new ReducedSolver(
            own,
            new Layout(cheapest, cheapest.Structure!),
            new PlanFinisher(own, null, shop.Mip),
            new TrialSolver(shop.Mip, TrialSolver.CalmShare * cheapest.VariableCount),
            silent
        );
        relaxed = new Oracle(own, solver, new Knowledge(own), silent) { Effort = new(shop.Stop) { Meter = meter } };
    }

    public long Work => meter.Work + plans.Work;

    public static WorkerKind KindFor(Workshop shop)
    {
        bool suits =
            shop is { HasManyOptions: true, Guide: not null, Relaxation.Model.PricesWork: true }
            && shop.Space.Views[0].Axes.Length == 2;
        double share =
            !suits ? 0
            : shop.Relaxation!.Model.PricesPieces ? 0.125
            : 1;
        return new("cheapest-work", Duty.Prove, share, view => new CheapestWorkWorker(shop, view));
    }

    /// <summary>
    /// One sweep serves all zones. A sweep that is taken up again passes quickly over what it has proven.
    /// </summary>
    public WorkOutcome Attend(Zone zone, long work, Knowledge facts)
    {
        if (isDone)
        {
            return WorkOutcome.NotForMe;
        }

        isDone = Sweep(work);
        if (new Precision(relaxed.Space, new SolveOptions()).Doubt(relaxed.Knowledge) is not null)
        {
            isDone = true;
            return WorkOutcome.NotForMe;
        }

        Knowledge found = relaxed.Knowledge;
        foreach (Region empty in found.EmptyRegions.Skip(passedOn.Regions).Where(region => region.Sums.Count == 0))
        {
            facts.AddEmpty(new Region(space, [.. empty.Upper.Select(LimitFor)], []));
        }

        foreach (Point plan in found.Plans.Skip(passedOn.Plans))
        {
            plans.Adopt(plan.Assignment);
        }

        passedOn = (found.Plans.Count, found.EmptyRegions.Count);
        plans.Publish(zone, zone.Target, facts);
        return isDone ? WorkOutcome.Progress : WorkOutcome.OutOfWork;
    }

    /// <summary>False where more work would take it further. What it has proven holds however it ends.</summary>
    private bool Sweep(long work)
    {
        relaxed.Effort = relaxed.Effort with { Trial = new TrialLimits(meter.Work + work) };
        try
        {
            EpsilonConstraint.Sweep(relaxed, view.Axes[1], view.Axes[0], relaxed.Space.Everything);
            return true;
        }
        catch (Exception error) when (error is SetbackException or RunEndedException)
        {
            return error is not SetbackException { Setback: Setback.OutOfWork };
        }
    }

    private Objective WithoutWork(Objective objective)
    {
        int[] terms =
        [
            .. Enumerable
                .Range(0, objective.Columns.Length)
                .Where(term => model.DecisionOf[objective.Columns[term]] >= 0),
        ];
        return objective.With(
            Array.ConvertAll(terms, term => objective.Columns[term]),
            Array.ConvertAll(terms, term => objective.Coefficients[term])
        );
    }

    /// <summary>
    /// A plan within this limit would be within the relaxation's, since its work costs at least the least.
    /// </summary>
    private double LimitFor(double limit, int objective)
    {
        int termCount = model.Whole.Objectives[objective].Columns.Length;
        if (double.IsInfinity(limit) || relaxed.Space.Model.Objectives[objective].Columns.Length == termCount)
        {
            return limit;
        }

        IEnumerable<WorkCost> totals = model
            .Parts.SelectMany(part => part.Costs)
            .Where(cost => cost.Objective == objective);
        double least = totals.Sum(cost => cost.Scale * model.Decisions.Model.Lower[cost.Total]);
        return space[objective].RuledOutBy(relaxed.Space[objective].Above(limit) + least);
    }
}
