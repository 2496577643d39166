namespace Trap.Engine;

/// <summary>Decisions with their price, and the load that a <see cref="LoadBalance"/> guesses for them.</summary>
internal sealed record DecisionList(int[] Decisions, double Price, double Load);

/// <summary>
/// Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) over a list of dated decisions. Where few decisions fit in
/// a period and many would help, which ones are taken and in what order matters more than a greedy walk can see.
/// </summary>
internal sealed class Annealer(WorkModel model, WalkAxes axes, CancellationToken stop)
{
    // The temperature falls between these shares of what a decision relieves on average.
    private const double Hottest = 0.3;
    private const double Coldest = 0.01;

    // What the price counts, as shares of the front's mean slope: within the budget, and beyond it.
    private const double WithinBudget = 0.1;
    private const double BeyondBudget = 2;

    // A new decision is the one with the most relief for its price among so many draws.
    private const int Tournament = 8;

    private const int Sweeps = 10;
    private const long WorkOfMove = 400;

    private readonly LoadBalance loads = new(model, model.Decisions.Costs[axes.Relieved]);
    private readonly PlanState state = new(model.Decisions.Model);
    private readonly Timings timings = model.Timings;
    private readonly List<int> chosen = [];
    private readonly List<(int Decision, int Step)> changes = [];
    private double price;
    private ulong draws;
    private long ownWork;

    public long Work => ownWork + loads.Work;

    /// <summary>The best lists that a run from some decisions meets, at any price.</summary>
    /// <param name="start">The decisions.</param>
    /// <param name="budget">The price at which it spends most of its time.</param>
    /// <param name="slope">The mean relief for 1 of the price.</param>
    /// <param name="relief">The mean relief of a decision.</param>
    /// <param name="work">The length of the run.</param>
    public IReadOnlyList<DecisionList> Run(Assignment start, double budget, double slope, double relief, long work)
    {
        Load(start);
        var best = new Staircase<DecisionList>(own => (own.Price, own.Load, 0));
        double EnergyOf(double own) =>
            own + (slope * ((WithinBudget * price) + (BeyondBudget * Math.Max(0, price - budget))));
        double energy = EnergyOf(loads.Value().Energy);
        for (long first = Work; Work - first < work && !stop.IsCancellationRequested; ownWork += WorkOfMove)
        {
            double temperature = relief * Hottest * Math.Pow(Coldest / Hottest, (double)(Work - first) / work);
            bool fits = TryMove();
            loads.Settle();
            (double load, double own) = fits ? loads.Value() : (0, double.PositiveInfinity);
            if (EnergyOf(own) > energy - (temperature * Math.Log(Jitter.Of((long)++draws) - 1)))
            {
                Undo();
                continue;
            }

            energy = EnergyOf(own);
            Commit();
            if (load < best.ExcessWithin(price))
            {
                best.TryAdd(new DecisionList([.. chosen.Order()], price, load));
            }
        }

        return best.Items;
    }

    private int Draw(int count) => (int)(Jitter.Hash(++draws) % (ulong)count);

    private void Load(Assignment start)
    {
        Array.ForEach([.. chosen], decision => Change(decision, -1));
        Array.ForEach(Array.FindAll(start.Columns, decision => timings.SetOf[decision] >= 0), decision =>
            Change(decision, 1)
        );
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            loads.SettleAll();
        }

        Commit();
    }

    /// <summary>False where the move breaks a row on the decisions, or finds nothing to do.</summary>
    private bool TryMove()
    {
        if (chosen.Count == 0)
        {
            return TryAddEarliest(DrawSet());
        }

        (int one, int other) = (chosen[Draw(chosen.Count)], chosen[Draw(chosen.Count)]);
        bool isMade = Draw(8) switch
        {
            0 => TryAddEarliest(DrawSet()),
            1 => Drop(one),
            2 or 3 => Drop(one) && TryAddEarliest(DrawSet()),
            4 => Drop(one) && TryAddAt(SiblingOf(one), like: one),
            5 => one != other
                && Drop(one)
                && Drop(other)
                && TryAddAt(timings.SetOf[one], like: other)
                && TryAddAt(timings.SetOf[other], like: one),
            6 => DrawSet() is var set && Drop(one) && TryAddAt(set, like: one) && TryAddEarliest(timings.SetOf[one]),
            _ => Drop(one) && TryAddEarliest(timings.SetOf[one]),
        };
        return isMade && changes.TrueForAll(change => KeepsRows(change.Decision));
    }

    /// <summary>A set of timings that would relieve a full row for a low price, or -1.</summary>
    private int DrawSet()
    {
        loads.Settle();
        loads.Value();
        (int best, double bestYield) = (-1, 0);
        for (int draw = 0; draw < Tournament; draw++)
        {
            (int option, double relief) = loads.DrawRelief(Draw);
            if (relief > 0 && model.Gates.ByOption.Indices(option) is [int key, ..])
            {
                double yield = relief / (axes.Prices[key] + double.Epsilon);
                (best, bestYield) = yield > bestYield ? (timings.SetOf[key], yield) : (best, bestYield);
            }
        }

        ownWork += 30 * Tournament;
        return best;
    }

    /// <summary>Another set of the same block. A block's sets stand together.</summary>
    private int SiblingOf(int decision)
    {
        int[] blocks = timings.BlockOfSet;
        (int first, int last) = (timings.SetOf[decision], timings.SetOf[decision]);
        while (first > 0 && blocks[first - 1] == blocks[last])
        {
            first--;
        }

        while (last + 1 < blocks.Length && blocks[last + 1] == blocks[first])
        {
            last++;
        }

        return first + Draw(last - first + 1);
    }

    private bool Drop(int decision)
    {
        Change(decision, -1);
        return true;
    }

    private bool TryAddEarliest(int set) => TryAdd(set, _ => true);

    private bool TryAddAt(int set, int like) => TryAdd(set, member => PeriodOf(member) == PeriodOf(like));

    /// <summary>Takes the first of a set's timings that is wanted and fits, in place of any other.</summary>
    private bool TryAdd(int set, Predicate<int> isWanted)
    {
        int[] members = set < 0 ? [] : timings.Sets[set];
        Array.ForEach(members, member => Change(member, -(int)state[member]));
        foreach (int member in members)
        {
            state.Set(member, 1);
            bool fits = isWanted(member) && KeepsRows(member);
            state.Set(member, 0);
            if (fits)
            {
                Change(member, 1);
                return true;
            }
        }

        return false;
    }

    private int PeriodOf(int decision) => model.Whole.Structure!.Period[model.Decisions.Origins[decision]];

    private bool KeepsRows(int decision)
    {
        foreach (int row in model.Decisions.Model.Columns.Indices(decision))
        {
            if (!state.Holds(row))
            {
                return false;
            }
        }

        return true;
    }

    private void Change(int decision, int step)
    {
        if (step != 0)
        {
            changes.Add((decision, step));
            Apply(decision, step, movesWork: true);
        }
    }

    private void Apply(int decision, int step, bool movesWork)
    {
        state.Set(decision, state[decision] + step);
        price += step * axes.Prices[decision];
        loads.Change(decision, step, movesWork);
        if (!chosen.Remove(decision))
        {
            chosen.Add(decision);
        }
    }

    private void Commit()
    {
        changes.Clear();
        loads.Commit();
    }

    private void Undo()
    {
        for (int last = changes.Count - 1; last >= 0; last--)
        {
            Apply(changes[last].Decision, -changes[last].Step, movesWork: false);
        }

        changes.Clear();
        loads.Undo();
    }
}
