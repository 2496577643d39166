namespace Trap.Engine;

/// <summary>
/// A corner of a scenario's staircase of plans, moved inwards by a tolerance on cost. Feasible plans that cost at most
/// the budget must be answered by the listed plan of this step.
/// </summary>
/// <param name="Budget">The highest cost that the next plan does not answer for.</param>
/// <param name="Excess">The certain objective of this step's plan; infinite before the first plan.</param>
/// <param name="Gap">How far that may be above the least within the budget, by what is proven.</param>
internal readonly record struct Corner(double Budget, double Excess, double Gap);

/// <summary>
/// How far some plans can be from one scenario's front, by the regions that are proven to hold no plan.
/// </summary>
internal sealed class ScenarioGuarantee
{
    private readonly ObjectiveSpace space;
    private readonly Knowledge knowledge;
    private readonly int certain;

    public ScenarioGuarantee(ObjectiveSpace space, Knowledge knowledge, int scenario, IEnumerable<Point> plans)
    {
        (this.space, this.knowledge, Scenario, certain) = (space, knowledge, scenario, space.CertainIn(scenario));
        Costs = new CostShares(space, scenario);
        Plans = new Staircase<Point>(plan => (plan.Values[scenario], plan.Values[certain], plan.Values.Sum()));
        foreach (Point plan in plans)
        {
            Plans.TryAdd(plan);
        }
    }

    public int Scenario { get; }

    public CostShares Costs { get; }

    public Staircase<Point> Plans { get; }

    /// <summary>
    /// The least tolerance on the certain objective that goes with one on cost; infinite where none does.
    /// </summary>
    public double ExcessFor(double share) => Corners(share).Max(corner => corner.Gap);

    /// <summary>One before each plan, and one after the last.</summary>
    public List<Corner> Corners(double share)
    {
        List<Corner> corners = [];
        double excess = double.PositiveInfinity;
        foreach (Point plan in Plans.Items)
        {
            corners.Add(CornerAt(Costs.BudgetBelow(plan.Values[Scenario], share), excess));
            excess = plan.Values[certain];
        }

        return [.. corners, CornerAt(double.PositiveInfinity, excess)];
    }

    /// <summary>The gap of the corner that two plans would form as neighbours, or one plan as the last.</summary>
    public double GapBetween(Point cheaper, Point? dearer, double share)
    {
        double budget = dearer is null ? double.PositiveInfinity : Costs.BudgetBelow(dearer.Values[Scenario], share);
        return CornerAt(budget, cheaper.Values[certain]).Gap;
    }

    private Corner CornerAt(double budget, double excess)
    {
        Region region = space.Everything.With(Scenario, budget);
        if (knowledge.IsEmpty(region))
        {
            return new Corner(budget, excess, 0);
        }

        // Values of a continuous objective count as equal within its grain, so a bound may be that much too high.
        double bound = knowledge.LowerBound(space[certain], region);
        double blur = space[certain].IsDiscrete || bound <= space.Least[certain] ? 0 : space[certain].Grain(bound);
        return new Corner(budget, excess, Math.Max(0, excess - bound + blur));
    }
}
