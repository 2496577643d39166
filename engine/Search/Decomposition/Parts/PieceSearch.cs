namespace Trap.Engine;

/// <summary>
/// Moves pieces between a task's open options until every row is within its target. It is a min-conflicts tabu
/// search, in which a row weighs more each time that it cannot be relieved (Morris's breakout method).
/// </summary>
internal sealed class PieceSearch
{
    // A load this far over its target is the rounding of its sum.
    private const double NoOverload = 1e-13;

    // A share of the demand this close to a whole number of pieces is that number.
    private const double NearlyWhole = 1e-6;

    // Where each option in use costs something, a move that adds one must do this much more good than one that does
    // not.
    private const double SplitHarm = 1e-3;

    private const int ShortestTabu = 2;
    private const int TabuSpread = 6;

    private readonly WorkPart part;
    private readonly PartLp lp;
    private readonly double[] loads;
    private readonly double[] weights;
    private readonly double[] change;
    private readonly int[] inUse;

    // The open options, task by task. The arrays after it go by the places in this one.
    private readonly int[] open;
    private readonly int[] starts;
    private readonly double[] pieces;
    private readonly double[] piecePrices;
    private readonly long[] tabuUntil;
    private readonly List<int>[] movableOn;
    private readonly double priceOfMargin;
    private double[] targets = [];
    private double waste;
    private long clock;

    public PieceSearch(PartLp lp, DecisionPoint point)
    {
        (part, this.lp) = (lp.Part, lp);
        (loads, weights, change) = (new double[part.RowCount], new double[part.RowCount], new double[part.RowCount]);
        bool IsOpen(int option) => !part.Options[option].IsUnserved && point.IsOpen(part, option);
        open = [.. part.Ungated.Union(point.TouchedIn(part)).Where(IsOpen).Order()];
        starts = Array.ConvertAll(part.TaskStarts, first =>
            Array.BinarySearch(open, first) is var at && at >= 0 ? at : ~at
        );
        (pieces, tabuUntil, inUse) = (new double[open.Length], new long[open.Length], new int[part.Tasks.Length]);

        var prices = new double[part.RowCount];
        foreach ((int row, double multiplier) in lp.Duals)
        {
            prices[row] = multiplier;
        }

        priceOfMargin = prices.Sum();

        // Work with a cost is judged by that alone. The rows' prices would hide a cheap machine that is left half
        // empty.
        Array.Clear(prices, 0, part.Costs.Length > 0 ? prices.Length : 0);
        piecePrices = Array.ConvertAll(open, option =>
            (lp.CostOf(option) + part.Shares.Dot(option, prices)) / TaskOf(option).Demand
        );
        movableOn = [.. loads.Select(_ => new List<int>())];
        for (int place = 0; place < open.Length; place++)
        {
            int task = part.Options[open[place]].Task;
            foreach (int row in starts[task + 1] - starts[task] > 1 ? part.Shares.Indices(open[place]) : [])
            {
                movableOn[row].Add(place);
            }
        }
    }

    public ReadOnlySpan<double> Loads => loads;

    /// <summary>Whether any row is a bottleneck of the linear programme.</summary>
    public bool HasPrices => priceOfMargin > 1e-3;

    public long Work { get; private set; }

    public IEnumerable<int> StubbornRows =>
        Enumerable.Range(0, loads.Length).Where(row => weights[row] > 1 || Overload(row, 0) > 0);

    /// <summary>Rounds each task by itself, within its own limits. False where that fails.</summary>
    public bool TryRound()
    {
        Work += 40 * open.Length;
        Clear();
        return Enumerable.Range(0, part.Tasks.Length).All(TryRoundTask);
    }

    public void Load(PartPlan plan)
    {
        Work += 10 * open.Length;
        Clear();
        for (int i = 0; i < plan.Options.Length; i++)
        {
            Add(Array.BinarySearch(open, plan.Options[i]), plan.Pieces[i]);
        }
    }

    public PartPlan ToPlan(double[] measures)
    {
        int[] used = [.. Enumerable.Range(0, open.Length).Where(place => pieces[place] > 0)];
        return new PartPlan(
            Array.ConvertAll(used, place => open[place]),
            Array.ConvertAll(used, place => pieces[place]),
            measures
        );
    }

