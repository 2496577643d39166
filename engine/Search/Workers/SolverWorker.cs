namespace Trap.Engine;

/// <summary>
/// Gives a zone to the solver, with a gap that is a share of the tolerance. A model with blocks goes through the fast
/// path's master, which suits many like machines. Any other goes whole.
/// </summary>
internal sealed class SolverWorker(Workshop shop, View view) : IWorker
{
    // The share of the tolerance that a solution may be from its bound, and a plan from that solution.
    private const double GapShare = 0.3;
    private const double LossShare = 0.6;

    // The guess at a node's work holds near the root. Deeper ones are about this many times cheaper.
    private const int NodeAllowance = 10;

    // Whole weights keep the step of discrete objectives, up to this size.
    private const double LargestWeight = 1e4;

    private readonly ObjectiveSpace space = shop.Space;
    private readonly WorkMeter meter = new();
    private readonly Lazy<PlanSearch>? plans = shop.Guide is { } guide
        ? new(() => new PlanSearch(guide, view, shop.Stop))
        : null;

    // The zones for which the master would grow too large. So it would for any that hold one of them.
    private readonly List<Region> hopeless = [];

    /// <summary>With the rows that its masters have needed.</summary>
    public ISubproblemSolver Solver { get; } = shop.Oracle.Solver.Fork();

    public long Work => meter.Work + (plans is { IsValueCreated: true } ? plans.Value.Work : 0);

    public static WorkerKind KindFor(Workshop shop)
    {
        double share = shop.Relaxation is null || shop.HasManyOptions ? 1 : 0.125;
        bool learns = shop.Oracle.Solver is ReducedSolver;
        return new("solver", Duty.Prove, share, view => new SolverWorker(shop, view)) { Lanes = learns ? 1 : 4 };
    }

    /// <summary>A master goes from the cheapest zone up, which lets it grow by small steps.</summary>
    public double RankOf(Zone zone, Knowledge facts) =>
        Solver is ReducedSolver ? zone.Corner[view.Axes[^1]] : -zone.Gap;

    public WorkOutcome Attend(Zone zone, long work, Knowledge facts)
    {
        if (hopeless.Exists(tried => zone.Region.Covers(tried)) || Solver.Probed is not { } probed)
        {
            return WorkOutcome.NotForMe;
        }

        if (Solver is ReducedSolver && WorkMeter.OfRoot(probed) > work)
        {
            return WorkOutcome.OutOfWork;
        }

        (Criterion criterion, double size) = AimAt(zone);
        int nodes = (int)
            Math.Clamp(NodeAllowance * work / WorkMeter.OfNode(probed, Solver is ReducedSolver), 1, int.MaxValue);
        var effort = new Effort(shop.Stop)
        {
            Nodes = nodes,
            Slack = GapShare * zone.Level * size,
            Meter = meter,
        };
        var question = new Question(space, facts, shop.Record, [criterion], zone.Region, effort);
        WorkOutcome outcome = Solver.Probe(question, optimum => TryComplete(optimum, zone, facts));
        hopeless.AddRange(outcome == WorkOutcome.NotForMe ? [zone.Region] : []);
        return outcome;
    }

    /// <summary>
    /// What to minimise, and what the unit tolerance amounts to in it. On a staircase the bound on one objective serves
    /// later rounds too. With more axes only a sum of all gives an efficient plan in one solve.
    /// </summary>
    private (Criterion Criterion, double Size) AimAt(Zone zone)
    {
        (int[] axes, double[] sizes) = (view.Axes, zone.Sizes);
        if (axes.Length <= 2)
        {
            int axis = double.IsFinite(zone.Corner[axes[0]]) ? axes[0] : axes[^1];
            return (space[axis], sizes[axis]);
        }

        double[] perUnit = Array.ConvertAll(axes, axis => space[axis].Unit / sizes[axis]);
        bool isDiscrete = Array.TrueForAll(axes, axis => space[axis].IsDiscrete);
        var weights = new double[space.Count];
        foreach ((int axis, double own) in axes.Zip(perUnit))
        {
            double weight = isDiscrete ? Math.Round(Math.Min(own / perUnit.Min(), LargestWeight)) : own / perUnit.Max();
            weights[axis] = weight / space[axis].Unit;
        }

        return (space.Weighted(weights), axes.Min(axis => weights[axis] * sizes[axis]));
    }

    /// <summary>Whether the decomposition finds a new plan near the master's solution.</summary>
    private bool TryComplete(Point optimum, Zone zone, Knowledge facts)
    {
        if (plans?.Value is not { } search || search.Adopt(optimum.Assignment) is not { IsFeasible: true } draft)
        {
            return false;
        }

        Point? found = search.Build(draft);
        bool isNew =
            found is not null && facts.Offer(found) && found.IsPlan && zone.Front.IsUnder(found.Values, zone.Corner);
        return isNew && zone.Answers(found!, optimum.Values, LossShare * zone.Level);
    }
}
