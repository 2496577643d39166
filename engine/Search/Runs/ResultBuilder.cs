namespace Trap.Engine;

/// <summary>Turns the plans of a run into a result, and claims for each no more than is proven.</summary>
internal sealed class ResultBuilder(
    ObjectiveSpace space,
    Knowledge knowledge,
    SolveOptions options,
    Precision precision,
    string path,
    RunStatistics statistics
)
{
    private readonly RobustFilter filter = new(space);

    private string? Doubt { get; } = precision.Doubt(knowledge);

    /// <summary>Whether the caller picks among the plans itself, so that none may be left out.</summary>
    public bool ListsEveryPlan { get; init; }

    /// <summary>The result of a method that ran to its end.</summary>
    public SolveResult Finished(List<Point> found, bool isProven)
    {
        List<string> notes = [];
        if (!isProven)
        {
            notes.Add(
                $"Some solves ended at {StoppingRules()} without a proof. Efficient plans may be missing, "
                    + "a plan that is not marked proven may be dominated, "
                    + "and the sets are taken among the plans found."
            );
        }

        if (space.IsCoarse && found.Count > 0)
        {
            notes.Add(
                $"With a resolution of {Numbers.Show(options.Resolution!.Value)}, "
                    + "efficient plans that improve on a listed one by less may be missing, "
                    + "and the sets are taken among the plans found."
            );
        }

        if (Doubt is not null)
        {
            notes.Add(Doubt);
        }

        if (found.Count == 0 && isProven && Doubt is null)
        {
            return Build(Status.Infeasible, [], new RobustSets(), [SolveResult.NoPlan]);
        }

        // Exact answers are efficient. Without proofs, any plan that was met on the way may be better.
        List<Point> plans = Frontier(isProven && Doubt is null ? found : [.. found, .. knowledge.Plans]);
        bool listsAll = options.Method != Method.ThreeStage;
        RobustSets sets = RobustSets.Among(
            space,
            filter,
            [.. plans.Select(plan => plan.Values)],
            options,
            withLight: listsAll
        );
        plans.RemoveAll(plan => !listsAll && sets.Of(plan.Values).Count == 0);
        if (notes.Count == 0)
        {
            var none = new Tolerance(0, 0)
            {
                Others = space.Certain.Length > 1 ? new double[space.Certain.Length - 1] : [],
            };
            return Build(Status.Complete, plans, sets, notes, none);
        }

        return WithTolerance(plans, sets, notes, reason: null);
    }

    public SolveResult Unbounded(string reason) => Build(Status.Unbounded, [], new RobustSets(), [reason]);

    /// <summary>The result of a run that ended early: the plans that no other known one dominates.</summary>
    /// <param name="reason">Null where it ended because its tolerance was proven.</param>
    public SolveResult Stopped(string? reason)
    {
        List<Point> plans = Frontier([.. knowledge.Plans.OrderBy(plan => !knowledge.Efficient.Contains(plan))]);
        Coverage coverage = CoverageBy(plans);
        if (Doubt is not null || coverage.Proven() is not { } proven)
        {
            return WithoutGuarantee(plans, reason ?? "The run ended at its tolerance.");
        }

        bool keepsEnds =
            space.Scenarios.Length == 0 || space.Certain.Length > 1 || options.Tolerance is { ExcessIsShare: true };
        HashSet<Point> listed = new Thinning(space, coverage, keepsEnds).Choose(
            coverage.IsMet ? coverage.Scale.Wanted! : proven
        );
        plans = plans.FindAll(plan => ListsEveryPlan || listed.Contains(plan) || knowledge.Efficient.Contains(plan));

        bool listsAll = options.Method != Method.ThreeStage;
        RobustSets sets = RobustSets.Among(space, filter, [.. plans.Select(plan => plan.Values)], options, listsAll);
        plans.RemoveAll(plan => !listsAll && sets.Of(plan.Values).Count == 0);
        return WithTolerance(plans, sets, [], reason);
    }

    private Coverage CoverageBy(List<Point> plans) => new(space, knowledge, options.Tolerance, plans);

    /// <summary>
    /// The very plans that are listed, with the tolerance that they keep and the sets that they form.
    /// </summary>
    private SolveResult WithTolerance(List<Point> plans, RobustSets sets, List<string> notes, string? reason)
    {
        Coverage coverage = CoverageBy(plans);
        bool isMet = Doubt is null && coverage.IsMet;
        Tolerance? within = Doubt is null && coverage.Proven() is { } parts ? coverage.Scale.Stated(parts) : null;
        notes = isMet || reason is null ? notes : [reason];
        return Build(
            isMet ? Status.WithinTolerance : Status.Partial,
            plans,
            sets,
            notes,
            within,
            areSetsAmongFound: true
        );
    }

    private SolveResult WithoutGuarantee(List<Point> plans, string reason)
    {
        var sets = new RobustSets { Epsilon = space.Scenarios.Length > 1 ? options.Epsilon : null };
        foreach (Point plan in plans.Where(IsProven))
        {
            sets.AddFronts(
                space,
                plan.Values,
                [.. space.Scenarios.Where(scenario => knowledge.IsEfficientIn(plan, filter.AxesOf(scenario)))]
            );
        }

        string caveat =
            plans.Count == 0
                ? "No plan had been found by then. That does not mean that there is none."
                : "Efficient plans may be missing, and a plan that is not marked proven may be dominated. "
                    + "A set is named only where membership is proven.";
        return Build(Status.Partial, plans, sets, Doubt is null ? [reason, caveat] : [reason, Doubt, caveat]);
    }

    private bool IsProven(Point plan) =>
        Doubt is null && knowledge.IsEfficientIn(plan, [.. Enumerable.Range(0, space.Count)]);

    private string StoppingRules() =>
        string.Join(
            " or ",
            new[]
            {
                options.SolveTimeLimit is { } seconds ? $"the limit of {Numbers.Show(seconds)} s for each" : null,
                options.Gap is > 0 and var gap ? $"the gap of {Numbers.Show(100 * gap)}%" : null,
                options.StallLimit is { } nodes ? $"the stall limit of {nodes} nodes" : null,
            }
                .OfType<string>()
                .DefaultIfEmpty("the time limit")
        );

    /// <summary>One plan for each undominated value, in the order of the objectives.</summary>
    private List<Point> Frontier(List<Point> plans)
    {
        List<Point> distinct = [];
        HashSet<double[]> undominated = [.. filter.Efficient([.. plans.Select(plan => plan.Values)])];
        foreach (Point plan in plans.Where(plan => undominated.Contains(plan.Values)))
        {
            if (!distinct.Exists(other => filter.AreEqual(other.Values, plan.Values)))
            {
                distinct.Add(plan);
            }
        }

        return
        [
            .. distinct.Order(
                Comparer<Point>.Create(
                    (a, b) =>
                        Knowledge.Precedes(space.Criteria, a, b) ? -1
                        : Knowledge.Precedes(space.Criteria, b, a) ? 1
                        : 0
                )
            ),
        ];
    }

    private SolveResult Build(
        Status status,
        List<Point> plans,
        RobustSets sets,
        List<string> notes,
        Tolerance? within = null,
        bool areSetsAmongFound = false
    )
    {
        Dictionary<double[], Solution> solutions = plans
            .Select((plan, i) => (plan.Values, Describe(plan, $"S{i + 1}", sets)))
            .ToDictionary();
        return new SolveResult(space.Model, options)
        {
            Status = status,
            Solutions = [.. plans.Select(plan => solutions[plan.Values])],
            Replacements =
            [
                .. sets.Replacements.Select(pair => new Replacement(
                    solutions[pair.Of],
                    solutions[pair.By],
                    Numbers.Tidy(filter.Gain(pair.Of, pair.By))
                )),
            ],
            Epsilon = sets.Epsilon?.Select(Numbers.Tidy).ToArray(),
            Areas = sets.Areas,
            Within = within,
            SetsAreAmongFound = areSetsAmongFound,
            Path = path,
            Notes = notes,
            Statistics = statistics,
        };
    }

    private Solution Describe(Point plan, string id, RobustSets sets)
    {
        bool isProven = IsProven(plan);
        double BoundOn(int i) =>
            Doubt is not null ? space.Least[i]
            : isProven || knowledge.IsLeast(space[i], plan.Values[i], space.UpTo(plan)) ? plan.Values[i]
            : Math.Min(plan.Values[i], knowledge.LowerBound(space[i], space.UpTo(plan)));
        return new Solution(space.Model, plan.Assignment)
        {
            Id = id,
            Values = [.. plan.Values.Select((value, i) => space.Reported(i, value))],
            Bounds = [.. Enumerable.Range(0, space.Count).Select(i => space.Reported(i, BoundOn(i)))],
            Proven = isProven,
            Sets = sets.Of(plan.Values),
        };
    }
}
