namespace Trap.Engine;

/// <summary>
/// The one store of facts about a model: regions that hold no plan, and plans. Every claim of optimality is derived
/// from these two lists, so an answer that they settle costs no solve. Each new fact goes to the journal at once, and
/// counts for the worker that found it.
/// </summary>
internal sealed class Knowledge
{
    private readonly ObjectiveSpace space;
    private readonly RunRecord? record;
    private readonly string source = "";
    private readonly List<Region> emptyRegions = [];
    private readonly List<Point> plans = [];
    private readonly HashSet<Point> efficient = [];
    private readonly List<Point> drafts = [];
    private readonly HashSet<Point> triedDrafts = [];

    // Where the entries start that a fork added to what it inherited.
    private readonly (int Regions, int Plans, int Drafts) inherited;

    /// <summary>A store that tells no one of its facts.</summary>
    public Knowledge(ObjectiveSpace space) => this.space = space;

    public Knowledge(ObjectiveSpace space, RunRecord record, string source) =>
        (this.space, this.record, this.source) = (space, record, source);

    private Knowledge(Knowledge parent, RunRecord? record, string source)
    {
        (space, this.record, this.source) = (parent.space, record, source);
        Absorb(parent, from: (0, 0, 0));
        inherited = (emptyRegions.Count, plans.Count, drafts.Count);
    }

    public IReadOnlyList<Point> Plans => plans;

    public IReadOnlyList<Region> EmptyRegions => emptyRegions;

    /// <summary>The plans that were proven lexicographic optima.</summary>
    public IReadOnlyCollection<Point> Efficient => efficient;

    /// <summary>Assignments that break some rows, and that no one has tried to repair. They prove nothing.</summary>
    public IEnumerable<Point> Drafts => drafts.Where(draft => !triedDrafts.Contains(draft));

    /// <summary>The number of drafts that a fork has added.</summary>
    public int NewDrafts => drafts.Count - inherited.Drafts;

    /// <summary>A copy for another thread, whose facts count for the given worker.</summary>
    public Knowledge Fork(string? worker = null) => new(this, record, worker ?? source);

    /// <summary>A copy that tells no one.</summary>
    public Knowledge Snapshot() => new(this, null, source);

    /// <summary>Takes over what a fork has added, or all that another store holds.</summary>
    public void Absorb(Knowledge other) => Absorb(other, other.inherited);

    public void AddEmpty(Region region)
    {
        emptyRegions.Add(region);
        record?.Log?.AddEmpty(region);
        record?.Tally(source, proofs: 1);
    }

    public void AddPlan(Point plan)
    {
        plans.Add(plan);
        record?.Log?.AddPlan(plan);
        record?.Tally(source, plans: 1);
    }

    /// <summary>Adds that no plan in a region is below a safe bound, unless that is known or says nothing.</summary>
    public void AddBound(Region region, Criterion criterion, double bound)
    {
        Region empty = double.IsPositiveInfinity(bound)
            ? region
            : region.With(criterion, criterion.RuledOutBySafe(bound));
        if (bound > double.NegativeInfinity && !emptyRegions.Exists(known => known.Covers(empty)))
        {
            AddEmpty(empty);
        }
    }

    /// <summary>Adds a plan or a draft, unless a known plan is as good on every front.</summary>
    public bool Offer(Point point)
    {
        bool Beats(View view, Point known) =>
            view.IsAsGood(known.Values, point.Values)
            && (!view.IsAsGood(point.Values, known.Values) || known.Values.Sum() <= point.Values.Sum());
        bool isNew = Array.Exists(space.Views, view => !plans.Exists(known => Beats(view, known)));
        if (isNew && point.IsPlan)
        {
            AddPlan(point);
        }
        else if (isNew && !drafts.Exists(known => known.Values.AsSpan().SequenceEqual(point.Values)))
        {
            drafts.Add(point);
        }

        return isNew;
    }

