namespace Trap.Engine;

/// <summary>
/// What one run hands to the next on a changed model: its plans, and the rows and subblocks that its masters needed.
/// Neither proves anything. Each plan is checked against every row again, and any active set gives a relaxation.
/// </summary>
internal sealed class Carryover
{
    private readonly List<WarmStart> starts = [];
    private Assignment[] plans = [];
    private int variableCount;

    // Without their indices, which would keep the last model's data alive.
    private (string Name, int Start, int Count)[] rowFamilies = [];

    /// <summary>The last run's plans that this model does not admit. Their decisions may still be good ones.</summary>
    public List<Assignment> Misfits { get; } = [];

    /// <summary>Gives a run the plans that still hold, and listens to how its masters grow.</summary>
    /// <param name="oracle">Receives the plans.</param>
    /// <param name="finisher">Checks them.</param>
    /// <param name="record">Its log is passed through.</param>
    /// <param name="resumed">What the journal has of this very model.</param>
    /// <returns>The active sets to start from.</returns>
    public WarmStart[] Begin(Oracle oracle, PlanFinisher finisher, RunRecord record, IEnumerable<WarmStart> resumed)
    {
        LinearModel model = oracle.Space.Model;
        List<Point> valid = [];
        var state = new PlanState(finisher.Model);
        Misfits.Clear();
        foreach (Assignment old in model.VariableCount == variableCount ? plans : [])
        {
            state.Load(old);
            Point? plan = state.IsPlan() ? finisher.Finish(state) : null;
            valid.AddRange(plan is null ? [] : [plan]);
            Misfits.AddRange(plan is null ? [old] : []);
        }

        valid.ForEach(oracle.Knowledge.AddPlan);
        if (plans.Length > 0)
        {
            record.Report($"starting from the last result (plans that still fit: {valid.Count} of {plans.Length})");
        }

        WarmStart[] all = [.. resumed, Renumbered(model)];
        starts.Clear();
        starts.AddRange(all);
        rowFamilies = [.. model.RowFamilies.Select(family => (family.Name, family.Start, family.Count))];
        record.Log = new Listener(starts, record.Log);
        return all;
    }

    /// <summary>Takes a run's plans. Active sets that outgrew the fast path would only burden the next.</summary>
    public void Keep(SolveResult result)
    {
        plans = [.. result.Solutions.Select(solution => solution.Assignment)];
        variableCount = result.Model.VariableCount;
        if (result.Statistics.LargestMaster is null)
        {
            starts.Clear();
        }
    }

    /// <summary>A row is taken to be the same where its family has kept its name and its size.</summary>
    private WarmStart Renumbered(LinearModel model)
    {
        ILookup<(string, int), Family> families = model.RowFamilies.ToLookup(family => (family.Name, family.Count));
        SortedSet<int> rows = [.. starts.SelectMany(start => start.Rows)];
        IEnumerable<int> moved =
            from old in rowFamilies
            where old.Count > 0
            from family in families[(old.Name, old.Count)].Take(1)
            from row in rows.GetViewBetween(old.Start, old.Start + old.Count - 1)
            select row - old.Start + family.Start;
        return new WarmStart(
            [.. moved],
            [.. starts.SelectMany(start => start.Subblocks).Distinct()],
            [.. starts.SelectMany(start => start.Blocks).Distinct()]
        );
    }

    private sealed class Listener(List<WarmStart> starts, IFactLog? journal) : IFactLog
    {
        private readonly Lock gate = new();

        public void AddEmpty(Region region) => journal?.AddEmpty(region);

        public void AddPlan(Point plan) => journal?.AddPlan(plan);

        public void AddWarmStart(WarmStart start)
        {
            journal?.AddWarmStart(start);
            lock (gate)
            {
                starts.Add(start);
            }
        }
    }
}
