namespace Trap.Engine;

/// <summary>
/// Approaches one scenario's front with the <see cref="JointLp"/>, for any number of objectives. In rounds from a
/// coarse tolerance down, it aims at each of the <see cref="Zones"/> that the plans leave open. Either the prices show
/// the zone to be empty, or a dive finds a plan, or a tree settles which of the two it is.
/// </summary>
internal sealed class JointSearch : IDisposable
{
    // Multiples of the unit tolerance. The last is repeated, since the unit follows the range of the plans.
    private static readonly double[] Levels = [8, 3, 1, 1];

    // Shares of a round's tolerance: how near the optimum the prices must come, and a plan to the corner of its zone.
    private const double Accuracy = 0.05;
    private const double LossShare = 0.9;

    // Further shares: how far beyond the middle of a zone a dive is aimed, and how much it may leave to be gained.
    private const double AimBeyond = 0.3;
    private const double DiveSlack = 0.25;

    // Before there are plans, this share of an objective's largest coefficient stands for its tolerance.
    private const double FirstSize = 0.05;

    // No size is below this share of that, though the tolerance may be 0.
    private const double LeastSize = 1e-3;

    // What each objective counts whatever its limit, so that a plan is efficient.
    private const double TieBreak = 0.01;

    // Whole pieces need a little more than the programme. Going over a limit then counts so many times its price.
    private const double LimitWeight = 3;

    private const int CutRounds = 5;
    private const int NodesPerTree = 60;
    private const int MostFailedTrees = 4;

    private readonly ObjectiveSpace space;
    private readonly WorkModel model;
    private readonly Knowledge knowledge;
    private readonly RunRecord record;
    private readonly Tolerance? wanted;
    private readonly Zones zones;
    private readonly PlanBuilder builder;
    private readonly DecisionPoint point;
    private readonly JointLp lp;
    private readonly ColumnGeneration columns;
    private readonly JointCuts cuts;
    private readonly List<SupportingPlane> planes = [];
    private readonly double[] firstSizes;

    // By objective: amounts that count alike, and the corner that the programme was last aimed at.
    private double[] sizes;
    private double[] aim;
    private int failedTrees;

    /// <param name="shared">The model.</param>
    /// <param name="oracle">Its knowledge receives the plans and proofs.</param>
    /// <param name="record">Its log is told of each fact at once.</param>
    /// <param name="scenario">The scenario's cost.</param>
    /// <param name="wanted">The tolerance that was asked for, if any.</param>
    public JointSearch(DecomposedModel shared, Oracle oracle, RunRecord record, int scenario, Tolerance? wanted)
    {
        (space, model, knowledge, this.record, this.wanted) = (
            shared.Space,
            shared.Model,
            oracle.Knowledge,
            record,
            wanted
        );
        (zones, point, aim) = (new Zones(space, scenario), new DecisionPoint(model), new double[space.Count]);
        var parts = new Subproblems(model, shared.Mip);
        builder = new PlanBuilder(parts, shared.Layout, shared.Finisher);
        lp = new JointLp(model, zones.Axes, oracle.Effort.Stop);
        (columns, cuts) = (new ColumnGeneration(model, lp), new JointCuts(parts, lp));
        sizes = firstSizes = Array.ConvertAll(model.Decisions.Costs, costs =>
            FirstSize * (costs.Max(Math.Abs) is > 0 and var largest ? largest : 1)
        );
        double[] weights = [.. sizes.Select((size, objective) => zones.Axes.Contains(objective) ? 1 / size : 0)];
        columns.Seed(parts, new PartGoal(weights, IsAboveFloor: true));
    }

    /// <summary>Whether the unit tolerance is proven.</summary>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public bool Run()
    {
        try
        {
            Array.ForEach([.. zones.Axes.Reverse()], FindEnd);
            return Array.ConvertAll(Levels, Round)[^1];
        }
        catch (OperationCanceledException)
        {
            RecordWhatPlanesProve();
            throw;
        }
    }

    public void Dispose() => lp.Dispose();

    /// <summary>The plan that is best in one objective.</summary>
    private void FindEnd(int objective)
    {
        double least = double.IsFinite(space.Least[objective]) ? space.Least[objective] : 0;
        if (TrySolve(space.Everything.With(objective, least).Upper, Accuracy * Levels[0]) is { } plane)
        {
            planes.Add(plane);
            Dive(1);
        }
    }

    /// <summary>The zone nearest to the last goes first, since the simplex method has the least to do for it.</summary>
    private bool Round(double level)
    {
        List<Region> givenUp = [];
        while (true)
        {
            List<Point> plans = Zones.Undominated(knowledge.Plans);
            var scale = new ToleranceScale(space, wanted, plans);
            Region? zone = zones
                .LeftBy(plans, scale.Times(level))
                .Where(open => !IsEmpty(open) && !givenUp.Exists(tried => tried.Covers(open)))
                .MinBy(DistanceOf);
            if (zone is null)
            {
                RecordWhatPlanesProve();
                return givenUp.Count == 0;
            }

            sizes = SizesOf(scale.Unit, plans);
            Tolerance near = scale.Times(LossShare * level);
            if (!TrySettle(zone, level, plan => zones.Answers(plan, zone.Upper, near)))
            {
                givenUp.Add(zone);
            }
        }
    }

    private double DistanceOf(Region zone) =>
        zones.Axes.Sum(axis =>
            Math.Abs(zone.Upper[axis] - aim[axis]) is var way && double.IsFinite(way) ? way / sizes[axis] : 0
        );

