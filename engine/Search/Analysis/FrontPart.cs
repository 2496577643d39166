namespace Trap.Engine;

/// <summary>Some plans of a front that are asked for in place of all, and the way to find them.</summary>
/// <param name="Meaning">What the plans are, as a sentence.</param>
/// <param name="Search">Finds them, and perhaps a few more; null where that takes the whole front.</param>
/// <param name="Choose">Picks them from the plans that the search leaves, however it ends.</param>
internal sealed record FrontPart(
    string Meaning,
    Func<Oracle, List<Point>>? Search,
    Func<ObjectiveSpace, List<Point>, IEnumerable<Point>> Choose
)
{
    // Between two plans of a spread the workers prove a tolerance of this share of their distance.
    private const double ShareOfSpacing = 0.25;

    /// <summary>What the workers approach where the search is slow.</summary>
    private Focus Focus { get; init; } = new();

    public static FrontPart Lexicographic(LinearModel model, IReadOnlyList<string> order)
    {
        int[] places = [.. order.Distinct().Select(model.PlaceOfObjective)];
        List<Point> Best(Oracle oracle) =>
            oracle.Minimise([.. places.Select(i => oracle.Space[i])], oracle.Space.Everything) is { } best
                ? [best]
                : [];
        return new(
            $"Only the best solution in {string.Join(", then ", order.Distinct())} was asked for.",
            Best,
            (space, plans) => [First(space, plans, places)]
        )
        {
            Focus = new(Leads: places[..Math.Min(1, places.Length)]),
        };
    }

    public static FrontPart Supported(LinearModel model) =>
        new(
            "Only the supported solutions were asked for, which are best in some weighted sum of the objectives.",
            model.Objectives.Count == 2 ? SupportedPoints.Between : null,
            SupportedPoints.Among
        );

    public static FrontPart Spread(LinearModel model, int count) =>
        count < 1
            ? throw new InputException($"The number of points is {count}. It must be 1 or more.")
            : new(
                $"Only a spread of up to {count} over the front was asked for.",
                model.Objectives.Count == 2 ? oracle => SpreadPoints.Along(oracle, count) : null,
                (space, plans) => SpreadPoints.Among(plans, Champions(space, plans), count)
            )
            {
                Focus = new(Fineness: Math.Max(1, ShareOfSpacing / count / ToleranceScale.DefaultShare)),
            };

    public static FrontPart Ideal() =>
        new("Only the best solution in each objective was asked for.", FrontEnds.Find, Champions);

    public static FrontPart Nadir(LinearModel model) =>
        new(
            "Only the worst efficient solution in each objective was asked for.",
            model.Objectives.Count <= 2 ? FrontEnds.Find : null,
            (space, plans) => Enumerable.Range(0, space.Count).Select(i => plans.MaxBy(plan => plan.Values[i])!)
        );

    /// <summary>The chosen plans. Others are left out, so the result is not complete and has no tolerance.</summary>
    public SolveResult Solve(LinearModel model, SolveOptions options, RunContext context)
    {
        options = OptionRules.Resolve(
            options with
            {
                Method = Method.AllEfficient,
                Epsilon = null,
                Tolerance = null,
            },
            model
        );
        if (context.OnInterimResult is { } publish)
        {
            context = context with { OnInterimResult = interim => publish(Narrow(interim, options)) };
        }

        SolveResult found = Search is null
            ? Optimiser.Solve(model, options, context)
            : Optimiser.SolveBy(Search, Focus, model, options with { Resolution = 0 }, context);
        return Narrow(found, options);
    }

    private static IEnumerable<Point> Champions(ObjectiveSpace space, List<Point> plans) =>
        Enumerable.Range(0, space.Count).Select(i => First(space, plans, [i]));

    private static Point First(ObjectiveSpace space, List<Point> plans, int[] order) =>
        plans.Aggregate(
            (best, plan) =>
                Knowledge.Precedes([.. order.Select(i => space[i]), .. space.Criteria], plan, best) ? plan : best
        );

    private static Point PointOf(Solution solution, ObjectiveSpace space)
    {
        var dense = new double[space.Model.VariableCount];
        foreach ((int column, double value) in solution.Assignment.Columns.Zip(solution.Assignment.Values))
        {
            dense[column] = value;
        }

        return new Point(space.Evaluate(space.Model, dense), solution.Assignment, IsPlan: true);
    }

    /// <summary>A robust set is defined on whole fronts, so the chosen plans are given none.</summary>
    private static Solution WithoutSets(Solution solution, int place) =>
        new(solution.Model, solution.Assignment)
        {
            Id = $"S{place + 1}",
            Values = solution.Values,
            Bounds = solution.Bounds,
            Proven = solution.Proven,
        };

    private SolveResult Narrow(SolveResult found, SolveOptions options)
    {
        var space = new ObjectiveSpace(found.Model, resolution: null);
        List<Point> plans = [.. found.Solutions.Select(solution => PointOf(solution, space))];
        IEnumerable<Point> chosen = plans.Count == 0 ? [] : Choose(space, plans);
        IEnumerable<Solution> kept = found.Solutions.Intersect(
            chosen.Select(plan => found.Solutions[plans.IndexOf(plan)])
        );
        return new SolveResult(found.Model, options)
        {
            Status = found.Status == Status.Complete ? Status.Selected : found.Status,
            Solutions = [.. kept.Select(WithoutSets)],
            Path = found.Path,
            Notes = found.Notes,
            Statistics = found.Statistics,
        };
    }
}
