namespace Trap.Engine;

/// <summary>
/// Questions about a model's front that need only a part of it. Each scenario counts as one objective.
/// </summary>
public static class Front
{
    /// <summary>
    /// The plan that is best in the named objectives, each before the next. The others break ties, in the model's
    /// order.
    /// </summary>
    public static Selection Lexicographic(
        LinearModel model,
        IReadOnlyList<string> order,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        List<string> names = [.. model.Objectives.Select(objective => objective.Name)];
        int[] places =
        [
            .. order
                .Distinct()
                .Select(name =>
                    names.IndexOf(name) is >= 0 and int place
                        ? place
                        : throw new InputException(
                            $"The model has no objective \"{name}\".{Spelling.Suggest(name, names)}"
                        )
                ),
        ];
        return Select(
            model,
            oracle =>
                oracle.Minimise([.. places.Select(i => oracle.Space[i])], oracle.Space.Everything) is { } best
                    ? [best]
                    : [],
            (space, plans) => [First(space, plans, places)],
            options,
            cancellation
        );
    }

    /// <summary>The efficient plans that are best in some sum of the objectives with positive weights.</summary>
    public static Selection Supported(
        LinearModel model,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        Select(
            model,
            model.Objectives.Count == 2 ? SupportedPoints.Between : null,
            SupportedPoints.Among,
            options,
            cancellation
        );

    /// <summary>
    /// So many efficient plans, spread over the front from end to end, or all of them where there are fewer.
    /// </summary>
    public static Selection Spread(
        LinearModel model,
        int count,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) =>
        count < 1
            ? throw new InputException($"The number of points is {count}. It must be 1 or more.")
            : Select(
                model,
                model.Objectives.Count == 2 ? oracle => SpreadPoints.Along(oracle, count) : null,
                (space, plans) => SpreadPoints.Among(plans, Champions(space, plans), count),
                options,
                cancellation
            );

    /// <summary>The best value of each objective by itself.</summary>
    public static FrontCorner Ideal(
        LinearModel model,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    ) => Corner(model, Select(model, Ends, Champions, options, cancellation), Sense.Minimise);

    /// <summary>
    /// The worst value of each objective over the efficient plans. With three objectives or more it takes the whole
    /// front.
    /// </summary>
    public static FrontCorner Nadir(
        LinearModel model,
        SolveOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        static IEnumerable<Point> Laggards(ObjectiveSpace space, List<Point> plans) =>
            Enumerable.Range(0, space.Count).Select(i => plans.MaxBy(plan => plan.Values[i])!);
        return Corner(
            model,
            Select(model, model.Objectives.Count <= 2 ? Ends : null, Laggards, options, cancellation),
            Sense.Maximise
        );
    }

    /// <summary>The lexicographic optimum for each objective in the lead; none where there is no plan.</summary>
    internal static List<Point> Ends(Oracle oracle) =>
        [
            .. oracle
                .InParallel([.. Enumerable.Range(0, oracle.Space.Count)], (own, i) =>
                    own.Minimise(i, own.Space.Everything)
                )
                .OfType<Point>(),
        ];

    private static IEnumerable<Point> Champions(ObjectiveSpace space, List<Point> plans) =>
        Enumerable.Range(0, space.Count).Select(i => First(space, plans, [i]));

    private static Point First(ObjectiveSpace space, List<Point> plans, int[] order) =>
        plans.Aggregate(
            (best, plan) =>
                Knowledge.Precedes([.. order.Select(i => space[i]), .. space.Criteria], plan, best) ? plan : best
        );

    /// <summary>The least values of the objectives that have the given sense, and the greatest of the others.</summary>
    private static FrontCorner Corner(LinearModel model, Selection plans, Sense leastOf)
    {
        double Extreme(Objective objective, int i) =>
            objective.Sense == leastOf
                ? plans.Solutions.Min(plan => plan.Values[i])
                : plans.Solutions.Max(plan => plan.Values[i]);
        return new FrontCorner(plans.Solutions.Count == 0 ? [] : [.. model.Objectives.Select(Extreme)], plans);
    }

    /// <summary>
    /// Runs a search, or without one finds the whole front, and chooses among the plans that it leaves, however it
    /// ends.
    /// </summary>
    private static Selection Select(
        LinearModel model,
        Func<Oracle, List<Point>>? search,
        Func<ObjectiveSpace, List<Point>, IEnumerable<Point>> choose,
        SolveOptions? options,
        CancellationToken cancellation
    )
    {
        options = OptionRules.Resolve(
            (options ?? new SolveOptions()) with
            {
                Method = Method.AllEfficient,
                Epsilon = null,
            },
            model
        );
        SolveResult result = search is null
            ? Optimiser.Solve(model, options, cancellation)
            : Optimiser.SolveBy(search, model, options with { Resolution = 0 }, cancellation);
        var space = new ObjectiveSpace(model, resolution: null);
        Point PointOf(Solution solution)
        {
            var dense = new double[model.VariableCount];
            foreach ((int column, double value) in solution.Assignment.Columns.Zip(solution.Assignment.Values))
            {
                dense[column] = value;
            }

            return new Point(space.Evaluate(model, dense), solution.Assignment, IsPlan: true);
        }

        List<Point> plans = [.. result.Solutions.Select(PointOf)];
        return new Selection(
            result,
            plans.Count == 0 ? [] : choose(space, plans).Select(plan => result.Solutions[plans.IndexOf(plan)])
        );
    }
}
