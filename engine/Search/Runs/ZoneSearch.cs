namespace Trap.Engine;

/// <summary>
/// Proves a tolerance with the fast path's master, in rounds from a coarse one down. Each round probes the
/// <see cref="Zones"/> that the plans leave open, until each has given a plan or is proven empty.
/// </summary>
/// <param name="oracle">Its knowledge receives the plans and proofs.</param>
/// <param name="wanted">The tolerance that was asked for, if any.</param>
/// <param name="decomposition">Makes plans of the master's decisions where the model decomposes.</param>
internal sealed class ZoneSearch(Oracle oracle, Tolerance? wanted, FrontApproximation? decomposition)
{
    // Multiples of the unit tolerance. The last is repeated, since the unit follows the range of the plans.
    private static readonly double[] Levels = [40, 16, 8, 4, 2, 1, 1];

    // A probe gives up after so many nodes without a better solution. A round is repeated with ever more of them.
    private static readonly int[] StallNodes = [2_000, 20_000, 200_000];

    // The share of the tolerance that a probe's solution may be from its bound, and a plan from that solution.
    private const double GapShare = 0.3;
    private const double LossShare = 0.6;

    // The relative gap of a probe that minimises a sum.
    private const double SumGap = 0.01;

    private const double LargestWeight = 1e4;

    private readonly ObjectiveSpace space = oracle.Space;

    // By scenario, the zones for which the master would grow too large. So it would for any that hold one of them.
    private readonly Dictionary<int, List<Region>> hopeless = oracle.Space.Scenarios.ToDictionary(
        own => own,
        _ => new List<Region>()
    );

    /// <summary>A round that fails in one zone still improves the others, so all rounds are run.</summary>
    /// <returns>Whether the unit tolerance is proven.</returns>
    public bool Run() => Array.ConvertAll(Levels, TryProve)[^1];

    private bool TryProve(double level)
    {
        foreach (int nodes in StallNodes)
        {
            ProbeOutcome worst = oracle
                .InParallel(space.Scenarios, (own, scenario) => Round(own, scenario, level, nodes))
                .Max();
            if (worst != ProbeOutcome.OutOfEffort)
            {
                return worst == ProbeOutcome.Progress;
            }
        }

        return false;
    }

    /// <summary>The cheapest zone goes first, which lets the master grow by small steps.</summary>
    private ProbeOutcome Round(Oracle own, int scenario, double level, int nodes)
    {
        var zones = new Zones(space, scenario);
        List<Region> givenUp = [];
        ProbeOutcome worst = ProbeOutcome.Progress;
        while (true)
        {
            List<Point> plans = Zones.Undominated(own.Knowledge.Plans);
            Tolerance tolerance = new ToleranceScale(space, wanted, plans).Times(level);
            Region? zone = zones
                .LeftBy(plans, tolerance)
                .Where(open => !own.Knowledge.IsEmpty(open) && !givenUp.Exists(tried => tried.Covers(open)))
                .MinBy(open => open.Upper[scenario]);
            if (zone is null)
            {
                return worst;
            }

            (Criterion criterion, double gap) = Aim(zones, zone, tolerance, plans);
            Effort effort = own.Effort with { Gap = gap, StallNodes = nodes };

            // A zone holds a known plan only where the tolerance is finer than what counts as equal.
            bool isHopeless =
                hopeless[scenario].Exists(tried => zone.Covers(tried))
                || plans.Exists(plan => zone.Contains(plan.Values));
            ProbeOutcome outcome = isHopeless
                ? ProbeOutcome.TooLarge
                : own.Probe(criterion, zone, effort, optimum => TryComplete(own.Knowledge, zones, optimum, tolerance));
            if (outcome != ProbeOutcome.Progress)
            {
                givenUp.Add(zone);
                hopeless[scenario].AddRange(outcome == ProbeOutcome.TooLarge ? [zone] : []);
                worst = outcome > worst ? outcome : worst;
            }
        }
    }

    /// <summary>
    /// On a staircase the bound on one objective serves later rounds too. With more axes only a sum of all gives an
    /// efficient plan in one solve.
    /// </summary>
    private (Criterion Criterion, double Gap) Aim(Zones zones, Region zone, Tolerance tolerance, List<Point> plans)
    {
        if (zones.Axes is [int certain, int scenario])
        {
            double limit = Math.Abs(zone.Upper[certain]);
            return double.IsInfinity(limit)
                ? (space[scenario], GapShare * Math.Min(tolerance.Cost, 1))
                : (space[certain], GapShare * tolerance.Excess / (limit + tolerance.Excess));
        }

        double dearest = plans.Select(plan => Math.Abs(plan.Values[zones.Axes[^1]])).DefaultIfEmpty().Max();
        double[] sizes = [tolerance.Excess, .. tolerance.Others, tolerance.Cost * dearest];
        return (SumOver(zones.Axes, sizes), SumGap);
    }

    /// <summary>
    /// A sum in which the given sizes count alike. Whole weights keep the step of discrete objectives.
    /// </summary>
    private Criterion SumOver(int[] axes, double[] sizes)
    {
        double[] perUnit = [.. axes.Zip(sizes, (axis, size) => size > 0 ? space[axis].Unit / size : 1)];
        bool isDiscrete = Array.TrueForAll(axes, axis => space[axis].IsDiscrete);
        var weights = new double[space.Count];
        foreach ((int axis, double own) in axes.Zip(perUnit))
        {
            double weight = isDiscrete ? Math.Round(Math.Min(own / perUnit.Min(), LargestWeight)) : own / perUnit.Max();
            weights[axis] = weight / space[axis].Unit;
        }

        return space.Weighted(weights);
    }

    /// <summary>Whether the decomposition finds a new plan near the master's solution.</summary>
    private bool TryComplete(Knowledge knowledge, Zones zones, Point optimum, Tolerance tolerance)
    {
        List<Point> found = decomposition?.PlansNear(zones.Axes[^1], optimum.Assignment, tolerance) ?? [];
        found.ForEach(knowledge.AddPlan);
        var near = new Tolerance(LossShare * tolerance.Excess, LossShare * tolerance.Cost);
        return found.Exists(plan => zones.Answers(plan, optimum.Values, near));
    }
}
