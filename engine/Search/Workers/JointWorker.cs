namespace Trap.Engine;

/// <summary>
/// Closes zones with a <see cref="JointSolver"/>, which suits work with a cost for each piece, and any number of
/// objectives. Either the prices show a zone to be empty, or a dive finds a plan, or a tree settles which it is.
/// </summary>
internal sealed class JointWorker : IWorker, IDisposable
{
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

    // The nodes of a zone's two trees. After so many zones where both have failed, no more are tried.
    private const int FirstNodes = 40;
    private const int SecondNodes = 120;
    private const int MostFailedTrees = 3;

    private readonly ObjectiveSpace space;
    private readonly int[] axes;
    private readonly JointSolver solver;
    private readonly List<SupportingPlane> planes = [];
    private readonly Queue<int> endsLeft;
    private readonly double[] firstSizes;
    private int failedTrees;

    public JointWorker(Workshop shop, View view)
    {
        static double SizeOf(double[] costs) =>
            FirstSize * (Magnitudes.Largest(costs) is > 0 and var largest ? largest : 1);
        (space, axes, endsLeft) = (shop.Space, view.Axes, new Queue<int>(view.Axes.Reverse()));
        firstSizes = Array.ConvertAll(shop.Relaxation!.Model.Decisions.Costs, SizeOf);
        solver = new JointSolver(shop.Relaxation, axes, firstSizes, shop.Record, shop.Stop);
    }

    public long Work => solver.Work;

    public static WorkerKind KindFor(Workshop shop)
    {
        bool suits =
            shop.Relaxation is { } shared && (shared.Model.PricesPieces || shop.Space.Views[0].Axes.Length > 2);
        double share =
            !suits ? 0
            : shop.IsFullyRead && !shop.HasEasyMasters ? 1
            : 0.125;
        return new("joint", Duty.Prove, share, view => new JointWorker(shop, view)) { Lanes = 1 };
    }

    /// <summary>The zone nearest to the last goes first, since the simplex method has the least to do for it.</summary>
    public double RankOf(Zone zone, Knowledge facts) =>
        axes.Sum(axis =>
            Math.Abs(zone.Region.Upper[axis] - solver.Aim[axis]) is var way && double.IsFinite(way)
                ? way / solver.Sizes[axis]
                : 0
        );

    public WorkOutcome Attend(Zone zone, long work, Knowledge facts)
    {
        if (endsLeft.TryDequeue(out int end))
        {
            double least = double.IsFinite(space.Least[end]) ? space.Least[end] : 0;
            if (TryRelax(space.Everything.With(end, least).Upper, Accuracy * zone.Level, facts))
            {
                Keep(solver.Dive(DiveSlack), zone, facts);
            }

            return WorkOutcome.Progress;
        }

        solver.Sizes = SizesOf(zone);
        return TrySettle(zone, facts) ? WorkOutcome.Progress : WorkOutcome.NotForMe;
    }

    public void Dispose() => solver.Dispose();

    /// <summary>Whether it is a new plan that answers for the zone.</summary>
    private static bool Keep(Point? found, Zone zone, Knowledge facts) =>
        found is not null
        && facts.Offer(found)
        && found.IsPlan
        && zone.Front.IsUnder(found.Values, zone.Corner)
        && zone.Answers(found, zone.Region.Upper, LossShare * zone.Level);

    /// <summary>
    /// Sizes are taken at the middle of the front, since each change of them prices all columns anew.
    /// </summary>
    private double[] SizesOf(Zone zone)
    {
        double[] sizes = [.. firstSizes];
        foreach (int axis in zone.Front.Plans.Count > 0 ? axes : [])
        {
            double usual = zone.Front.Plans.Average(plan => plan.Values[axis]);
            sizes[axis] = Math.Max(zone.Scale.SizeAt(axis, usual), LeastSize * firstSizes[axis]);
        }

        return sizes;
    }

    /// <summary>
    /// Solves the relaxation at a corner, and adds its plane to the facts. False where the solver fails.
    /// </summary>
    private bool TryRelax(double[] corner, double accuracy, Knowledge facts)
    {
        if (solver.Relax(corner, accuracy) is not { } plane)
        {
            return false;
        }

        planes.Add(plane);
        double[] weights = plane.Weights;
        int[] weighed = Array.FindAll(axes, axis => weights[axis] > 0);
        if (weighed is [int only])
        {
            facts.AddBound(space.Everything, space[only], plane.Bound / weights[only]);
        }
        else if (weighed.Length > 1)
        {
            facts.AddBound(space.Everything, new Criterion(weights, step: 0), plane.Bound);
        }

        return true;
    }

    /// <summary>Whether a zone is proven empty, or has a plan that answers for its corner.</summary>
    private bool TrySettle(Zone zone, Knowledge facts)
    {
        (double[] corner, double level) = (CornerOf(zone.Region), zone.Level);
        bool isLastRound = level <= zone.Target;

        // A dive may drop a needed decision whose share is small. Further inside, its share is larger.
        double[][] targets = [InsideOf(corner, level), corner, InsideOf(corner, FurtherInside * level)];
        foreach (double[] target in isLastRound ? targets : targets[..2])
        {
            if (!TryRelax(target, Accuracy * level, facts))
            {
                return false;
            }

            if (facts.IsEmpty(zone.Region) || Keep(solver.Dive(DiveSlack * level), zone, facts))
            {
                return true;
            }
        }

        return failedTrees < MostFailedTrees && (isLastRound || level < 2 * zone.Target) && TryBranch(zone, facts);
    }

    /// <summary>
    /// The first tree reaches a little beyond the zone, where a plan still answers for it and is much easier to find.
    /// The second has more nodes, and branches by what the first has learnt.
    /// </summary>
    private bool TryBranch(Zone zone, Knowledge facts)
    {
        double[] corner = CornerOf(zone.Region);
        double[] beyond = [.. corner];
        beyond[solver.Lead] += ReachBeyond * solver.Sizes[solver.Lead];
        foreach ((double[] target, int nodes) in ((double[], int)[])[(beyond, FirstNodes), (corner, SecondNodes)])
        {
            (bool isEmpty, Point? found) = solver.Branch(target, Accuracy, nodes);
            if (isEmpty)
            {
                facts.AddEmpty(zone.Region);
            }

            if (isEmpty || Keep(found, zone, facts))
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
        foreach (int axis in axes.Where(axis => double.IsFinite(corner[axis])))
        {
            double least = planes.Select(plane => plane.LeastOf(axis, corner)).Append(space.Least[axis]).Max();
            double depth = double.IsFinite(least) ? (corner[axis] - least) / axes.Length : 0;
            inside[axis] = Math.Max(space.Least[axis], corner[axis] - depth - (AimBeyond * level * solver.Sizes[axis]));
        }

        return inside;
    }

    /// <summary>A zone's limits, with all that a proof of its emptiness is taken to rule out beyond them.</summary>
    private double[] CornerOf(Region zone) =>
        [.. space.Criteria.Zip(zone.Upper, (criterion, limit) => limit + (3 * criterion.SlackAt(limit)))];
}
