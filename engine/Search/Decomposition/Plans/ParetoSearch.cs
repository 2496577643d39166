namespace Trap.Engine;

/// <summary>
/// The heuristic that covers one scenario's front: a greedy walk up from no decisions and back down, and then a Pareto
/// local search (Paquete, Chiarandini and Stützle 2004) that ruins and recreates the drafts it has.
/// </summary>
internal sealed class ParetoSearch
{
    // How many of the most promising moves are tried in one step.
    private const int Breadth = 4;

    // The work after which a step settles for the best move that it has.
    private const long StepWork = 2_000_000;

    // A walk goes on trying even so, while its best move has less than this share of what the next one promises.
    private const double KeptUpShare = 0.5;

    private const int MostRuined = 3;

    // A step must gain more than the solver's rounding.
    private const double NoGain = 1e-7;

    private readonly Evaluator evaluator;
    private readonly Subproblems parts;
    private readonly Moves moves;
    private readonly WalkAxes axes;
    private readonly CancellationToken stop;
    private readonly HashSet<Draft> explored = new(ReferenceEqualityComparer.Instance);
    private readonly double penalty;
    private Draft? nearestToFeasible;
    private ulong draws;
    private bool isWalking;

    public ParetoSearch(Subproblems parts, WalkAxes axes, CancellationToken stop)
    {
        (this.parts, this.axes, this.stop) = (parts, axes, stop);
        evaluator = new Evaluator(parts);
        moves = new Moves(parts, evaluator, axes.Prices);
        double[] loads = axes.Relieved < 0 ? [] : parts.Model.Decisions.Costs[axes.Relieved];
        penalty = PartLp.Penalty * Math.Max(1, Magnitudes.Largest(loads));
        Drafts = new Staircase<Draft>(draft => (axes.PriceOf(draft), axes.LoadOf(draft), draft.Values.Sum()));
    }

    /// <summary>The feasible drafts that no other dominates.</summary>
    public Staircase<Draft> Drafts { get; }

    /// <summary>With that of the parts.</summary>
    public long Work => parts.Work + evaluator.Work + moves.Work;

    /// <summary>Adds the decisions that give the most relief for their cost, until none gives any.</summary>
    /// <param name="goal">What each part minimises.</param>
    /// <param name="thrift">
    /// See <see cref="Moves.Thrift"/>. Where few decisions fit, cheap ones may waste the room.
    /// </param>
    /// <param name="onStep">Is called after each step.</param>
    public void WalkUp(PartGoal goal, double thrift, Action onStep)
    {
        (moves.Thrift, isWalking) = (thrift, true);
        evaluator.Load(new Assignment([], []));
        for (
            Draft? draft = Offer(evaluator.Evaluate(goal));
            draft is not null;
            draft = Stride(draft) ?? StepUp(draft, Breadth) ?? StepUp(draft, 4 * Breadth)
        )
        {
            onStep();
        }

        isWalking = false;
        moves.Forget();
    }

    /// <summary>
    /// From the calmest draft, drops what is missed the least, while the jobs fit and so much work lasts.
    /// </summary>
    public void WalkDown(long work)
    {
        long end = Work + work;
        Draft? draft = Drafts.Items is [.., var last] ? last : null;
        while (draft is { IsFeasible: true } && Work < end && !stop.IsCancellationRequested)
        {
            draft = StepDown(draft);
        }
    }

    /// <summary>Values decisions that were found elsewhere, as by the master.</summary>
    public Draft Adopt(Assignment decisions, PartGoal goal, bool isExplored = false)
    {
        int[] chosen = Array.FindAll(decisions.Columns, evaluator.BearsOnWork);
        evaluator.Load(new Assignment(chosen, Array.ConvertAll(chosen, decision => decisions[decision])));
        Draft draft = Offer(evaluator.Evaluate(goal));
        explored.UnionWith(isExplored ? [draft] : []);
        return draft;
    }

    /// <summary>Steps up from a draft until its work fits. Null where it never does.</summary>
    public Draft? MakeRoom(Draft? draft)
    {
        while (draft is { IsFeasible: false })
        {
            draft = StepUp(draft, Breadth);
        }

        return draft;
    }

    /// <summary>Rounds a fractional solution of the master, and steps up from there while the budget lasts.</summary>
    public void Round(DecisionPoint point, PartGoal goal, double budget)
    {
        moves.Thrift = Draw(3) / 2.0;
        Draft? draft = Offer(moves.Round(point, threshold: 0.3 + (0.1 * Draw(5)), goal));
        while (draft is not null && (axes.PriceOf(draft) < budget || !draft.IsFeasible))
        {
            draft = StepUp(draft, Breadth);
        }
    }