    public void MarkEfficient(Point plan) => efficient.Add(plan);

    public void MarkTried(Point draft) => triedDrafts.Add(draft);

    /// <summary>The plans that no other one beats in all objectives.</summary>
    public List<Point> Undominated()
    {
        var all = new View([.. Enumerable.Range(0, space.Count)]);
        List<Point> kept = [];
        foreach (Point plan in plans.OrderBy(plan => plan.Values.Sum()))
        {
            if (!kept.Exists(other => all.IsAsGood(other.Values, plan.Values)))
            {
                kept.Add(plan);
            }
        }

        return kept;
    }

    public bool IsEmpty(Region region)
    {
        // A limit on a sum, less the least of its other terms, limits each term.
        foreach ((Criterion sum, double most) in region.Sums)
        {
            double[] least =
            [
                .. space.Criteria.Select((term, i) => sum.Weights[i] == 0 ? 0 : LowerBound(term, region)),
            ];
            double room = most - sum.Of(least);
            if (!sum.Admits(most, sum.Of(least)))
            {
                return true;
            }

            for (int i = 0; i < least.Length && double.IsFinite(room); i++)
            {
                region =
                    sum.Weights[i] == 0 ? region : region.With(i, space[i].AtMost(least[i] + (room / sum.Weights[i])));
            }
        }

        for (int i = 0; i < space.Count; i++)
        {
            if (!space[i].Admits(region.Upper[i], space.Least[i]))
            {
                return true;
            }
        }

        return emptyRegions.Exists(empty => empty.Covers(region));
    }

    /// <summary>Whether no plan in a region has a better value.</summary>
    public bool IsLeast(Criterion criterion, double value, Region region) =>
        IsEmpty(region.With(criterion, criterion.Below(value)));

    /// <summary>A value that no plan in a region goes below.</summary>
    public double LowerBound(Criterion criterion, Region region)
    {
        double bound =
            criterion.Objective >= 0
                ? space.Least[criterion.Objective]
                : criterion.Of([
                    .. space.Criteria.Select((term, i) => criterion.Weights[i] == 0 ? 0 : LowerBound(term, region)),
                ]);
        foreach (Region empty in emptyRegions)
        {
            if (empty.Covers(region, except: criterion))
            {
                bound = Math.Max(bound, criterion.Above(empty.UpperOf(criterion)));
            }
        }

        return bound;
    }

    /// <summary>The known plan in a region that comes first in a lexicographic order.</summary>
    public Point? Best(IEnumerable<Criterion> order, Region region)
    {
        Point? best = null;
        foreach (Point plan in plans.Where(plan => region.Contains(plan.Values)))
        {
            best = best is null || Precedes(order, plan, best) ? plan : best;
        }

        return best;
    }

    /// <summary>Whether it is proven that no plan dominates this one in the given objectives.</summary>
    public bool IsEfficientIn(Point plan, IReadOnlyList<int> objectives) =>
        (objectives.Count == space.Count && efficient.Contains(plan))
        || objectives.All(i => IsLeast(space[i], plan.Values[i], space.UpTo(plan, objectives)));

    public static bool Precedes(IEnumerable<Criterion> order, Point first, Point second)
    {
        foreach (Criterion criterion in order)
        {
            (double a, double b) = (criterion.Of(first.Values), criterion.Of(second.Values));
            if (criterion.IsBetter(a, b) || criterion.IsBetter(b, a))
            {
                return a < b;
            }
        }

        return false;
    }

    private void Absorb(Knowledge other, (int Regions, int Plans, int Drafts) from)
    {
        emptyRegions.AddRange(other.emptyRegions.Skip(from.Regions));
        plans.AddRange(other.plans.Skip(from.Plans));
        drafts.AddRange(other.drafts.Skip(from.Drafts));
        efficient.UnionWith(other.efficient);
        triedDrafts.UnionWith(other.triedDrafts);
    }
}
