namespace Trap.Engine;

/// <summary>
/// Solves the master's linear relaxation by generating rows and columns. Cuts are made between the solution and a
/// moving average of earlier ones, which is the in-out method of Ben-Ameur and Neto (2007), and saves most rounds.
/// </summary>
internal sealed class RootLp(WorkModel model, Separation separation, CutPool pool)
{
    private const int MostRounds = 300;
    private const int EnteringPerRound = 150;
    private const int KeptColumns = 500;

    // The rounds end once this many of them have closed less than this share of the gap to the limit.
    private const int Patience = 6;
    private const double LeastProgress = 0.02;

    // The weight of the newest solution in the average, and the values that are too small to keep in it.
    private const double Newest = 0.5;
    private const double Dust = 1e-3;

    private readonly DecisionPoint point = new(model);
    private readonly DecisionPoint average = new(model);

    private int[] lastDecisions = [];
    private long lpWork;

    public Pricing Pricing { get; } = new(model);

    /// <summary>The decisions that every master holds.</summary>
    public int[] Standing { get; } = StandingDecisions(model);

    public long Work => lpWork + Pricing.Work;

    /// <summary>The rows that a master keeps when it is rebuilt.</summary>
    public int KeptRows { get; } = 60 + (4 * model.Parts.Count);

    /// <summary>
    /// The last master, and the best bound in the objective's scale. <see cref="Pricing"/> is left at that master.
    /// </summary>
    /// <returns>Also the bound of that last pricing, to which its penalties add.</returns>
    public (RestrictedMaster Master, double Bound, double LastBound) Solve(Inquiry inquiry)
    {
        var master = new RestrictedMaster(model, inquiry.Objective, [.. Standing, .. lastDecisions]);
        foreach (PooledRow row in inquiry.Limits.Concat(pool.Latest(KeptRows)))
        {
            master.TryAdd(row);
        }

        List<double> history = [];
        double best = double.NegativeInfinity;
        for (int round = 0; ; round++)
        {
            long before = master.Simplex.Work;
            bool isRay = master.Solve(double.PositiveInfinity) == LpOutcome.Infeasible;
            lpWork += master.Simplex.Work - before;
            double priced = Pricing.Bound(master, inquiry.Objective, isRay);
            double bound =
                !isRay ? priced
                : priced > 0 ? double.PositiveInfinity
                : double.NegativeInfinity;
            best = bound > best ? bound : best;
            history.Add(best);
            master.Simplex.Duals.ForEach(dual => pool.Touch(master.Rows[dual.Row]));
            List<int> entering = Pricing.Entering(
                decision => master.Subset.PlaceOf(decision) >= 0,
                leastGain: DualSimplex.Feasibility,
                EnteringPerRound
            );
            bool isOver = best > inquiry.Cutoff || round >= MostRounds || inquiry.Stop.IsCancellationRequested;
            bool isStalled = !isRay && IsStalled(history, master.Simplex.Objective, inquiry.Cutoff);
            if (isOver || isStalled || !(!isRay && TrySeparate(master, inquiry, round) || entering.Count > 0))
            {
                lastDecisions = [.. master.BasicDecisions, .. Promising(master, KeptColumns / 2)];
                return (master, best, bound);
            }

            if (entering.Count > 0 || master.Rows.Count > 3 * KeptRows)
            {
                IEnumerable<PooledRow> rows = master.Rows.OrderByDescending(row => row.LastUsed).Take(2 * KeptRows);
                master = master.Rebuild(
                    [.. Standing, .. Promising(master, KeptColumns), .. entering],
                    inquiry.Limits.Concat(rows)
                );
                lpWork += 5L * master.Rows.Count * master.Columns.Count;
            }
        }
    }

    /// <summary>
    /// The decisions that every master holds: the measures, the totals, and all that cannot simply be 0.
    /// </summary>
    private static int[] StandingDecisions(WorkModel model) =>
        [
            .. model.Parts.SelectMany(part => part.Measures.Concat(part.Costs.Select(cost => cost.Total))),
            .. model.Timings.Others.Where(other => model.Decisions.Model.Lower[other] != 0),
        ];

    private static bool IsStalled(List<double> bounds, double restricted, double cutoff)
    {
        double gap = Math.Min(cutoff - bounds[^1], Math.Abs(bounds[^1]) + 1);
        return bounds.Count > Patience
            && Math.Max(bounds[^1], restricted) - bounds[^(Patience + 1)] < LeastProgress * gap;
    }

    private IEnumerable<int> Promising(RestrictedMaster master, int count) =>
        master.Subset.Decisions.Where(decision => decision >= 0).OrderBy(Pricing.PenaltyOf).Take(count);

    private bool TrySeparate(RestrictedMaster master, Inquiry inquiry, int round)
    {
        master.Read(point);
        bool hasAdded = separation.TryAddOwnRows(master, point);
        foreach (PooledRow row in pool.BrokenAt(point, inquiry.Accuracy, model.Parts.Count))
        {
            pool.Touch(row);
            hasAdded |= master.TryAdd(row);
        }

        Assignment old = round == 0 ? point.ToAssignment() : average.ToAssignment();
        average.Clear();
        foreach (int decision in old.Columns.Union(point.Support))
        {
            double value = (Newest * point[decision]) + ((1 - Newest) * old[decision]);
            if (Math.Abs(value) > Dust || !model.Decisions.Model.IsInteger[decision])
            {
                average.Add(decision, value);
            }
        }

        return separation.TryAddCuts(master, average, point, inquiry.Goals, inquiry.Accuracy)
            || separation.TryAddCuts(master, point, point, inquiry.Goals, inquiry.Accuracy)
            || hasAdded;
    }
}
