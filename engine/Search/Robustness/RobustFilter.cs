namespace Trap.Engine;

/// <summary>The definitions (2)-(15) as filters on a finite list of minimised value vectors.</summary>
/// <param name="criteria">Each objective, which tells what differences count.</param>
/// <param name="certain">The objectives that are the same in all scenarios.</param>
/// <param name="scenarios">The others, the nominal one first.</param>
/// <param name="offsets">
/// By how much each objective's minimised constant exceeds its nominal one, which matters to their maximum.
/// </param>
/// <param name="variations">What stands for the others in each scenario, where they are uncertain too.</param>
internal sealed class RobustFilter(
    Criterion[] criteria,
    int[] certain,
    int[] scenarios,
    double[] offsets,
    Variations? variations = null
)
{
    /// <summary>The default neighbourhood is this share of the nominal front's range (§5.3.1).</summary>
    private const double NeighbourhoodShare = 0.12;

    // A gain is a difference of sums, and so is an area. This share of either is their rounding.
    private const double DifferenceRounding = 1e-9;

    private readonly Variations variations = variations ?? Variations.None;
    private readonly Criterion costs = ScaleOfWorst(criteria, scenarios, offsets);

    public RobustFilter(ObjectiveSpace space)
        : this(space.Criteria, space.Certain, space.Scenarios, OffsetsOf(space.Model.Objectives), space.Variations) { }

    /// <summary>The sum of (22). Without variations, since one that changes nothing must break no tie.</summary>
    private Criterion Total =>
        field ??= Criterion.Combining(criteria, [.. criteria.Select((_, i) => variations.All.Contains(i) ? 0 : 1.0)]);

    /// <summary>The axes of a neighbourhood: the certain objectives, then the nominal scenario.</summary>
    public int[] NominalAxes => AxesOf(scenarios[0]);

    public int[] AxesOf(int scenario) => [.. certain.Select(objective => variations.In(scenario, objective)), scenario];

    public double Worst(double[] point) => scenarios.Max(i => point[i] + offsets[i]);

    /// <summary>The net gain v of (15).</summary>
    public double Gain(double[] of, double[] by)
    {
        double gain = Worst(of) - Worst(by) - (by[scenarios[0]] - of[scenarios[0]]);
        return costs.IsDiscrete ? Math.Round(gain / costs.Step) * costs.Step : gain;
    }

    /// <summary>Whether the net gain is at least κ.</summary>
    public bool Gains(double[] of, double[] by, double kappa) =>
        Gain(of, by) >= (kappa > 0 ? kappa * (1 - DifferenceRounding) : -Criterion.Room * costs.Grain(Worst(of)));

    public bool AreEqual(double[] a, double[] b)
    {
        for (int i = 0; i < criteria.Length; i++)
        {
            if (criteria[i].IsBetter(a[i], b[i]) || criteria[i].IsBetter(b[i], a[i]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Definition 7: not dominated in all objectives and scenarios together.</summary>
    public List<double[]> Efficient(IReadOnlyList<double[]> points) =>
        EfficientIn(points, [.. Enumerable.Range(0, criteria.Length)]);

    /// <summary>Definition 2, with <see cref="AxesOf"/> a scenario.</summary>
    public List<double[]> EfficientIn(IReadOnlyList<double[]> points, int[] axes) =>
        Undominated(points, [.. axes.Select(AxisOf)]);

    /// <summary>Not dominated in the worst value of each objective.</summary>
    public List<double[]> EfficientAtWorst(IReadOnlyList<double[]> points) =>
        Undominated(points, [.. certain.Select(WorstAxisOf), (costs, Worst)]);

    public double[] DefaultEpsilon(IReadOnlyList<double[]> nominalFront) =>
        [
            .. NominalAxes.Select(i =>
                NeighbourhoodShare * (nominalFront.Max(point => point[i]) - nominalFront.Min(point => point[i]))
            ),
        ];

    /// <summary>(9): the box above a point, both ends included.</summary>
    public bool IsNear(double[] centre, double[] point, IReadOnlyList<double> epsilon) =>
        NominalAxes
            .Select(
                (i, axis) =>
                    !criteria[i].IsBetter(point[i], centre[i])
                    && criteria[i].Admits(Edge(i, centre[i], epsilon[axis]), point[i])
            )
            .All(inside => inside);

    /// <summary>The limit that admits the values up to a distance above a centre's.</summary>
    public double Edge(int objective, double centre, double distance) =>
        criteria[objective] is { IsDiscrete: true, Step: var step }
            ? centre + (Math.Floor(distance / step * (1 + Rounding.OfSum)) * step)
            : criteria[objective].AtMost(centre + distance);

    /// <summary>(11) as printed: all points of the least worst case.</summary>
    public List<double[]> SafestOf(IReadOnlyList<double[]> near) => Undominated(near, [(costs, Worst)]);

    /// <summary>
    /// (11): the least worst case; ties go to the least sum as in (22), and then by the objectives in order.
    /// </summary>
    public double[]? Representative(IEnumerable<double[]> near)
    {
        (Criterion Scale, Func<double[], double> Value)[] order =
        [
            (costs, Worst),
            (Total, Total.Of),
            .. Enumerable.Range(0, criteria.Length).Select(AxisOf),
        ];
        int Compare(double[] a, double[] b) =>
            order
                .Select(key =>
                    key.Scale.IsBetter(key.Value(a), key.Value(b)) ? -1
                    : key.Scale.IsBetter(key.Value(b), key.Value(a)) ? 1
                    : 0
                )
                .FirstOrDefault(sign => sign != 0);
        return near.Min(Comparer<double[]>.Create(Compare));
    }

    /// <summary>(15): the representative among the points that gain at least κ.</summary>
    public double[]? Replacement(double[] centre, IEnumerable<double[]> near, double kappa) =>
        Representative(near.Where(point => Gains(centre, point, kappa)));

    /// <summary>Definition 9, for one certain objective.</summary>
    public ScenarioAreas Areas(IReadOnlyList<double[]> nominalFront, IReadOnlyList<double[]> worstFront)
    {
        double Loss(IReadOnlyList<double[]> own, IReadOnlyList<double[]> other, Func<double[], double> cost)
        {
            (double right, double top) = (
                own.Concat(other).Max(point => point[certain[0]]),
                own.Concat(other).Max(cost)
            );
            double Area(IReadOnlyList<double[]> points)
            {
                (double area, double ceiling) = (0, top);
                foreach (
                    double[] point in points.OrderBy(point => point[certain[0]]).Where(point => cost(point) < ceiling)
                )
                {
                    (area, ceiling) = (area + ((right - point[certain[0]]) * (ceiling - cost(point))), cost(point));
                }

                return area;
            }

            double loss = Area(own) - Area(other);
            double leastArea = Criterion.Tolerance * criteria[certain[0]].Unit * Criterion.Tolerance * costs.Unit;
            return loss > Math.Max(DifferenceRounding * Area(own), leastArea) ? loss : 0;
        }

        return new ScenarioAreas(
            Loss(nominalFront, worstFront, point => point[scenarios[0]]),
            Loss(worstFront, nominalFront, Worst)
        );
    }

    private static double[] OffsetsOf(IReadOnlyList<Objective> objectives)
    {
        bool IsNominalOf(Objective own, Objective other) =>
            own.Variation is { } variation ? other.Name == variation.Objective
            : own.IsScenario ? other.IsScenario
            : other == own;
        double Nominal(Objective own) => objectives.FirstOrDefault(other => IsNominalOf(own, other), own).Constant;
        return [.. objectives.Select(objective => objective.Sign * (objective.Constant - Nominal(objective)))];
    }

    /// <summary>Tells worst values and gains apart, which need not lie on any one scenario's steps.</summary>
    private static Criterion ScaleOfWorst(Criterion[] criteria, int[] members, double[] offsets) =>
        new(
            [],
            Array.TrueForAll(members, i => criteria[i].IsDiscrete)
                ? Lattice.StepOf(members.SelectMany(i => new[] { criteria[i].Step, offsets[i] }))
                : 0,
            Criterion.ScaleOf(members.Select(i => criteria[i].Unit))
        );

    private (Criterion Scale, Func<double[], double> Value) WorstAxisOf(int objective)
    {
        int[] members = [.. scenarios.Select(scenario => variations.In(scenario, objective)).Distinct()];
        return members.Length < 2
            ? AxisOf(objective)
            : (ScaleOfWorst(criteria, members, offsets), point => members.Max(i => point[i] + offsets[i]));
    }

    private (Criterion Scale, Func<double[], double> Value) AxisOf(int objective) =>
        (criteria[objective], point => point[objective]);

    private static List<double[]> Undominated(
        IReadOnlyList<double[]> points,
        (Criterion Scale, Func<double[], double> Value)[] axes
    )
    {
        double[][] keys = [.. points.Select(point => Array.ConvertAll(axes, axis => axis.Value(point)))];
        bool Dominates(double[] a, double[] b)
        {
            bool isBetter = false;
            for (int i = 0; i < axes.Length; i++)
            {
                if (axes[i].Scale.IsBetter(b[i], a[i]))
                {
                    return false;
                }

                isBetter |= axes[i].Scale.IsBetter(a[i], b[i]);
            }

            return isBetter;
        }

        return [.. points.Where((_, i) => !Array.Exists(keys, other => Dominates(other, keys[i])))];
    }
}