    private double[] SizesOf(Tolerance unit, List<Point> plans)
    {
        double usualCost = plans.Select(plan => Math.Abs(plan.Values[zones.Axes[^1]])).DefaultIfEmpty().Average();
        double[] own = [.. firstSizes];
        foreach ((int axis, double size) in zones.Axes.Zip([unit.Excess, .. unit.Others, unit.Cost * usualCost]))
        {
            own[axis] = Math.Max(size, LeastSize * firstSizes[axis]);
        }

        return own;
    }

    /// <summary>Whether a zone is proven empty, or has a plan that answers for its corner.</summary>
    private bool TrySettle(Region zone, double level, Predicate<Point> answers)
    {
        double[] corner = CornerOf(zone);
        foreach (double[] target in (double[][])[InsideOf(corner, level), corner])
        {
            if (TrySolve(target, Accuracy * level) is not { } plane)
            {
                return false;
            }

            planes.Add(plane);
            if (IsEmpty(zone) || (Dive(level) is { } plan && answers(plan)))
            {
                return true;
            }
        }

        if (level > 1 || failedTrees >= MostFailedTrees)
        {
            return false;
        }

        bool isAnswered = false;
        var tree = new JointTree(model, lp, () => TrySolve(corner, Accuracy, cutRounds: 0)?.MarginOver(corner))
        {
            NodesLeft = NodesPerTree,
            OnWhole = () => isAnswered = Build(lp.Solution()) is { } whole && answers(whole),
        };
        bool isRuledOut = tree.TryRuleOut();
        if (isRuledOut)
        {
            RuleOut(zone);
        }

        failedTrees += isRuledOut || isAnswered ? 0 : 1;
        return isRuledOut || isAnswered;
    }

    /// <summary>
    /// The middle of what the planes leave of a zone, and a little beyond, since a plan answers for more.
    /// </summary>
    private double[] InsideOf(double[] corner, double level)
    {
        double[] inside = [.. corner];
        foreach (int axis in zones.Axes.Where(axis => double.IsFinite(corner[axis])))
        {
            double least = planes.Select(plane => plane.LeastOf(axis, corner)).Append(space.Least[axis]).Max();
            double depth = double.IsFinite(least) ? (corner[axis] - least) / zones.Axes.Length : 0;
            inside[axis] = Math.Max(space.Least[axis], corner[axis] - depth - (AimBeyond * level * sizes[axis]));
        }

        return inside;
    }

    /// <summary>Aims the programme at a corner, and solves and cuts it. Null where the solver fails.</summary>
    private SupportingPlane? TrySolve(double[] corner, double accuracy, int cutRounds = CutRounds)
    {
        record.CountSolve();
        lp.Objectives.Aim(aim = corner, sizes, tieBreak: 0);
        SupportingPlane? plane;
        do
        {
            plane = columns.Optimise(corner, accuracy);
        } while (plane is not null && (cutRounds-- > 0 ? cuts.TryAddAll() : cuts.TryAddFitCuts()));

        return plane;
    }

    private Point? Dive(double level)
    {
        lp.Objectives.Aim(aim, sizes, TieBreak);
        return new JointDive(model.Decisions.Model, lp, columns, cuts).Run(DiveSlack * level) is { } solution
            ? Build(solution)
            : null;
    }

    private Point? Build(JointSolution solution)
    {
        point.Load(solution.Decisions);
        var weights = new double[space.Count];
        foreach (int axis in zones.Axes)
        {
            double weight = Math.Max(solution.Weights[axis], TieBreak / sizes[axis]);
            weights[axis] = axis == lp.Objectives.Lead ? weight : LimitWeight * weight;
        }

        var goal = new PartGoal(weights, IsAboveFloor: true) { IsFine = true };
        Point? plan = builder.Build(point, goal, BendersState.QuickMoves);
        if (plan is not null && !knowledge.Plans.Any(known => space.UpTo(plan).Contains(known.Values)))
        {
            knowledge.AddPlan(plan);
            record.Log?.AddPlan(plan);
        }

        return plan;
    }

    /// <summary>A zone's limits, with all that a proof of its emptiness is taken to rule out beyond them.</summary>
    private double[] CornerOf(Region zone) =>
        [.. space.Criteria.Zip(zone.Upper, (criterion, limit) => limit + (3 * criterion.SlackAt(limit)))];

    private bool IsEmpty(Region zone)
    {
        double[] corner = CornerOf(zone);
        return planes.Exists(plane => plane.MarginOver(corner) > 0) || knowledge.IsEmpty(zone);
    }

    /// <summary>
    /// The knowledge holds regions and no planes, so it gets the zones of the least tolerance that is proven.
    /// </summary>
    private void RecordWhatPlanesProve()
    {
        List<Point> plans = Zones.Undominated(knowledge.Plans);
        var scale = new ToleranceScale(space, wanted, plans);
        double least = scale.LeastProven(tolerance => zones.LeftBy(plans, tolerance).TrueForAll(IsEmpty));
        IEnumerable<double> multiples = double.IsFinite(least) ? [1, least] : [1];
        foreach (
            Region zone in multiples.SelectMany(multiple => zones.LeftBy(plans, scale.Times(multiple))).Where(IsEmpty)
        )
        {
            RuleOut(zone);
        }
    }

    private void RuleOut(Region zone)
    {
        if (!knowledge.IsEmpty(zone))
        {
            knowledge.AddEmpty(zone);
            record.Log?.AddEmpty(zone);
        }
    }
}
