namespace Trap.Engine;

/// <summary>A step from one choice to another.</summary>
/// <param name="Raised">The decision that goes up by 1, or -1.</param>
/// <param name="Lowered">One that goes down by 1, or -1.</param>
/// <param name="Ejected">One that gives way to the raised one, and takes its own next best timing, or -1.</param>
/// <param name="Promise">The relief that the prices expect, for each unit of cost.</param>
internal readonly record struct Move(int Raised, int Lowered, int Ejected, double Promise);

/// <summary>
/// Ranks the moves from a draft by the prices of its parts. A closed option is worth what its task would save on it,
/// and an open one what its task would lose without it.
/// </summary>
internal sealed class Moves(Subproblems parts, Evaluator evaluator, int scenario)
{
    // An option whose rows have no room may still help by way of other tasks, so it keeps this share of its worth.
    private const double LeastShare = 0.05;

    // Like machines promise the same to a job, and would crowd all other jobs out of the ranking.
    private const int MostForOneBlock = 2;

    private const double NoWorth = 1e-7;

    private readonly WorkModel model = parts.Model;
    private readonly double[] costs = parts.Model.Decisions.Costs[scenario];
    private readonly double[] worthOfOption = new double[parts.Model.Gates.Constants.Length];
    private readonly Dictionary<int, double> worthOfGiven = [];
    private readonly Dictionary<int, (int Decision, double Loss)> victims = [];
    private readonly int[] levers =
    [
        .. parts.Model.Timings.Others.Where(other =>
            parts.Model.Decisions.Model.IsInteger[other] && evaluator.BearsOnWork(other)
        ),
    ];

    // A move that costs nothing is ranked as if it cost this much.
    private readonly double leastCost =
        0.1 * parts.Model.Decisions.Costs[scenario].Where(cost => cost > 0).DefaultIfEmpty(1).Min();

    /// <summary>How much cost counts against relief: 1 ranks by relief for money, and 0 by relief alone.</summary>
    public double Thrift { get; set; } = 1;

    public long Work { get; private set; }

    /// <summary>
    /// The most promising steps up: so many that fit as they are, and half as many that eject another.
    /// </summary>
    public List<Move> Upwards(Draft draft, int count)
    {
        Price(draft);
        Dictionary<int, int> chosen = [];
        foreach (int decision in draft.Choice.Columns)
        {
            chosen[model.Timings.SetOf[decision]] = decision;
        }

        List<Move> fitting = [];
        List<Move> ejecting = [];
        for (int set = 0; set < model.Timings.Sets.Length; set++)
        {
            AddMovesIn(model.Timings.Sets[set], chosen.GetValueOrDefault(set, -1), draft, fitting, ejecting);
        }

        foreach (int lever in levers)
        {
            bool canRise = evaluator.State[lever] < model.Decisions.Model.Upper[lever];
            if (canRise && WorthOf(lever) > NoWorth && evaluator.Repair.Fits(evaluator.State, lever))
            {
                fitting.Add(new Move(lever, -1, -1, WorthOf(lever) / Weigh(costs[lever])));
            }
        }

        Work += 100 * (fitting.Count + ejecting.Count);
        return [.. Best(fitting, count), .. Best(ejecting, (count + 1) / 2)];
    }

    /// <summary>The steps down, with those first that lose the least for what they save.</summary>
    public List<Move> Downwards(Draft draft)
    {
        Price(draft);
        return
        [
            .. draft
                .Choice.Columns.Where(decision => model.Decisions.Model.IsInteger[decision])
                .Select(decision => new Move(
                    -1,
                    decision,
                    -1,
                    -WorthOf(decision) / Math.Max(leastCost, costs[decision])
                ))
                .OrderByDescending(move => move.Promise),
        ];
    }

    /// <summary>What the relief of a step that costs so much is divided by.</summary>
    public double Weigh(double cost) =>
        Thrift == 1 ? Math.Max(leastCost, cost) : Math.Pow(Math.Max(leastCost, cost), Thrift);

    /// <summary>
    /// Takes each set's largest share in a fractional solution that is above a threshold, if it fits.
    /// </summary>
    public Draft Round(DecisionPoint point, double threshold, PartGoal goal)
    {
        evaluator.Load(new Assignment([], []));
        IEnumerable<IGrouping<int, int>> sets = point
            .Support.Where(evaluator.BearsOnWork)
            .GroupBy(decision => model.Timings.SetOf[decision] is >= 0 and int set ? set : ~decision);
        foreach (IGrouping<int, int> set in sets.OrderByDescending(set => set.Max(decision => point[decision])))
        {
            int largest = set.MaxBy(decision => point[decision]);
            double steps = Math.Floor(set.Sum(decision => point[decision]) + 1 - threshold);
            if (steps > 0)
            {
                Add(
                    evaluator.Repair.Fits(evaluator.State, largest) ? largest : FirstFitting(largest),
                    set.Key >= 0 ? 1 : steps
                );
            }
        }

        return evaluator.Evaluate(goal);
    }

