namespace Trap.Engine;

/// <summary>One alternative of a block, with its variables by slot, so that two can be laid side by side.</summary>
internal sealed class Alternative(Layout layout, int number)
{
    private readonly Dictionary<int, int> bySlot = [];

    public int Number => number;

    public List<int> Columns { get; } = [];

    /// <summary>The kept rows that hold its variables alone.</summary>
    public List<int> Rows { get; } = [];

    /// <summary>Whether every variable can be 0, and has a slot to itself.</summary>
    public bool IsRegular { get; private set; } = true;

    public double Cost { get; private set; }

    public int ActiveEntries { get; private set; }

    /// <summary>A block's alternatives, the likeliest stand-ins first.</summary>
    public static List<Alternative> Of(Layout layout, ActiveSet active, BlockPart part)
    {
        Dictionary<int, Alternative> found = [];
        foreach (int column in part.Columns)
        {
            if (layout.Structure.Alternative[column] is >= 0 and int number)
            {
                if (!found.TryGetValue(number, out Alternative? alternative))
                {
                    found[number] = alternative = new Alternative(layout, number);
                }

                alternative.Enrol(column, active);
            }
        }

        foreach (int row in part.LocalRows)
        {
            found.GetValueOrDefault(layout.AlternativeOfRow(row))?.Rows.Add(row);
        }

        List<Alternative> sorted = [.. found.Values];
        sorted.Sort(
            (a, b) =>
                a.Cost != b.Cost ? a.Cost.CompareTo(b.Cost)
                : a.ActiveEntries != b.ActiveEntries ? a.ActiveEntries - b.ActiveEntries
                : a.Rows.Count != b.Rows.Count ? a.Rows.Count - b.Rows.Count
                : a.Number - b.Number
        );
        return sorted;
    }

    /// <summary>Its variable of the same family and period as another alternative's, or -1.</summary>
    public int TwinOf(int column) => bySlot.TryGetValue(layout.SlotOf(column), out int twin) ? twin : -1;

    private void Enrol(int column, ActiveSet active)
    {
        IsRegular &= bySlot.TryAdd(layout.SlotOf(column), column) && layout.Model.Lower[column] == 0;
        Columns.Add(column);
        foreach (double[] costs in layout.Costs)
        {
            Cost += costs[column];
        }

        foreach (int row in layout.Model.Columns.Indices(column))
        {
            ActiveEntries += layout.IsShared(row) && active.Rows.Contains(row) ? 1 : 0;
        }
    }
}
