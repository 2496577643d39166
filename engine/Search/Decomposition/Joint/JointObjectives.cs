namespace Trap.Engine;

/// <summary>
/// The objectives of a <see cref="JointLp"/>, as in the elastic ε-constraint method of Ehrgott and Ryan (2002). One of
/// them leads and is minimised, and each other has a limit that it may exceed at a price. The leading one is that with
/// costs on the most parts, since a row on all the work would slow every step of the simplex method.
/// </summary>
internal sealed class JointObjectives
{
    // Exceeding a limit by an objective's size costs as much as this many sizes of the leading objective.
    private const double ExcessPrice = 20;

    private readonly GrowingLp lp;
    private readonly int[] axes;
    private readonly int lead;

    // By axis: its limit with the column that exceeds it, its weight in what is minimised, and its terms.
    private readonly (int Row, int Excess)[] limits;
    private readonly double[] weights;
    private readonly Dictionary<int, double>[] terms;

    public JointObjectives(WorkModel model, GrowingLp lp, int[] axes)
    {
        int PartsPricedIn(int objective) =>
            model.Parts.Count(part => part.Costs.Any(cost => cost.Objective == objective));

        (this.lp, this.axes, weights) = (lp, axes, new double[axes.Length]);
        lead = Enumerable.Range(0, axes.Length).Reverse().MaxBy(axis => PartsPricedIn(axes[axis]));
        terms = Array.ConvertAll(axes, _ => new Dictionary<int, double>());
        limits = Array.ConvertAll(axes, _ =>
            (lp.AddRow(double.NegativeInfinity, double.PositiveInfinity), lp.AddColumn(0, double.PositiveInfinity))
        );
        Array.ForEach(limits, limit => lp.SetEntry(limit.Row, limit.Excess, -1));
    }

    /// <summary>The leading objective.</summary>
    public int Lead => axes[lead];

    /// <summary>The last solution's objectives, each with its weight.</summary>
    public double WeightedSum =>
        axes.Zip(terms, (objective, own) => WeightOf(objective) * own.Sum(term => term.Value * lp.Values[term.Key]))
            .Sum();

    /// <summary>An objective's weight in the last solution's prices.</summary>
    public double WeightOf(int objective) =>
        Array.IndexOf(axes, objective) is >= 0 and int axis ? weights[axis] + lp.PriceOf(limits[axis].Row) : 0;

    /// <summary>Gives a new column its cost in an objective.</summary>
    public void Add(int objective, int column, double cost)
    {
        if (cost != 0 && Array.IndexOf(axes, objective) is >= 0 and int axis)
        {
            terms[axis][column] = cost;
            lp.SetEntry(limits[axis].Row, column, axis == lead ? 0 : cost);
            Price(column);
        }
    }

    /// <summary>Aims at the corner of a zone.</summary>
    /// <param name="corner">By objective, its limit, which may be infinite.</param>
    /// <param name="sizes">By objective, amounts that count alike.</param>
    /// <param name="tieBreak">What a size of each objective counts, whatever its limit.</param>
    public void Aim(double[] corner, double[] sizes, double tieBreak)
    {
        foreach ((int axis, int objective) in axes.Index())
        {
            bool isLimited = double.IsFinite(corner[objective]);
            double weight = (axis == lead && isLimited ? 1 : tieBreak) / sizes[objective];
            lp.SetUpperLimit(limits[axis].Row, axis == lead ? double.PositiveInfinity : corner[objective]);
            lp.SetCost(limits[axis].Excess, ExcessPrice / sizes[objective]);
            if (weight != weights[axis])
            {
                weights[axis] = weight;
                terms[axis].Keys.ToList().ForEach(Price);
            }
        }
    }

    private void Price(int column) =>
        lp.SetCost(column, weights.Zip(terms, (weight, own) => weight * own.GetValueOrDefault(column)).Sum());
}
