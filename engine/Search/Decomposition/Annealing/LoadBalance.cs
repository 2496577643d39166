namespace Trap.Engine;

/// <summary>
/// A quick guess at the loads under some decisions, for a model whose parts each keep one measure low. A task shifts
/// work from its fullest row to its emptiest until the two are level, and its neighbours follow. That takes
/// microseconds, and can be undone. Options and tasks are numbered over all parts.
/// </summary>
internal sealed class LoadBalance
{
    // What each row's overload counts beside the fullest one's. A pure maximum would not reward relieving one of
    // several rows that are equally full.
    private const double OtherRows = 0.1;

    // What a measure beyond its bound, or a task without an open option, counts.
    private const double Penalty = 10;

    // A change spreads to at most so many tasks, each of which shifts work so often. A smaller step ends it.
    private const int MostFollowers = 24;
    private const int ShiftsOfTask = 2;
    private const double LeastStep = 1e-4;

    private readonly Gates gates;
    private readonly Option[] options;
    private readonly double[] shares;
    private readonly double[] gateValues;
    private readonly List<int>[] openOfTask;
    private readonly List<int>[] openOnRow;
    private readonly int[] mostInUse;
    private readonly double[] levels;
    private readonly int[] measureOfRow;
    private readonly Measure[] measures;
    private readonly Queue<int> waiting = [];
    private readonly List<(int Option, double Change)> trail = [];
    private int unserved;

    public LoadBalance(WorkModel model, double[] costs)
    {
        (gates, gateValues, shares) = (model.Gates, new double[model.OptionCount], new double[model.OptionCount]);
        int[] measured = [.. model.Parts.SelectMany(part => part.Measures).Distinct()];
        (List<Option> all, List<double> start, List<int> owners, List<int> most) = ([], [], [], []);
        foreach (WorkPart part in model.Parts)
        {
            all.AddRange(part.Options.Select((own, option) => OptionOf(part, option, start.Count, most.Count)));
            start.AddRange(part.Limits.Select(limit => -limit));
            owners.AddRange(part.Limits.Select(_ => part.Measures is [int own] ? Array.IndexOf(measured, own) : -1));
            most.AddRange(part.Tasks.Select(task => task.MostInUse));
        }

        // An option without a row has this last one, which is never full.
        start.Add(double.MinValue);
        (options, levels, measureOfRow, mostInUse) = ([.. all], [.. start], [.. owners, -1], [.. most]);
        openOfTask = Array.ConvertAll(mostInUse, _ => new List<int>());
        openOnRow = Array.ConvertAll(levels, _ => new List<int>());
        LinearModel bounds = model.Decisions.Model;
        ILookup<int, int> rows = Enumerable.Range(0, owners.Count).ToLookup(row => owners[row]);
        measures =
        [
            .. measured.Select(
                (own, place) => new Measure([.. rows[place]], costs[own], bounds.Lower[own], bounds.Upper[own])
            ),
        ];
        unserved = mostInUse.Length;
        for (int option = 0; option < options.Length; option++)
        {
            MoveGate(option, options[option].Most > 0 ? gates.Constants[option] : 0, movesWork: true);
        }
    }

    /// <summary>See <see cref="WorkMeter"/>.</summary>
    public long Work { get; private set; }

    /// <summary>The measures at their costs, and the same with the overload of all rows and the penalties.</summary>
    public (double Load, double Energy) Value()
    {
        (double load, double energy) = (0, Penalty * unserved * measures[0].Cost);
        foreach (Measure measure in measures)
        {
            if (measure.IsStale)
            {
                Update(measure);
            }

            double beyond = Math.Max(0, measure.Fullest - measure.Most);
            load += beyond > 0 ? double.PositiveInfinity : measure.Cost * measure.Fullest;
            energy += measure.Cost * (measure.Fullest + (OtherRows * measure.Overload) + (Penalty * beyond));
        }

        return (unserved > 0 ? double.PositiveInfinity : load, energy);
    }

    /// <summary>Raises or lowers a decision. Without moving work it only takes back an earlier change.</summary>
    public void Change(int decision, double step, bool movesWork = true)
    {
        ReadOnlySpan<int> opened = gates.ByDecision.Indices(decision);
        for (int i = 0; i < opened.Length; i++)
        {
            MoveGate(opened[i], step * gates.ByDecision.Values(decision)[i], movesWork);
        }
    }

    /// <summary>Lets the tasks near the last changes shift their work.</summary>
    public void Settle()
    {
        for (
            int left = waiting.Count + MostFollowers * measures.Length / 4;
            left > 0 && waiting.TryDequeue(out int task);
            left--
        )
        {
            Level(task);
        }

        waiting.Clear();
    }

    /// <summary>Lets every task shift its work once.</summary>
    public void SettleAll()
    {
        for (int task = 0; task < openOfTask.Length; task++)
        {
            Level(task);
            waiting.Clear();
        }
    }

    /// <summary>Keeps the work where it is now.</summary>
    public void Commit() => trail.Clear();

    /// <summary>Puts the work back where it was at the last commit.</summary>
    public void Undo()
    {
        for (int last = trail.Count - 1; last >= 0; last--)
        {
            Shift(trail[last].Option, -trail[last].Change);
        }

        trail.Clear();
    }

