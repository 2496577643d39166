namespace Trap.Engine;

/// <summary>
/// What is proven about a model: regions that hold no plan, and plans. Every claim of optimality
/// is derived from these two lists, so an answer that they settle costs no solve.
/// </summary>
internal sealed class Knowledge
{
    private readonly ObjectiveSpace space;
    private readonly List<Region> emptyRegions;
    private readonly List<Point> plans;
    private readonly HashSet<Point> efficient;

    // Where the entries start that a fork added to what it inherited.
    private readonly (int Regions, int Plans) inherited;

    public Knowledge(ObjectiveSpace space) => (this.space, emptyRegions, plans, efficient) = (space, [], [], []);

    private Knowledge(Knowledge parent)
    {
        (space, emptyRegions, plans, efficient) = (
            parent.space,
            [.. parent.emptyRegions],
            [.. parent.plans],
            [.. parent.efficient]
        );
        inherited = (emptyRegions.Count, plans.Count);
    }

    public IReadOnlyList<Point> Plans => plans;

    public IReadOnlyList<Region> EmptyRegions => emptyRegions;

    /// <summary>The plans that were proven lexicographic optima.</summary>
    public IReadOnlyCollection<Point> Efficient => efficient;

    public Knowledge Fork() => new(this);

    public void Absorb(Knowledge fork)
    {
        emptyRegions.AddRange(fork.emptyRegions.Skip(fork.inherited.Regions));
        plans.AddRange(fork.plans.Skip(fork.inherited.Plans));
        efficient.UnionWith(fork.efficient);
    }

    /// <summary>Takes over the proofs of any other knowledge of the same model.</summary>
    public void LearnProofs(Knowledge other) => emptyRegions.AddRange([.. other.emptyRegions.Except(emptyRegions)]);

    public void AddEmpty(Region region) => emptyRegions.Add(region);

    public void AddPlan(Point plan) => plans.Add(plan);

    public void MarkEfficient(Point plan) => efficient.Add(plan);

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
}