    /// <summary>Whether all rows came within their targets in so many moves.</summary>
    /// <param name="rowTargets">The most load for each row.</param>
    /// <param name="margin">How far that is above the linear programme's solution.</param>
    /// <param name="moves">The most moves.</param>
    public bool TryFit(double[] rowTargets, double margin, int moves)
    {
        targets = rowTargets;
        Array.Fill(weights, 1);
        double mostWaste = double.IsFinite(margin) ? MostWaste(margin) : double.PositiveInfinity;
        for (int move = 0; NextOverloaded() is >= 0 and int row; move++)
        {
            if (move == moves)
            {
                return false;
            }

            Relieve(row, mostWaste);
        }

        return true;
    }

    /// <summary>
    /// Work with a cost may become dearer by what reaching the targets saves in the measures. Other work that fits
    /// wastes no more than the margin is worth, by duality.
    /// </summary>
    private double MostWaste(double margin) =>
        part.Costs.Length > 0
            ? waste + (lp.CostOfMeasures * loads.Select((_, row) => Overload(row, 0)).DefaultIfEmpty().Max())
        : HasPrices ? margin * priceOfMargin
        : double.PositiveInfinity;

    private WorkTask TaskOf(int option) => part.Tasks[part.Options[option].Task];

    private void Clear()
    {
        Array.Clear(pieces);
        Array.Clear(loads);
        Array.Clear(inUse);
        waste = 0;
        for (int place = 0; place < open.Length; place++)
        {
            waste -= piecePrices[place] * lp.Shares[open[place]] * TaskOf(open[place]).Demand;
        }
    }

    /// <summary>The largest shares are rounded down, and the rest goes where there is room for it.</summary>
    private bool TryRoundTask(int task)
    {
        WorkTask own = part.Tasks[task];
        int[] places =
        [
            .. Enumerable
                .Range(starts[task], starts[task + 1] - starts[task])
                .OrderByDescending(place => lp.Shares[open[place]]),
        ];
        double left = places.All(place => part.Options[open[place]].IsInteger) ? Math.Ceiling(own.Demand) : own.Demand;
        foreach (int place in places)
        {
            WorkOption option = part.Options[open[place]];
            double share = part.ChargesUse && lp.Shares[open[place]] > 0 ? 1 : lp.Shares[open[place]];
            double wanted = Math.Min(share * own.Demand, Math.Min(left, option.Most));
            wanted = option.IsInteger ? Math.Floor(wanted + NearlyWhole) : wanted;
            if (wanted > NearlyWhole && wanted >= option.Lot && inUse[task] < own.MostInUse)
            {
                Add(place, wanted);
                left -= wanted;
            }
        }

        foreach (int place in places.OrderBy(place => pieces[place] == 0))
        {
            WorkOption option = part.Options[open[place]];
            double taken = Math.Min(left, option.Most - pieces[place]);
            bool mayStart = taken >= option.Lot && inUse[task] < own.MostInUse && taken > NearlyWhole;
            if (taken > 0 && (pieces[place] > 0 || mayStart))
            {
                Add(place, taken);
                left -= taken;
            }
        }

        return left <= NoOverload * own.Demand;
    }

    private int NextOverloaded()
    {
        int first = loads.Length == 0 ? 0 : (int)(Jitter.Hash((ulong)++clock) % (ulong)loads.Length);
        for (int i = 0; i < loads.Length; i++)
        {
            if (Overload((first + i) % loads.Length, 0) > 0)
            {
                return (first + i) % loads.Length;
            }
        }

        return -1;
    }

    private double Overload(int row, double added) =>
        loads[row] + added - targets[row] is > NoOverload and var over ? over : 0;

