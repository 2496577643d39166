namespace Trap.Engine;

/// <summary>
/// Algorithm 2: the positive-robustness replacement of a nominal-efficient plan, by constraint generation.
/// The search runs under the neighbourhood's upper corner alone, where (21) and (22) are one lexicographic
/// question whose answer is efficient, so that (23) is free. An answer below the lower corner is cut off (24).
/// </summary>
internal sealed class ReplacementSearch(
    Oracle oracle,
    RobustFilter filter,
    int worst,
    IReadOnlyList<double> epsilon,
    double kappa
)
{
    /// <summary>The efficient plans that the search met. The replacement, if any, is among them.</summary>
    public List<Point> Met { get; } = [];

    public int Cuts { get; private set; }

    public void Run(Point centre)
    {
        ObjectiveSpace space = oracle.Space;
        int[] axes = filter.NominalAxes;
        int nominal = space.Scenarios[0];
        Criterion[] order =
        [
            space[worst],
            space.Sum([.. space.Certain, .. space.Scenarios.Where(i => i != worst)]),
            .. space.Criteria,
        ];
        Criterion both = space.Sum(nominal, worst);
        Region box = axes.Select((i, axis) => (Objective: i, Most: filter.Edge(i, centre.Values[i], epsilon[axis])))
            .Aggregate(space.Everything, (region, limit) => region.With(limit.Objective, limit.Most));
        List<Region> zones = [box.With(both, Gaining(both, centre)).With(worst, Gaining(space[worst], centre))];
        while (zones.Select(zone => oracle.Minimise(order, zone)).OfType<Point>().ToList() is [_, ..] answers)
        {
            Point best = answers.Aggregate((a, b) => Knowledge.Precedes(order, b, a) ? b : a);
            Met.Add(best);
            if (filter.IsNear(centre.Values, best.Values, epsilon) && filter.Gains(centre.Values, best.Values, kappa))
            {
                return;
            }

            Cuts++;
            zones = AllEfficient.Split(space, zones, best);
            zones.RemoveAll(zone =>
                Array.Exists(axes, i => !space[i].Admits(zone.Upper[i], centre.Values[i]))
                || oracle.Knowledge.IsEmpty(zone)
            );
        }
    }

    /// <summary>
    /// The limit that admits what is better than the centre by κ. Beside a large step, κ alone would pass for rounding.
    /// </summary>
    private double Gaining(Criterion cost, Point centre) =>
        cost.AtMost(cost.Of(centre.Values) - (kappa > 0 ? Math.Max(kappa, cost.Step / 2) : 0));
}
