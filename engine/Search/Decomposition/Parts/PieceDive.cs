namespace Trap.Engine;

/// <summary>
/// Brings a part whose work has a cost to whole pieces, by iterative rounding. It settles one task at a time, the
/// coarsest first, and the linear programme then fills the cheap machines again with the work that is still free.
/// </summary>
internal sealed class PieceDive
{
    // A rounding that raises the objective by less than this share of it is taken without trying another.
    private const double SmallLoss = 2e-4;

    // Pieces that load a row by less than this are left to the tabu search, which rounds them for next to nothing.
    private const double FinePiece = 0.01;

    // A number of pieces this close to a whole one is that one.
    private const double NearlyWhole = 1e-6;

    // Prices within this share of each other count as equal, so that the roomier option is chosen.
    private const double LikePrice = 1e-3;

    private readonly PartLp lp;
    private readonly WorkPart part;
    private readonly DecisionPoint point;
    private readonly bool[] isNarrowed;
    private readonly bool[] isSettled;

    // By row, the load of the tasks that can go nowhere else.
    private readonly double[] boundLoads;

    public PieceDive(PartLp lp, DecisionPoint point)
    {
        (this.lp, part, this.point) = (lp, lp.Part, point);
        (isNarrowed, isSettled) = (new bool[part.Tasks.Length], new bool[part.Tasks.Length]);
        boundLoads = new double[part.RowCount];
        for (int task = 0; task < part.Tasks.Length; task++)
        {
            if (OpenOptionsOf(task).Take(2).ToArray() is [int only])
            {
                part.Shares.AddTo(only, 1, boundLoads);
            }
        }
    }

    /// <summary>Starts from the programme's last solution, and leaves it at one that is easy to round.</summary>
    public void Run()
    {
        while (NextTask() is { } next)
        {
            (int task, int[] used) = next;
            if (IsScattered(task, used))
            {
                isNarrowed[task] = true;
                Choose(task, Narrowings(task, used));
            }
            else
            {
                isSettled[task] = true;
                Array.ForEach(Choose(task, Roundings(task, used)), own =>
                    part.Shares.AddTo(own.Option, own.Share, boundLoads)
                );
            }
        }
    }

    private bool IsScattered(int task, int[] used) => used.Length > part.Tasks[task].MostInUse && !isNarrowed[task];

    private double PiecesOf(int option) => lp.Shares[option] * part.Tasks[part.Options[option].Task].Demand;

    private bool IsBroken(int option) =>
        (part.Options[option].IsInteger && Math.Abs(PiecesOf(option) - Math.Round(PiecesOf(option))) > NearlyWhole)
        || PiecesOf(option) < part.Options[option].Lot - NearlyWhole;

    private double LoadOf(int option) => part.Shares.Values(option) is [double first, ..] ? Math.Abs(first) : 0;

    private IEnumerable<int> OpenOptionsOf(int task) =>
        part.OptionsOf(task).Where(option => point.IsOpen(part, option));

    /// <summary>The task whose rounding would move the most load, with its options in use by falling share.</summary>
    private (int Task, int[] Used)? NextTask()
    {
        List<int> split = [];
        foreach (int option in lp.Awake)
        {
            bool isShare =
                option < part.Options.Length
                && lp.Shares[option] is > DualSimplex.Feasibility and < 1 - DualSimplex.Feasibility;
            if (isShare && !part.Options[option].IsUnserved && !isSettled[part.Options[option].Task])
            {
                split.Add(option);
            }
        }

        ((int, int[])? Next, double Urgency) best = (null, FinePiece);
        ILookup<int, int> byTask = split
            .OrderByDescending(option => lp.Shares[option])
            .ToLookup(option => part.Options[option].Task);
        foreach (IGrouping<int, int> task in byTask)
        {
            int[] used = [.. task];
            double urgency = UrgencyOf(task.Key, used);
            best = urgency > best.Urgency ? ((task.Key, used), urgency) : best;
        }

        return best.Next;
    }

    /// <summary>
    /// The load of a piece or a lot, where one is broken. A task on too many options comes before all those.
    /// </summary>
    private double UrgencyOf(int task, int[] used)
    {
        if (IsScattered(task, used))
        {
            return 1 + used.Max(LoadOf);
        }

        double LoadOfLot(int option) =>
            LoadOf(option) * Math.Max(1, part.Options[option].Lot) / part.Tasks[task].Demand;
        return used.Any(IsBroken) ? used.Max(LoadOfLot) : 0;
    }