    /// <summary>Searches around the drafts for about so much work, the new ones first.</summary>
    /// <param name="work">See <see cref="DualSimplex.Work"/>.</param>
    /// <param name="budget">It begins with the drafts that cost about so much.</param>
    /// <param name="onlyNew">Whether to stop once every draft has been searched around.</param>
    public void Improve(long work, double budget, bool onlyNew)
    {
        for (long end = Work + work; Work < end && !stop.IsCancellationRequested; )
        {
            budget = Drafts.Items is [.., var dearest] ? Math.Min(budget, axes.PriceOf(dearest)) : budget;
            Draft[] near = [.. Drafts.Items.OrderBy(draft => Math.Abs(axes.PriceOf(draft) - budget))];
            if (Array.Find(near, draft => !explored.Contains(draft)) is { } fresh)
            {
                Explore(fresh, end);
            }
            else if (
                !onlyNew
                && (near.Length > 0 ? near[Draw(Math.Min(near.Length, Breadth))] : nearestToFeasible) is { } draft
            )
            {
                RuinAndRecreate(draft);
            }
            else
            {
                return;
            }
        }
    }

    /// <summary>Tries the best steps up, and the best steps down with a step up after each.</summary>
    private void Explore(Draft draft, long end)
    {
        explored.Add(draft);
        moves.Thrift = 1;
        StepUp(draft, 2 * Breadth);
        foreach (Move down in moves.Downwards(draft).Take(2 * Breadth).TakeWhile(_ => Work < end))
        {
            StepUp(Offer(moves.Make(draft, down)), Breadth);
        }
    }

    private void RuinAndRecreate(Draft start)
    {
        moves.Thrift = Draw(3) / 2.0;
        Draft? draft = start;
        for (int left = 1 + Draw(MostRuined); left > 0 && draft.Choice.Columns.Length > 0; left--)
        {
            draft = Offer(
                moves.Make(draft, new Move(-1, draft.Choice.Columns[Draw(draft.Choice.Columns.Length)], -1, 0))
            );
        }

        int banned = start.Choice.Columns.Except(draft.Choice.Columns).FirstOrDefault(-1);
        do
        {
            draft = StepUp(draft, Breadth, banned);
        } while (draft is not null && (axes.PriceOf(draft) <= axes.PriceOf(start) || !start.IsFeasible));
    }

    /// <summary>The draft with many free decisions more; null where that gives no relief.</summary>
    private Draft? Stride(Draft from) =>
        !stop.IsCancellationRequested
        && moves.Stride(from) is { } next
        && PenalisedValue(next) < PenalisedValue(from) - NoGain
            ? Offer(next)
            : null;

    /// <summary>The neighbour with the most relief for its cost; null where none has any.</summary>
    private Draft? StepUp(Draft from, int breadth, int banned = -1)
    {
        int[] setOf = parts.Model.Timings.SetOf;
        bool IsAllowed(Move move) =>
            !stop.IsCancellationRequested
            && (banned < 0 || (move.Raised != banned && (setOf[banned] < 0 || setOf[move.Raised] != setOf[banned])));

        double Paid(Draft next) =>
            axes.HasOneGoal
                ? axes.PriceOf(next) - axes.PriceOf(from)
                : axes.SpentOn(next.Choice) - axes.SpentOn(from.Choice);
        double Relief(Draft next) => PenalisedValue(from) - PenalisedValue(next);
        (Draft? best, double bestYield) = (null, 0);
        List<Move> ranked = stop.IsCancellationRequested ? [] : moves.Upwards(from, breadth);
        long end = Work + StepWork;
        foreach (Move move in ranked.Where(IsAllowed))
        {
            bool isGoodEnough = !isWalking || bestYield >= KeptUpShare * moves.Expected(move);
            if (best is not null && Work >= end && isGoodEnough)
            {
                break;
            }

            Draft next = Offer(moves.Make(from, move));
            double yield = Relief(next) / moves.Weigh(Paid(next));
            if (isWalking)
            {
                moves.Learn(move, yield);
            }

            if (Relief(next) > NoGain && yield > bestYield)
            {
                (best, bestYield) = (next, yield);
            }
        }

        return best;
    }

    /// <summary>The neighbour that loses the least for what it saves; null where nothing can be dropped.</summary>
    private Draft? StepDown(Draft from)
    {
        List<Move> ranked = moves.Downwards(from);
        List<Draft> smaller = [];
        long end = Work + StepWork;
        foreach (Move move in ranked.Take(Breadth).TakeWhile(_ => smaller.Count == 0 || Work < end))
        {
            Draft next = Offer(moves.Make(from, move));
            if (next.Choice.Values.Sum() < from.Choice.Values.Sum())
            {
                smaller.Add(next);
            }
        }

        double Saved(Draft next) => Math.Max(NoGain, axes.PriceOf(from) - axes.PriceOf(next));
        return smaller.MinBy(next => (PenalisedValue(next) - PenalisedValue(from)) / Saved(next));
    }

    /// <summary>What the parts minimise, with a penalty on what does not fit.</summary>
    private double PenalisedValue(Draft draft) =>
        Vectors.Dot(draft.Goal.Weights, draft.Values) + (penalty * draft.Shortfall);

    private Draft Offer(Draft draft)
    {
        if (draft.IsFeasible)
        {
            Drafts.TryAdd(draft);
        }
        else if (!(nearestToFeasible?.Shortfall <= draft.Shortfall))
        {
            nearestToFeasible = draft;
        }

        return draft;
    }

    private int Draw(int count) => (int)(Jitter.Hash(++draws) % (ulong)count);
}
