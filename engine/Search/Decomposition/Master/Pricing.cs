namespace Trap.Engine;

/// <summary>
/// A restricted programme's multipliers applied to all decisions, which gives a bound for the whole master.
/// </summary>
internal sealed class Pricing(WorkModel model)
{
    private readonly double[] reducedCosts = new double[model.Decisions.Count];
    private readonly double[] byGate = new double[model.Gates.Constants.Length];
    private readonly double[] leastOfSet = new double[model.Timings.Sets.Length];

    public long Work { get; private set; }

    /// <summary>The Lagrangian bound, as in <see cref="RestrictedMaster.SafeBound"/>.</summary>
    public double Bound(RestrictedMaster master, MasterObjective objective, bool isRay) =>
        Bound(
            isRay ? null : objective.Costs,
            [.. master.Simplex.Duals.Select(dual => (master.Rows[dual.Row].Row, dual.Multiplier))]
        );

    /// <summary>The least that some costs can be, by any rows with multipliers of 0 or more.</summary>
    /// <param name="costs">By decision; null for none.</param>
    /// <param name="rows">The rows.</param>
    public double Bound(double[]? costs, (MasterRow Row, double Multiplier)[] rows)
    {
        var bound = new LagrangianSum();
        Array.Clear(reducedCosts);
        Array.Clear(byGate);
        costs?.CopyTo(reducedCosts, 0);
        foreach ((MasterRow row, double multiplier) in rows)
        {
            row.AddTo(multiplier, reducedCosts, byGate);
            bound.Add(-multiplier * row.Limit);
        }

        Work += (10 + (3L * rows.Length / model.Parts.Count)) * byGate.Length;
        for (int option = 0; option < byGate.Length; option++)
        {
            if (byGate[option] != 0)
            {
                model.Gates.ByOption.AddTo(option, byGate[option], reducedCosts);
            }
        }

        for (int set = 0; set < leastOfSet.Length; set++)
        {
            leastOfSet[set] = 0;
            foreach (int member in model.Timings.Sets[set])
            {
                leastOfSet[set] = Math.Min(leastOfSet[set], reducedCosts[member]);
            }

            bound.Add(leastOfSet[set]);
        }

        LinearModel bounds = model.Decisions.Model;
        foreach (int other in model.Timings.Others)
        {
            bound.AddLeast(reducedCosts[other], bounds.Lower[other], bounds.Upper[other]);
        }

        return bound.Value;
    }

    /// <summary>
    /// The decisions that a programme lacks and that would lower its bound the most, one for each set.
    /// </summary>
    public List<int> Entering(Predicate<int> isPresent, double leastGain, int count)
    {
        List<(int Decision, double Gain)> entering = [];
        foreach ((int set, int[] members) in model.Timings.Sets.Index())
        {
            if (leastOfSet[set] < -leastGain)
            {
                double present = members
                    .Where(member => isPresent(member))
                    .Select(member => reducedCosts[member])
                    .Append(0)
                    .Min();
                entering.Add((members.MinBy(member => reducedCosts[member]), present - leastOfSet[set]));
            }
        }

        entering.AddRange(
            model
                .Timings.Others.Where(other => reducedCosts[other] < 0 && !isPresent(other))
                .Select(other => (other, -reducedCosts[other]))
        );
        return
        [
            .. entering
                .Where(entry => entry.Gain > leastGain)
                .OrderByDescending(entry => entry.Gain)
                .Take(count)
                .Select(entry => entry.Decision),
        ];
    }

    /// <summary>By how much a decision's first unit raises the bound at least.</summary>
    public double PenaltyOf(int decision) =>
        model.Timings.SetOf[decision] is >= 0 and int set ? reducedCosts[decision] - leastOfSet[set]
        : model.Decisions.Model.IsInteger[decision] && model.Decisions.Model.Lower[decision] == 0
            ? Math.Max(0, reducedCosts[decision])
        : 0;
}