    /// <summary>Imposes the restriction that loses the least, and gives it.</summary>
    private Allotment[] Choose(int task, IEnumerable<Allotment[]> restrictions)
    {
        double goodEnough = lp.Objective + (SmallLoss * Math.Abs(lp.Objective));
        (Allotment[] best, Allotment[] last, double least) = ([], [], double.PositiveInfinity);

        // They are listed first, since they are made from the solution that trying one of them changes.
        Allotment[][] sufficient =
        [
            .. restrictions.Where(own => own.Sum(option => option.Share) > 1 - (DualSimplex.Feasibility / 10)),
        ];
        foreach (Allotment[] restriction in sufficient)
        {
            if (least > goodEnough && !restriction.SequenceEqual(last))
            {
                lp.Restrict(task, last = restriction);
                (best, least) = lp.Objective < least ? (restriction, lp.Objective) : (best, least);
            }
        }

        if (best != last)
        {
            lp.Restrict(task, best);
        }

        return best;
    }

    /// <summary>The options with the largest shares, and ever more roomy ones in place of the smallest.</summary>
    private IEnumerable<Allotment[]> Narrowings(int task, int[] used)
    {
        int most = part.Tasks[task].MostInUse;
        for (int kept = most; kept >= 0; kept--)
        {
            double rest = 1 - used[..kept].Sum(option => lp.Shares[option]);
            IEnumerable<int> others =
                kept == most ? [] : ByPromise(task, rest / (most - kept)).Except(used[..kept]).Take(most - kept);
            yield return
            [
                .. used[..kept].Concat(others).Select(option => new Allotment(option, part.Options[option].MostShare)),
            ];
        }
    }

    /// <summary>The shares rounded down, with the rest on one of the options in use, or on a further one.</summary>
    private IEnumerable<Allotment[]> Roundings(int task, int[] used)
    {
        double demand = part.Tasks[task].Demand;
        double Whole(int option) =>
            part.Options[option].IsInteger ? Math.Floor(PiecesOf(option) + NearlyWhole) : PiecesOf(option);
        Dictionary<int, double> pieces = used.Where(option =>
                Whole(option) >= Math.Max(NearlyWhole, part.Options[option].Lot)
            )
            .ToDictionary(option => option, Whole);
        double rest = demand - pieces.Values.Sum();
        IEnumerable<int> takers = used.OrderBy(option => Whole(option) - PiecesOf(option))
            .Concat(ByPromise(task, rest / demand).Except(used).Take(1));
        foreach (int taker in takers)
        {
            var rounded = new Dictionary<int, double>(pieces) { [taker] = pieces.GetValueOrDefault(taker) + rest };
            WorkOption own = part.Options[taker];
            if (rounded.Count <= part.Tasks[task].MostInUse && rounded[taker] >= own.Lot && rounded[taker] <= own.Most)
            {
                yield return [.. rounded.Select(option => new Allotment(option.Key, option.Value / demand))];
            }
        }
    }

    /// <summary>
    /// A task's open options: those that could take a share first, the cheapest and roomiest of them first.
    /// </summary>
    private IEnumerable<int> ByPromise(int task, double share)
    {
        var prices = new double[part.RowCount];
        foreach ((int row, double multiplier) in lp.Duals)
        {
            prices[row] = multiplier;
        }

        double[] room = [.. lp.Limits];
        Vectors.AddMultiple(room, -1, boundLoads);
        for (int line = 0; line < part.Measures.Length; line++)
        {
            part.DecisionTerms.AddTo(line, -lp.Measures[line], room);
        }

        double ShareThatFits(int option)
        {
            double most = double.PositiveInfinity;
            for (int i = 0; i < part.Shares.Indices(option).Length; i++)
            {
                double entry = part.Shares.Values(option)[i];
                most = entry > 0 ? Math.Min(most, room[part.Shares.Indices(option)[i]] / entry) : most;
            }

            return most;
        }

        double PriceOf(int option) => lp.CostOf(option) + part.Shares.Dot(option, prices);
        return OpenOptionsOf(task)
            .Select(option => (Option: option, Fitting: ShareThatFits(option), Price: PriceOf(option)))
            .OrderByDescending(own => Math.Min(own.Fitting, share))
            .ThenBy(own => own.Price - (LikePrice * Math.Abs(own.Price) * Math.Min(1, own.Fitting)))
            .Select(own => own.Option);
    }
}