    public Draft Make(Draft draft, Move move)
    {
        evaluator.Load(draft.Choice);
        Add(move.Lowered, -1);
        Add(move.Ejected, -1);
        Add(move.Raised, 1);
        Add(move.Ejected < 0 ? -1 : FirstFitting(move.Ejected), 1);
        return evaluator.Evaluate(draft.Goal);
    }

    private void Add(int decision, double step)
    {
        if (decision >= 0)
        {
            evaluator.State.Set(
                decision,
                Math.Max(model.Decisions.Model.Lower[decision], evaluator.State[decision] + step)
            );
        }
    }

    private IEnumerable<Move> Best(List<Move> moves, int count)
    {
        Dictionary<int, int> taken = [];
        bool IsAmongFirstOfBlock(Move move)
        {
            int block = model.Timings.SetOf[move.Raised] is >= 0 and int set
                ? model.Timings.BlockOfSet[set]
                : ~move.Raised;
            return (taken[block] = taken.GetValueOrDefault(block) + 1) <= MostForOneBlock;
        }

        return moves.OrderByDescending(move => move.Promise).Where(IsAmongFirstOfBlock).Take(count);
    }

    /// <summary>The earliest timing that fits, and the best of those before it that another must give way to.</summary>
    private void AddMovesIn(int[] members, int current, Draft draft, List<Move> fitting, List<Move> ejecting)
    {
        (double worthNow, double costNow) = current < 0 ? (0, 0) : (WorthOf(current), costs[current]);
        Move best = default;
        foreach (int member in members)
        {
            double gain = WorthOf(member) - worthNow;
            if (member == current || gain <= NoWorth)
            {
                break;
            }

            double cost = Weigh(costs[member] - costNow);
            int row = evaluator.Repair.BlockingRow(evaluator.State, member);
            if (row < 0)
            {
                fitting.Add(new Move(member, current, -1, gain / cost));
                break;
            }

            // Prices overstate what is lost less often than what is gained, but a full loss would rule out most moves.
            (int victim, double loss) = VictimIn(row, draft);
            double promise = gain * gain / (gain + loss) / cost;
            best = victim >= 0 && promise > best.Promise ? new Move(member, current, victim, promise) : best;
        }

        if (best.Promise > 0)
        {
            ejecting.Add(best);
        }
    }

    /// <summary>The chosen decision in a full row that loses the least by taking another timing.</summary>
    private (int Decision, double Loss) VictimIn(int row, Draft draft)
    {
        if (!victims.TryGetValue(row, out (int Decision, double Loss) victim))
        {
            victim = (-1, double.PositiveInfinity);
            foreach (
                int decision in draft.Choice.Columns.Where(own =>
                    model.Decisions.Model.Columns.Indices(own).Contains(row)
                )
            )
            {
                double loss = WorthOf(decision) - (FirstFitting(decision) is >= 0 and int other ? WorthOf(other) : 0);
                victim = loss < victim.Loss ? (decision, Math.Max(0, loss)) : victim;
            }

            victims[row] = victim;
        }

        return victim;
    }

    /// <summary>The earliest other timing of a decision that fits, or -1.</summary>
    private int FirstFitting(int decision) =>
        (model.Timings.SetOf[decision] is >= 0 and int set ? model.Timings.Sets[set] : []).FirstOrDefault(
            other => other != decision && evaluator.Repair.Fits(evaluator.State, other),
            -1
        );

    private double WorthOf(int decision) =>
        model.Gates.ByDecision.Dot(decision, worthOfOption)
        + (worthOfGiven.Count == 0 ? 0 : worthOfGiven.GetValueOrDefault(decision));

    private void Price(Draft draft)
    {
        evaluator.Load(draft.Choice);
        evaluator.Point.Load(draft.Decisions);
        Array.Clear(worthOfOption);
        worthOfGiven.Clear();
        victims.Clear();
        Work += 3 * worthOfOption.Length;
        foreach (PartLp lp in parts.Programmes.Where(lp => !evaluator.IsCalm(lp.Part)))
        {
            lp.Solve(evaluator.Point, draft.Goal);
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
                    || lp.CostOf(option) + part.Shares.Dot(option, prices) > NoWorth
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
        bool canGain = taskPrice > NoWorth || !part.IsMonotone;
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
                worth = Math.Min(Math.Abs(lp.Objective), gain * ShareThatFits(lp, option));
            }

            worthOfOption[part.FirstOption + option] = weight * worth;
        }
    }

    private static double ShareThatFits(PartLp lp, int option)
    {
        double share = lp.Part.Options[option].MostShare;
        ReadOnlySpan<int> rows = lp.Part.Shares.Indices(option);
        for (int i = 0; i < rows.Length; i++)
        {
            double entry = lp.Part.Shares.Values(option)[i];
            double slack = lp.SlackOf(rows[i]);
            bool isPriced = slack < Subproblems.Violation;
            share = entry <= 0 ? share : Math.Min(share, isPriced ? 0.5 : Math.Max(LeastShare, slack / entry));
        }

        return share;
    }
}
