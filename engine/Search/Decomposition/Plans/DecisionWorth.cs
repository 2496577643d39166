namespace Trap.Engine;

/// <summary>
/// What each decision is worth to a draft, by the prices of its parts. A closed option is worth what its task would
/// save on it, and an open one what its task would lose without it.
/// </summary>
internal sealed class DecisionWorth(Subproblems parts, Evaluator evaluator)
{
    /// <summary>A worth this small is the solver's rounding.</summary>
    public const double None = 1e-7;

    // An option whose rows have no room may still help by way of other tasks, so it keeps this share of its worth.
    private const double LeastShare = 0.05;

    private readonly double[] worthOfOption = new double[parts.Model.Gates.Constants.Length];
    private readonly Dictionary<int, double> worthOfGiven = [];

    public long Work { get; private set; }

    public double Of(int decision) =>
        parts.Model.Gates.ByDecision.Dot(decision, worthOfOption)
        + (worthOfGiven.Count == 0 ? 0 : worthOfGiven.GetValueOrDefault(decision));

    public void EstimateAt(Draft draft)
    {
        evaluator.Load(draft.Choice);
        evaluator.Point.Load(draft.Decisions);
        Array.Clear(worthOfOption);
        worthOfGiven.Clear();
        Work += 3 * worthOfOption.Length;
        foreach (PartLp lp in parts.Programmes.Where(lp => !evaluator.IsCalm(lp.Part)))
        {
            lp.Dive(evaluator.Point, draft.Goal);
            WorkPart part = lp.Part;
            var prices = new double[part.RowCount];
            foreach ((int row, double multiplier) in lp.Duals)
            {
                prices[row] = multiplier;
            }

            // A group of machines that is less loaded than another of its period holds up nothing yet.
            bool isBehind = part.IsMinimax && lp.Measures is [double own] && own < evaluator.Point[part.Measures[0]];
            double weight = isBehind ? Math.Pow(lp.Measures[0] / evaluator.Point[part.Measures[0]], 4) / 2 : 1;
            foreach (int task in TasksThatMatter(lp, prices))
            {
                PriceTask(lp, task, prices, weight);
            }

            foreach ((int i, int given) in part.Givens.Index())
            {
                double worth = Math.Min(
                    Math.Abs(lp.Objective),
                    -part.DecisionTerms.Dot(part.Measures.Length + i, prices)
                );
                worthOfGiven[given] = worthOfGiven.GetValueOrDefault(given) + worth;
            }
        }
    }

    /// <summary>Those that pay for an option in use, or use one that a decision has opened.</summary>
    private HashSet<int> TasksThatMatter(PartLp lp, double[] prices)
    {
        WorkPart part = lp.Part;
        HashSet<int> tasks = [];
        foreach (int option in lp.Awake)
        {
            bool isInUse = option < part.Options.Length && lp.Shares[option] > 0;
            if (
                isInUse
                && (
                    !part.IsMonotone
                    || evaluator.Point.Opened(part, option) != 0
                    || lp.CostOf(option) + part.Shares.Dot(option, prices) > None
                )
            )
            {
                tasks.Add(part.Options[option].Task);
            }
        }

        return tasks;
    }

    private void PriceTask(PartLp lp, int task, double[] prices, double weight)
    {
        WorkPart part = lp.Part;
        (int first, int end) = (part.TaskStarts[task], part.TaskStarts[task + 1]);
        double PriceOf(int option) => lp.CostOf(option) + part.Shares.Dot(option, prices);

        // The task's price is that of its dearest option in use. Without one of them it would go to the next best.
        (double taskPrice, double cheapest, double second) = (double.NegativeInfinity, PartLp.Penalty, PartLp.Penalty);
        for (int option = first; option < end; option++)
        {
            if (evaluator.Point.IsOpen(part, option))
            {
                double price = PriceOf(option);
                taskPrice = lp.Shares[option] > 0 ? Math.Max(taskPrice, price) : taskPrice;
                (cheapest, second) = price < cheapest ? (price, cheapest) : (cheapest, Math.Min(second, price));
            }
        }

        Work += 20 * (end - first);
        double displaced = DisplacedShare(lp, task);
        bool canGain = taskPrice > None || !part.IsMonotone;
        for (int option = first; option < end; option++)
        {
            double worth = 0;
            if (lp.Shares[option] > 0)
            {
                // Work that a calm machine has taken would make its old one a bottleneck again.
                double load = part.Shares.Values(option) is [double share, ..] ? share : 0;
                worth = lp.Shares[option] * Math.Max(second - PriceOf(option), LeastShare * load);
            }
            else if (
                canGain
                && !evaluator.Point.IsOpen(part, option)
                && taskPrice - PriceOf(option) is > 0 and var gain
            )
            {
                worth = Math.Min(Math.Abs(lp.Objective), gain * ShareThatFits(lp, option, gain, displaced));
            }

            worthOfOption[part.FirstOption + option] = weight * worth;
        }
    }

    /// <summary>A task that uses as many options as it may must give up its smallest for a new one.</summary>
    private static double DisplacedShare(PartLp lp, int task)
    {
        (int inUse, double smallest) = (0, 1);
        foreach (double share in lp.Shares[lp.Part.TaskStarts[task]..lp.Part.TaskStarts[task + 1]])
        {
            (inUse, smallest) = share > 0 ? (inUse + 1, Math.Min(smallest, share)) : (inUse, smallest);
        }

        return inUse > 1 && inUse >= lp.Part.Tasks[task].MostInUse ? smallest : 0;
    }

    /// <summary>
    /// The share of its task that an option could take beyond what it displaces. Its rows lose room as the measure
    /// falls by the gain.
    /// </summary>
    private static double ShareThatFits(PartLp lp, int option, double gain, double displaced)
    {
        double share = lp.Part.Options[option].MostShare - displaced;
        ReadOnlySpan<int> rows = lp.Part.Shares.Indices(option);
        for (int i = 0; i < rows.Length; i++)
        {
            double entry = lp.Part.Shares.Values(option)[i];
            double fitting = (lp.Room.On(rows[i]) - (displaced * entry)) / (entry + Math.Min(gain, entry));
            share = entry <= 0 ? share : Math.Min(share, Math.Max(LeastShare, fitting));
        }

        return Math.Max(0, share);
    }
}
