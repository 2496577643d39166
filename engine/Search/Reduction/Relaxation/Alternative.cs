namespace Trap.Engine;

/// <summary>One alternative of a block, with its variables by slot, so that two can be laid side by side.</summary>
internal sealed class Alternative(Layout layout, int number)
{
    private readonly Dictionary<int, int> bySlot = [];

    public int Number => number;

    public List<int> Columns { get; } = [];

    /// <summary>The kept rows that hold its variables alone.</summary>
    public List<int> Rows { get; } = [];

    /// <summary>The kept side rows that limit its variables.</summary>
    public List<int> SideRows { get; } = [];

    /// <summary>Whether every variable can be 0, and has a slot to itself.</summary>
    public bool IsRegular { get; private set; } = true;

    private double Cost { get; set; }

    private int ActiveEntries { get; set; }

    /// <summary>How much it asks of auxiliaries.</summary>
    private double SideLoad =>
        SideRows.Select(row => new UpperForm(layout, row)).Sum(form => form.Coefficient(form.Head));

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

        foreach (Alternative alternative in found.Values)
        {
            alternative.SideRows.AddRange(alternative.Columns.SelectMany(part.SideRows.Limiting).Distinct());
        }

        return
        [
            .. found.Values.OrderBy(own => (own.Cost, own.ActiveEntries, own.SideLoad, own.Rows.Count, own.Number)),
        ];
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
            ActiveEntries += layout.IsShared(row) && active.Rows.Contains(row) && !layout.IsSideRow(row) ? 1 : 0;
        }
    }
}