    /// <summary>A closed option that could take work off a full row, with about the relief it would give.</summary>
    public (int Option, double Relief) DrawRelief(Func<int, int> draw)
    {
        Measure measure = measures[draw(measures.Length)];
        int other = measure.Rows[draw(measure.Rows.Length)];
        int row = draw(2) == 0 && levels[other] > measure.Least ? other : measure.FullestRow;
        int from = openOnRow[row].Count > 0 ? openOnRow[row][draw(openOnRow[row].Count)] : 0;
        int to = options[from].FirstOfTask + draw(options[from].CountOfTask);
        double moved = Math.Min(
            shares[from],
            (levels[row] - levels[RowOf(to)]) / (options[from].Load + options[to].Load)
        );
        bool canHelp = levels[row] > measure.Least && !IsOpen(to) && options[to].Most > 0;
        return (to, canHelp ? Math.Min(moved * options[from].Load, levels[row] - measure.Least) : 0);
    }

    /// <summary>Of an option's rows only the one that it loads the most counts.</summary>
    private static Option OptionOf(WorkPart part, int option, int firstRow, int firstTask)
    {
        WorkOption own = part.Options[option];
        ReadOnlySpan<double> entries = part.Shares.Values(option);
        double load = Magnitudes.Largest(entries);
        int row =
            load > 0 && part.Measures.Length > 0 ? firstRow + part.Shares.Indices(option)[entries.IndexOf(load)] : -1;
        (int first, int end) = (part.TaskStarts[own.Task], part.TaskStarts[own.Task + 1]);
        return new Option(
            firstTask + own.Task,
            row,
            load,
            own.IsUnserved ? 0 : own.MostShare,
            part.FirstOption + first,
            end - first
        );
    }

    private int RowOf(int option) => options[option].Row < 0 ? levels.Length - 1 : options[option].Row;

    private bool IsOpen(int option) => gateValues[option] > 1 - DualSimplex.Feasibility;

    private void MoveGate(int option, double step, bool movesWork)
    {
        bool wasOpen = IsOpen(option);
        gateValues[option] += step;
        if (IsOpen(option) == wasOpen)
        {
            return;
        }

        List<int> open = openOfTask[options[option].Task];
        unserved -= open.Count == 0 ? 1 : 0;
        foreach (List<int> list in (ReadOnlySpan<List<int>>)[open, openOnRow[RowOf(option)]])
        {
            if (!list.Remove(option))
            {
                list.Add(option);
            }
        }

        unserved += open.Count == 0 ? 1 : 0;
        Work += 60;
        if (movesWork)
        {
            double freed =
                wasOpen ? shares[option]
                : open.Count == 1 ? 1
                : 0;
            Move(option, wasOpen ? -freed : freed);
            Move(
                wasOpen && open.Count > 0 ? open.MinBy(other => levels[RowOf(other)]) : option,
                wasOpen && open.Count > 0 ? freed : 0
            );
            waiting.Enqueue(options[option].Task);
            WakeRow(RowOf(option));
        }
    }

    private void Level(int task)
    {
        List<int> open = openOfTask[task];
        for (int shift = 0; shift < ShiftsOfTask && open.Count > 1; shift++)
        {
            (int from, int to, int used, int inUse) = (-1, -1, -1, 0);
            foreach (int option in open)
            {
                double level = levels[RowOf(option)];
                bool hasRoom = shares[option] < options[option].Most;
                inUse += shares[option] > 0 ? 1 : 0;
                from = shares[option] > 0 && (from < 0 || level > levels[RowOf(from)]) ? option : from;
                to = hasRoom && (to < 0 || level < levels[RowOf(to)]) ? option : to;
                used = hasRoom && shares[option] > 0 && (used < 0 || level < levels[RowOf(used)]) ? option : used;
            }

            Work += 10 + (6 * open.Count);
            to = inUse < mostInUse[task] ? to : used;
            double drop = from < 0 || to < 0 ? 0 : levels[RowOf(from)] - levels[RowOf(to)];
            if (!(drop > LeastStep))
            {
                return;
            }

            double moved = Math.Min(
                Math.Min(shares[from], options[to].Most - shares[to]),
                drop / (options[from].Load + options[to].Load)
            );
            Move(from, -moved);
            Move(to, moved);
            WakeRow(RowOf(from));
            WakeRow(RowOf(to));
        }
    }

    private void WakeRow(int row)
    {
        List<int> open = openOnRow[row];
        for (int i = 0; i < open.Count && waiting.Count < MostFollowers * measures.Length; i++)
        {
            if (openOfTask[options[open[i]].Task].Count > 1)
            {
                waiting.Enqueue(options[open[i]].Task);
            }

            Work += 2;
        }
    }

    private void Move(int option, double change)
    {
        if (change != 0)
        {
            trail.Add((option, change));
            Shift(option, change);
        }
    }

    private void Shift(int option, double change)
    {
        shares[option] = shares[option] + change is > DualSimplex.Feasibility and var share ? share : 0;
        if (options[option].Row is >= 0 and int row)
        {
            levels[row] += change * options[option].Load;
            measures[measureOfRow[row]].IsStale = true;
        }

        Work += 10;
    }

    private void Update(Measure measure)
    {
        (int fullest, double overload) = (measure.Rows[0], 0);
        foreach (int row in measure.Rows)
        {
            fullest = levels[row] > levels[fullest] ? row : fullest;
            overload += Math.Max(0, levels[row] - measure.Least);
        }

        (measure.FullestRow, measure.Fullest) = (fullest, Math.Max(measure.Least, levels[fullest]));
        (measure.Overload, measure.IsStale) = (overload, false);
        Work += measure.Rows.Length;
    }

    /// <summary>Load is what its task's whole demand adds to its row; Most is the largest share it may take.</summary>
    private readonly record struct Option(
        int Task,
        int Row,
        double Load,
        double Most,
        int FirstOfTask,
        int CountOfTask
    );

    private sealed record Measure(int[] Rows, double Cost, double Least, double Most)
    {
        public bool IsStale { get; set; } = true;

        public int FullestRow { get; set; }

        public double Fullest { get; set; }

        public double Overload { get; set; }
    }
}
