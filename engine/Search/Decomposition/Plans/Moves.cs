namespace Trap.Engine;

/// <summary>A step from one choice to another.</summary>
/// <param name="Raised">The decision that goes up by 1, or -1.</param>
/// <param name="Lowered">One that goes down by 1, or -1.</param>
/// <param name="Ejected">One that gives way to the raised one, and takes its own next best timing, or -1.</param>
/// <param name="Promise">The relief that the prices expect, for each unit of cost.</param>
internal readonly record struct Move(int Raised, int Lowered, int Ejected, double Promise);

/// <summary>Ranks the moves from a draft by what its decisions are worth, and makes them.</summary>
internal sealed class Moves(Subproblems parts, Evaluator evaluator, double[] costs)
{
    // So many free decisions are worth taking at once. A share of chance keeps like jobs from all taking one machine.
    private const int LeastStride = 10;
    private const double TieBreak = 0.01;

    // Like machines promise the same to a job, and would crowd all other jobs out of the ranking.
    private const int MostForOneBlock = 2;

    // A step that has failed may serve later, so it is still expected to keep this share of its promise.
    private const double LeastKept = 0.01;

    private readonly WorkModel model = parts.Model;

    private readonly DecisionWorth worth = new(parts, evaluator);
    private readonly Dictionary<int, (int Decision, double Loss)> victims = [];
    private readonly Dictionary<(int Set, int Lowered, bool Ejects), double> keptShares = [];
    private readonly int[] levers =
    [
        .. parts.Model.Timings.Others.Where(other =>
            parts.Model.Decisions.Model.IsInteger[other] && evaluator.BearsOnWork(other)
        ),
    ];

    private readonly int[] freeSets =
    [
        .. Enumerable
            .Range(0, parts.Model.Timings.Sets.Length)
            .Where(set => parts.Model.Decisions.Costs.All(own => own[parts.Model.Timings.Sets[set][0]] == 0)),
    ];

    // A move that costs nothing is ranked as if it cost this much.
    private readonly double leastCost = 0.1 * costs.Where(cost => cost > 0).DefaultIfEmpty(1).Min();

    private long rankingWork;

    /// <summary>How much cost counts against relief: 1 ranks by relief for money, and 0 by relief alone.</summary>
    public double Thrift { get; set; } = 1;

    public long Work => rankingWork + worth.Work;

    /// <summary>
    /// The most promising steps up, in order: so many that fit as they are, and half as many that eject another.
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
            if (canRise && worth.Of(lever) > DecisionWorth.None && evaluator.Repair.Fits(evaluator.State, lever))
            {
                fitting.Add(new Move(lever, -1, -1, worth.Of(lever) / Weigh(costs[lever])));
            }
        }

        rankingWork += 100 * (fitting.Count + ejecting.Count);
        return [.. Best(fitting, count).Concat(Best(ejecting, (count + 1) / 2)).OrderByDescending(Expected)];
    }

    /// <summary>A step's promise, by what it has kept of earlier ones.</summary>
    public double Expected(Move move) => move.Promise * keptShares.GetValueOrDefault(KindOf(move), 1);

    /// <summary>Notes how much of its promise a step up has kept, by which it is ranked from now on.</summary>
    public void Learn(Move move, double reliefForCost) =>
        keptShares[KindOf(move)] = Math.Clamp(reliefForCost / move.Promise, LeastKept, 1);

    public void Forget() => keptShares.Clear();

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
                    -worth.Of(decision) / Math.Max(leastCost, costs[decision])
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

    /// <summary>
    /// Takes the best decision of each block at once, among those that cost nothing. Null where there are only a few.
    /// A model may need one for every job, as where it counts the machines that a job uses.
    /// </summary>
    public Draft? Stride(Draft draft)
    {
        if (freeSets.Length < LeastStride)
        {
            return null;
        }

        Price(draft);
        int[] best =
        [
            .. freeSets
                .Where(set => Array.TrueForAll(model.Timings.Sets[set], member => evaluator.State[member] == 0))
                .Select(set => (Decision: model.Timings.Sets[set][0], Block: model.Timings.BlockOfSet[set]))
                .Where(free => worth.Of(free.Decision) > DecisionWorth.None)
                .GroupBy(free => free.Block, free => free.Decision)
                .Select(block => block.MaxBy(decision => worth.Of(decision) * (1 + (TieBreak * Jitter.Of(decision))))),
        ];
        if (best.Length < LeastStride)
        {
            return null;
        }

        foreach (int decision in best.Where(decision => evaluator.Repair.Fits(evaluator.State, decision)))
        {
            Add(decision, 1);
        }

        return evaluator.Evaluate(draft.Goal);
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

    private (int Set, int Lowered, bool Ejects) KindOf(Move move) =>
        (model.Timings.SetOf[move.Raised] is >= 0 and int set ? set : ~move.Raised, move.Lowered, move.Ejected >= 0);

    private IEnumerable<Move> Best(List<Move> moves, int count)
    {
        Dictionary<int, int> taken = [];
        bool IsAmongFirstOfBlock(Move move)
        {
            int block = model.Timings.BlockOf(move.Raised);
            return (taken[block] = taken.GetValueOrDefault(block) + 1) <= MostForOneBlock;
        }

        return moves.OrderByDescending(Expected).Where(IsAmongFirstOfBlock).Take(count);
    }

    /// <summary>The earliest timing that fits, and the best of those before it that another must give way to.</summary>
    private void AddMovesIn(int[] members, int current, Draft draft, List<Move> fitting, List<Move> ejecting)
    {
        (double worthNow, double costNow) = current < 0 ? (0, 0) : (worth.Of(current), costs[current]);
        Move best = default;
        foreach (int member in members)
        {
            double gain = worth.Of(member) - worthNow;
            if (member == current || gain <= DecisionWorth.None)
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
                double loss = worth.Of(decision) - (FirstFitting(decision) is >= 0 and int other ? worth.Of(other) : 0);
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

    private void Price(Draft draft)
    {
        victims.Clear();
        worth.EstimateAt(draft);
    }
}
