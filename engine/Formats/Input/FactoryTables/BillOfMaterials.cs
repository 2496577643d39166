namespace Trap.Engine;

/// <summary>A part or a job in a bill of materials. One that the routings lack has no jobs.</summary>
internal sealed class BillItem(string name, int index, Job[] jobs) : Member(name, index)
{
    public Job[] Jobs => jobs;

    public List<(BillItem Component, BillLine Line)> Components { get; } = [];

    public List<(BillItem Parent, BillLine Line)> Parents { get; } = [];
}

/// <summary>The pieces of a component for one of its parent, between two periods, and the row that says so.</summary>
internal sealed record BillLine(double Quantity, int First, int Last, Table Table, SheetRow Row);

/// <summary>Passes the demand for parents on to their components, level by level, as MRP explodes a bill.</summary>
internal sealed class BillOfMaterials(JobIndex jobs, int periods)
{
    private const int LongestPathShown = 12;

    private readonly List<BillItem> items = [];
    private readonly Dictionary<object, BillItem> byKey = [];
    private readonly Dictionary<string, object> keys = [];
    private List<BillItem> parentsFirst = [];
    private long lines;

    public int Count => items.Count;

    public void Add(string parent, string component, BillLine line)
    {
        (BillItem above, BillItem below) = (ItemOf(parent), ItemOf(component));
        above.Components.Add((below, line));
        below.Parents.Add((above, line));
        InputLimits.Require(++lines * periods, InputLimits.BillSize, line.Table.Sheet.Place, "lines times periods");
        InputLimits.Require(
            (long)Count * periods,
            InputLimits.ModelSize,
            line.Table.Sheet.Place,
            "parts times periods"
        );
    }

    /// <summary>The item that a name stands for, in any spelling, or null.</summary>
    public BillItem? Find(string name) => Count == 0 ? null : byKey.GetValueOrDefault(KeyOf(name));

    /// <summary>Puts each parent before its components (Kahn's algorithm), and refuses a cycle.</summary>
    public void Close()
    {
        int[] waiting = [.. items.Select(item => item.Parents.Count)];
        List<BillItem> order = items.FindAll(item => item.Parents.Count == 0);
        for (int i = 0; i < order.Count; i++)
        {
            foreach ((BillItem component, _) in order[i].Components)
            {
                if (--waiting[component.Index] == 0)
                {
                    order.Add(component);
                }
            }
        }

        parentsFirst = order.Count == Count ? order : throw CycleAmong(item => waiting[item.Index] > 0);
        if (items.FindAll(item => item is { Jobs: [], Components: [] }) is [var first, ..] bought)
        {
            (_, BillLine line) = first.Parents[0];
            line.Table.Warn(
                line.Row,
                $"the routings lack {KeptRows.Listed(bought.Select(item => item.Name))}, so such components were "
                    + "taken to be bought. If one is made here, spell it as the routings do."
            );
        }
    }

    /// <summary>Adds to each job what is needed of its part, by itself and for all its parents.</summary>
    public void Explode(DemandTotals totals)
    {
        // Demand may name a parent's operations one by one. As many are then made as the fullest of them has.
        double[,] ofOperations = new double[Count, periods];
        foreach (BillItem item in items.Where(item => item.Components.Count > 0))
        {
            for (int t = 0; t < periods; t++)
            {
                ofOperations[item.Index, t] = item
                    .Jobs.Select(job => totals.OfJobs[job.Index, t])
                    .DefaultIfEmpty()
                    .Max();
            }
        }

        foreach (BillItem item in parentsFirst)
        {
            foreach ((BillItem parent, BillLine line) in item.Parents)
            {
                for (int t = line.First; t <= line.Last; t++)
                {
                    double made = totals.OfItems[parent.Index, t] + ofOperations[parent.Index, t];
                    totals.OfItems[item.Index, t] += line.Quantity * made;
                }
            }

            AddToJobs(item, totals);
        }
    }

    private void AddToJobs(BillItem item, DemandTotals totals)
    {
        foreach (Job job in item.Jobs)
        {
            for (int t = 0; t < periods; t++)
            {
                if (!((totals.OfJobs[job.Index, t] += totals.OfItems[item.Index, t]) <= InputLimits.Value))
                {
                    (_, BillLine line) = item.Parents.Concat(item.Components).First();
                    throw Problems.Refusal(
                        line.Table.Sheet.PlaceOf(line.Row),
                        $"the demand for {Problems.Quote(item.Name)} in a period comes to more than Trap's limit of "
                            + $"{Numbers.Show(InputLimits.Value)}. Check the quantities."
                    );
                }
            }
        }
    }

    // Each item that could not be ordered has such a parent too, so going up from one must come round.
    private InputException CycleAmong(Func<BillItem, bool> isLeft)
    {
        (BillItem Parent, BillLine Line) Above(BillItem item) => item.Parents.Find(entry => isLeft(entry.Parent));
        HashSet<BillItem> seen = [];
        BillItem start = items.First(isLeft);
        while (seen.Add(start))
        {
            start = Above(start).Parent;
        }

        List<BillItem> cycle = [start];
        do
        {
            cycle.Add(Above(cycle[^1]).Parent);
        } while (cycle[^1] != start);

        string[] path = [.. cycle.Select(item => item.Name).Reverse()];
        path = path.Length > LongestPathShown ? [.. path[..(LongestPathShown - 2)], "…", path[^1]] : path;
        BillLine line = Above(start).Line;
        return Problems.Refusal(
            line.Table.Sheet.PlaceOf(line.Row),
            $"the bill has a cycle: {string.Join(" → ", path)}. Remove one of these lines."
        );
    }

    private object KeyOf(string name) =>
        keys.TryGetValue(name, out object? key)
            ? key
            : keys[name] = jobs.PartOrJob(name) ?? (object)CellText.Unpadded(name);

    private BillItem ItemOf(string name)
    {
        if (!byKey.TryGetValue(KeyOf(name), out BillItem? item))
        {
            items.Add(item = byKey[KeyOf(name)] = new BillItem(name, Count, jobs.Find(name, "", isPart: true)));
        }

        return item;
    }
}
