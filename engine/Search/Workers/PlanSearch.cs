namespace Trap.Engine;

/// <summary>
/// A <see cref="ParetoSearch"/> in touch with the facts. It takes up the decisions of their plans, and builds those of
/// its own drafts that beat all it has seen.
/// </summary>
internal sealed class PlanSearch
{
    // A draft is built if it beats the rest by this share of the tolerance.
    private const double WorthBuilding = 0.1;

    private readonly WorkModel model;
    private readonly PlanBuilder builder;
    private readonly View view;
    private readonly DecisionPoint point;
    private readonly CancellationToken stop;
    private readonly HashSet<Draft> built = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<Point> seen = [];

    /// <summary>A search with parts of its own.</summary>
    public PlanSearch(DecomposedModel shared, View view, CancellationToken stop)
        : this(shared, new Subproblems(shared.Model, shared.Mip), null, view, stop) { }

    public PlanSearch(
        DecomposedModel shared,
        Subproblems parts,
        PlanBuilder? builder,
        View view,
        CancellationToken stop
    )
    {
        (model, this.view, this.stop, point) = (shared.Model, view, stop, new DecisionPoint(shared.Model));
        this.builder = builder ?? new PlanBuilder(parts, shared.Layout, shared.Finisher);
        Axes = new WalkAxes(model, shared.Space, view);
        Search = new ParetoSearch(parts, Axes, stop);
    }

    public WalkAxes Axes { get; }

    public ParetoSearch Search { get; }

    /// <summary>With that of the parts and the builder.</summary>
    public long Work => Search.Work + builder.Work;

    /// <summary>The plans and drafts that it has built or seen, and that no other of them dominates.</summary>
    public List<Point> Known { get; } = [];

    /// <summary>Is told of each one that it builds.</summary>
    public Action<Point>? OnBuilt { get; set; }

    /// <summary>Takes up the plans that others have found.</summary>
    /// <param name="zone">Has the plans.</param>
    /// <param name="isExplored">Whether to leave the search around them to another worker.</param>
    public void CatchUp(Zone zone, bool isExplored)
    {
        foreach (Point plan in zone.Front.Plans.Where(seen.Add).TakeWhile(_ => !stop.IsCancellationRequested))
        {
            Remember(plan);
            built.Add(Adopt(plan.Assignment, isExplored));
        }
    }

    /// <summary>Values the decisions in an assignment to the whole model.</summary>
    public Draft Adopt(Assignment whole, bool isExplored = false) =>
        Search.Adopt(model.DecisionsIn(whole), Axes.Walks[0], isExplored);

    public Point? Build(Draft draft)
    {
        built.Add(draft);
        point.Load(draft.Decisions);
        return builder.Build(point, draft.Goal, PlanBuilder.QuickMoves);
    }

    /// <summary>Builds the drafts that are new at a multiple of the unit tolerance.</summary>
    public void Publish(Zone zone, double multiple, Knowledge facts, bool withEnds = true)
    {
        // The two ends come first, in case the time runs out.
        Draft[] drafts = [.. Search.Drafts.Items];
        foreach (Draft draft in drafts.Take(1).Concat(drafts.Reverse()).TakeWhile(_ => !stop.IsCancellationRequested))
        {
            bool isEnd = withEnds && (draft == drafts[0] || draft == drafts[^1]);
            if (
                !built.Contains(draft)
                && (isEnd || !Known.Exists(known => zone.Answers(known, draft.Values, WorthBuilding * multiple)))
            )
            {
                Keep(Build(draft), facts);
            }
        }
    }

    public void Keep(Point? found, Knowledge facts)
    {
        if (found is not null)
        {
            seen.Add(found);
            facts.Offer(found);
            Remember(found);
            OnBuilt?.Invoke(found);
        }
    }

    /// <summary>Notes that a draft needs no building, since its decisions were built elsewhere.</summary>
    public void MarkBuilt(Draft draft) => built.Add(draft);

    private void Remember(Point found)
    {
        if (!Known.Exists(known => view.IsAsGood(known.Values, found.Values)))
        {
            Known.RemoveAll(known => view.IsAsGood(found.Values, known.Values));
            Known.Add(found);
        }
    }
}