    /// <summary>Makes the best move off a row that is not tabu, whether it helps or not.</summary>
    private void Relieve(int row, double mostWaste)
    {
        (int From, int To, double Count, double Harm) best = (-1, -1, 0, double.PositiveInfinity);
        void Consider(int from, int to, double count)
        {
            double wasted = count * (piecePrices[to] - piecePrices[from]);
            if (IsAllowed(from, to, count) && (wasted <= 0 || waste + wasted <= mostWaste))
            {
                bool isChargedSplit = part.ChargesUse && pieces[to] == 0 && count < pieces[from];
                double harm = HarmOf(from, to, count) + wasted + (isChargedSplit ? SplitHarm : 0);
                best = harm < best.Harm ? (from, to, count, harm) : best;
            }
        }

        foreach (int from in movableOn[row])
        {
            int task = part.Options[open[from]].Task;
            double enough = pieces[from] == 0 ? 0 : PiecesToRelieve(row, from);
            for (int to = starts[task]; to < starts[task + 1] && enough > 0; to++)
            {
                if (to != from && tabuUntil[to] <= clock)
                {
                    Work += 60;
                    double least = pieces[to] == 0 ? part.Options[open[to]].Lot : 0;
                    Consider(from, to, Math.Max(enough, least));
                    Consider(from, to, Math.Min(enough - 1, PiecesThatFit(to)));
                    Consider(from, to, pieces[from]);
                }
            }
        }

        weights[row] += best.Harm < 0 ? 0 : 1;
        if (best.From >= 0)
        {
            Add(best.From, -best.Count);
            Add(best.To, best.Count);
            tabuUntil[best.From] = clock + ShortestTabu + (long)(Jitter.Hash((ulong)~clock) % TabuSpread);
        }
    }

    private double PiecesToRelieve(int row, int place)
    {
        int at = part.PerPiece.Indices(open[place]).IndexOf(row);
        double perPiece = at < 0 ? 0 : part.PerPiece.Values(open[place])[at];
        double count = perPiece > 0 ? Overload(row, 0) / perPiece : pieces[place];
        return Math.Min(pieces[place], part.Options[open[place]].IsInteger ? Math.Ceiling(count) : count);
    }

    private double PiecesThatFit(int place)
    {
        double count = part.Options[open[place]].Most - pieces[place];
        ReadOnlySpan<int> rows = part.PerPiece.Indices(open[place]);
        for (int i = 0; i < rows.Length; i++)
        {
            double perPiece = part.PerPiece.Values(open[place])[i];
            count = perPiece > 0 ? Math.Min(count, (targets[rows[i]] - loads[rows[i]]) / perPiece) : count;
        }

        return Math.Floor(count);
    }

    private bool IsAllowed(int from, int to, double count)
    {
        (WorkOption source, WorkOption target) = (part.Options[open[from]], part.Options[open[to]]);
        (double left, double arrived) = (pieces[from] - count, pieces[to] + count);
        bool isWhole = double.IsInteger(count) || !(source.IsInteger || target.IsInteger);
        bool keepsLots = (left == 0 || left >= source.Lot) && arrived >= target.Lot;
        bool keepsCount = pieces[to] > 0 || left == 0 || inUse[source.Task] < part.Tasks[source.Task].MostInUse;
        return count > 0 && left >= 0 && arrived <= target.Most && isWhole && keepsLots && keepsCount;
    }

    /// <summary>By how much a move raises the weighted overload.</summary>
    private double HarmOf(int from, int to, double count)
    {
        AddEffect(from, -count, change);
        AddEffect(to, count, change);
        double harm = 0;
        foreach (int place in (ReadOnlySpan<int>)[from, to])
        {
            foreach (int row in part.Shares.Indices(open[place]))
            {
                harm += weights[row] * (Overload(row, change[row]) - Overload(row, 0));
                change[row] = 0;
            }
        }

        return harm;
    }

    /// <returns>1 where the option comes into use, and -1 where it goes out of use.</returns>
    private int AddEffect(int place, double count, double[] byRow)
    {
        int switched = (pieces[place] + count > 0 ? 1 : 0) - (pieces[place] > 0 ? 1 : 0);
        part.PerPiece.AddTo(open[place], count, byRow);
        part.Once.AddTo(open[place], switched, byRow);
        return switched;
    }

    private void Add(int place, double count)
    {
        inUse[part.Options[open[place]].Task] += AddEffect(place, count, loads);
        pieces[place] += count;
        waste += count * piecePrices[place];
    }
}
