namespace Trap.Engine;

/// <summary>
/// Improves the plans near a zone's budget with an <see cref="Annealer"/>. It suits many like machines, of which
/// several are equally full.
/// </summary>
internal sealed class AnnealingWorker : IWorker
{
    // The work of one run, for each set of timings and at most.
    private const long WorkPerSet = 20_000;
    private const long LongestRun = WorkMeter.PerSecond / 2;

    // Past the calmest plan, the budget is this many times its price.
    private const double BeyondCalmest = 1.2;

    // A list is valued in full if it promises to beat the drafts by this share of the tolerance.
    private const double WorthValuing = 0.05;

    private readonly WorkModel model;
    private readonly PlanSearch plans;
    private readonly Annealer annealer;
    private long runs;

    public AnnealingWorker(Workshop shop, View view)
    {
        (model, plans) = (shop.Guide!.Model, new PlanSearch(shop.Guide, view, shop.Stop));
        annealer = new Annealer(model, plans.Axes, shop.Stop);
    }

    public long Work => plans.Work + annealer.Work;

    /// <summary>Its loads know one measure for each part, and its moves know decisions that only open work.</summary>
    public static WorkerKind KindFor(Workshop shop)
    {
        bool suits =
            shop.Guide?.Model is { IsMinimax: true, Timings.Sets.Length: > 0 } model
            && model.Parts.All(part => part.IsMonotone && part.Givens.Length == 0)
            && model.Parts.Any(part => part.Measures.Length > 0)
            && Array.TrueForAll(shop.Space.Views, view =>
                new WalkAxes(model, shop.Space, view) is { HasOneGoal: true, Relieved: >= 0 }
            );
        double share =
            !suits ? 0
            : shop.HasManyOptions && !shop.HasEasyMasters ? 1
            : 0.25;
        return new("annealing", Duty.Improve, share, view => new AnnealingWorker(shop, view));
    }

    /// <summary>A run improves a whole stretch of the front, so the zones are taken by chance.</summary>
    public double RankOf(Zone zone, Knowledge facts) =>
        Jitter.Of(runs + BitConverter.DoubleToInt64Bits(zone.Corner.Where(double.IsFinite).Sum()));

    public WorkOutcome Attend(Zone zone, long work, Knowledge facts)
    {
        plans.CatchUp(zone, isExplored: true);
        (WalkAxes axes, Staircase<Draft> drafts) = (plans.Axes, plans.Search.Drafts);
        if (drafts.Items is not [Draft cheapest, .., Draft calmest])
        {
            return WorkOutcome.NotForMe;
        }

        double range = axes.LoadOf(cheapest) - axes.LoadOf(calmest);
        double slope = range / (axes.PriceOf(calmest) - axes.PriceOf(cheapest));
        double budget = Math.Min(axes.BudgetOf(zone.Region.Upper), BeyondCalmest * axes.PriceOf(calmest));
        Draft start = drafts.BestWithin(budget) ?? cheapest;

        // The annealer prices only its own decisions.
        double otherPrice = axes.PriceOf(start) - axes.SpentOn(start.Choice);
        long length = Math.Min(LongestRun, WorkPerSet * model.Timings.Sets.Length);
        double worthwhile = WorthValuing * zone.Target * zone.Sizes[axes.Relieved];
        runs++;
        foreach (
            DecisionList found in annealer.Run(
                start.Choice,
                budget - otherPrice,
                slope,
                range / Math.Max(1, calmest.Choice.Columns.Length),
                length
            )
        )
        {
            if (found.Load < drafts.ExcessWithin(found.Price + otherPrice) - worthwhile)
            {
                plans.Search.Adopt(
                    new Assignment(found.Decisions, Array.ConvertAll(found.Decisions, _ => 1.0)),
                    axes.Walks[0]
                );
            }
        }

        plans.Publish(zone, zone.Target, facts);
        return WorkOutcome.OutOfWork;
    }
}
