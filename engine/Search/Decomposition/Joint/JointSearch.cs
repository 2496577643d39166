namespace Trap.Engine;

/// <summary>
/// Approaches one scenario's front with a <see cref="JointSolver"/>, for any number of objectives. In rounds from a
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

    // The share of the unit tolerance by which a zone's first tree reaches beyond it.
    private const double ReachBeyond = 0.6;

    // A zone's last dive is aimed this many times as far beyond its middle.
    private const double FurtherInside = 4;

    // Before there are plans, this share of an objective's largest coefficient stands for its tolerance.
    private const double FirstSize = 0.05;

    // No size is below this share of that, though the tolerance may be 0.
    private const double LeastSize = 1e-3;

    private const int FirstNodes = 40;
    private const int SecondNodes = 120;
    private const int MostFailedTrees = 3;

    private readonly ObjectiveSpace space;
    private readonly Knowledge knowledge;
    private readonly RunRecord record;
    private readonly Tolerance? wanted;
    private readonly Zones zones;
    private readonly JointSolver solver;
    private readonly List<SupportingPlane> planes = [];
    private readonly double[] firstSizes;
    private int failedTrees;

    /// <param name="shared">The model.</param>
    /// <param name="oracle">Its knowledge receives the plans and proofs.</param>
    /// <param name="record">Its log is told of each fact at once.</param>
    /// <param name="scenario">The scenario's cost.</param>
    /// <param name="wanted">The tolerance that was asked for, if any.</param>
    public JointSearch(DecomposedModel shared, Oracle oracle, RunRecord record, int scenario, Tolerance? wanted)
    {
        static double SizeOf(double[] costs) => FirstSize * (costs.Max(Math.Abs) is > 0 and var largest ? largest : 1);

        (space, knowledge, this.record, this.wanted) = (shared.Space, oracle.Knowledge, record, wanted);
        (zones, firstSizes) = (new Zones(space, scenario), Array.ConvertAll(shared.Model.Decisions.Costs, SizeOf));
        solver = new JointSolver(shared, zones.Axes, firstSizes, record, oracle.Effort.Stop);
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

    public void Dispose() => solver.Dispose();

    /// <summary>The plan that is best in one objective.</summary>
    private void FindEnd(int objective)
    {
        double least = double.IsFinite(space.Least[objective]) ? space.Least[objective] : 0;
        if (solver.Relax(space.Everything.With(objective, least).Upper, Accuracy * Levels[0]) is { } plane)
        {
            planes.Add(plane);
            Keep(solver.Dive(DiveSlack));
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

            solver.Sizes = SizesOf(scale.Unit, plans);
            Tolerance near = scale.Times(LossShare * level);
            if (!TrySettle(zone, level, plan => zones.Answers(plan, zone.Upper, near)))
            {
                givenUp.Add(zone);
            }
        }
    }

    private double DistanceOf(Region zone) =>
        zones.Axes.Sum(axis =>
            Math.Abs(zone.Upper[axis] - solver.Aim[axis]) is var way && double.IsFinite(way)
                ? way / solver.Sizes[axis]
                : 0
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

        // A dive may drop a needed decision whose share is small. Further inside, its share is larger.
        double[][] targets = [InsideOf(corner, level), corner, InsideOf(corner, FurtherInside * level)];
        foreach (double[] target in level > 1 ? targets[..2] : targets)
        {
            if (solver.Relax(target, Accuracy * level) is not { } plane)
            {
                return false;
            }

            planes.Add(plane);
            if (IsEmpty(zone) || (Keep(solver.Dive(DiveSlack * level)) is { } plan && answers(plan)))
            {
                return true;
            }
        }

        return level <= 1 && failedTrees < MostFailedTrees && TryBranch(zone, answers);
    }

    /// <summary>
    /// The first tree reaches a little beyond the zone, where a plan still answers for it and is much easier to find.
    /// The second has more nodes, and branches by what the first has learnt.
    /// </summary>
    private bool TryBranch(Region zone, Predicate<Point> answers)
    {
        double[] corner = CornerOf(zone);
        double[] beyond = [.. corner];
        beyond[solver.Lead] += ReachBeyond * solver.Sizes[solver.Lead];
        foreach ((double[] target, int nodes) in ((double[], int)[])[(beyond, FirstNodes), (corner, SecondNodes)])
        {
            (bool isEmpty, Point? found) = solver.Branch(target, Accuracy, nodes);
            if (isEmpty)
            {
                RuleOut(zone);
                return true;
            }

            if (Keep(found) is { } plan && answers(plan))
            {
                return true;
            }
        }

        failedTrees++;
        return false;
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
            inside[axis] = Math.Max(space.Least[axis], corner[axis] - depth - (AimBeyond * level * solver.Sizes[axis]));
        }

        return inside;
    }

    /// <summary>Gives the plan back, and adds it to the knowledge unless that has one as good.</summary>
    private Point? Keep(Point? plan)
    {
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
        IEnumerable<Region> left = multiples.SelectMany(multiple => zones.LeftBy(plans, scale.Times(multiple)));
        foreach (Region zone in left.Where(IsEmpty))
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
