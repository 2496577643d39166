namespace Trap.Engine;

/// <summary>
/// The two things that the heuristics trade on one front: a load that decisions relieve, such as the excess, and the
/// price of those decisions. A view may lack either. Where no objective prices the decisions, as under a budget, their
/// price is the share that they take of their own rows, which is Glover's surrogate constraint.
/// </summary>
internal sealed class WalkAxes
{
    // Where the parts trade their measures against costs: what all the work is worth in the load.
    private static readonly double[] Slopes = [0.03, 3000, 10];

    private readonly WorkModel model;

    public WalkAxes(WorkModel model, ObjectiveSpace space, View view)
    {
        this.model = model;
        double[][] costs = model.Decisions.Costs;
        bool[] isInteger = model.Decisions.Model.IsInteger;
        int[] loads = [.. model.Parts.SelectMany(part => part.Measures.Concat(part.Costs.Select(cost => cost.Total)))];
        int PricedDecisions(int axis) => costs[axis].Where((cost, decision) => cost > 0 && isInteger[decision]).Count();
        bool CountsLoad(int axis) => Array.Exists(loads, decision => costs[axis][decision] != 0);

        int mostPriced = view.Axes.MaxBy(PricedDecisions);
        Priced =
            space.Scenarios.Length > 0 ? view.Axes[^1]
            : PricedDecisions(mostPriced) > 0 ? mostPriced
            : -1;
        Relieved = view.Axes.Where(axis => axis != Priced).OrderByDescending(CountsLoad).FirstOrDefault(-1);
        Prices = Priced >= 0 ? costs[Priced] : SharesOfRows(model.Decisions.Model);
        bool tradesWork = model.PricesWork || (Priced >= 0 && CountsLoad(Priced));
        Walks = tradesWork ? Array.ConvertAll(Slopes, GoalAt) : [new PartGoal(Weights(1, 0), IsAboveFloor: false)];
        Cuts = tradesWork ? Walks[^1] with { IsAboveFloor = true } : Walks[0];
    }

    /// <summary>The objective of the load, or -1.</summary>
    public int Relieved { get; }

    /// <summary>The objective of the price, or -1.</summary>
    public int Priced { get; }

    /// <summary>By decision.</summary>
    public double[] Prices { get; }

    /// <summary>What the parts minimise in each walk of the heuristic.</summary>
    public PartGoal[] Walks { get; }

    /// <summary>And while they make cuts.</summary>
    public PartGoal Cuts { get; }

    /// <summary>Whether given decisions leave the parts no trade-off of their own.</summary>
    public bool HasOneGoal => Walks.Length == 1;

    public double LoadOf(Draft draft) => Relieved < 0 ? 0 : draft.Values[Relieved];

    public double PriceOf(Draft draft) => Priced < 0 ? SpentOn(draft.Choice) : draft.Values[Priced];

    /// <summary>The most that a plan within some limits on the objectives may cost.</summary>
    public double BudgetOf(double[] limits) => Priced < 0 ? double.PositiveInfinity : limits[Priced];

    public double SpentOn(Assignment decisions) =>
        decisions.Columns.Zip(decisions.Values, (decision, value) => Prices[decision] * value).Sum();

    /// <summary>A row's room is spread over its terms, so a row on few of the decisions counts for less.</summary>
    private static double[] SharesOfRows(LinearModel decisions)
    {
        var shares = new double[decisions.VariableCount];
        for (int row = 0; row < decisions.RowCount; row++)
        {
            if (decisions.RowUpper[row] is > 0 and < double.PositiveInfinity and var room)
            {
                decisions.Rows.AddTo(row, decisions.Rows.Indices(row).Length / room / shares.Length, shares);
            }
        }

        return Array.ConvertAll(shares, share => Math.Max(0, share));
    }

    private double[] Weights(double ofLoad, double ofPrice) =>
        [.. model.Decisions.Costs.Select((_, i) => (i == Relieved ? ofLoad : 0) + (i == Priced ? ofPrice : 0))];

    private PartGoal GoalAt(double slope)
    {
        double work = model
            .Parts.SelectMany(part => part.Costs)
            .Where(cost => cost.Objective == Priced)
            .Sum(cost => cost.Scale);
        double size = work > 0 ? work : Math.Max(1e-9, Magnitudes.Largest(Prices)) * model.Parts.Count;
        double sum = 1 + (slope / model.Parts.Count);
        return new PartGoal(Weights(1 / sum, slope / size / sum), IsAboveFloor: false);
    }
}
