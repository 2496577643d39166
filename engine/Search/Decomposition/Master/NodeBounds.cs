namespace Trap.Engine;

/// <summary>
/// The bounds of a master's columns at a node of the search tree, with the trail that takes them back.
/// </summary>
internal sealed class NodeBounds(RestrictedMaster master)
{
    private readonly GubColumns columns = master.Columns;
    private readonly Stack<(int Column, double Lower, double Upper)> trail = [];

    public int Mark => trail.Count;

    public void UndoTo(int mark)
    {
        while (trail.Count > mark)
        {
            (int column, double lower, double upper) = trail.Pop();
            columns.Lower[column] = lower;
            columns.SetUpper(column, upper);
        }
    }

    public void Narrow(int column, double lower, double upper)
    {
        if (lower > columns.Lower[column] || upper < columns.Upper[column])
        {
            trail.Push((column, columns.Lower[column], columns.Upper[column]));
            columns.Lower[column] = Math.Max(lower, columns.Lower[column]);
            columns.SetUpper(column, Math.Min(upper, columns.Upper[column]));
        }
    }

    public void Forbid(int first, int end)
    {
        for (int column = first; column < end; column++)
        {
            Narrow(column, 0, 0);
        }
    }

    /// <summary>
    /// Rules out the whole values that would by themselves raise a sum by more than some room above its least.
    /// With the reduced costs as the sum this is reduced-cost fixing, and with a row it is bound propagation.
    /// </summary>
    public void Tighten(ReadOnlySpan<double> entries, double room)
    {
        for (int set = 0; set < columns.SetCount; set++)
        {
            double most = master.LeastIn(set, entries) + room;
            for (int column = columns.SetStarts[set]; column < columns.SetStarts[set + 1]; column++)
            {
                if (entries[column] > most)
                {
                    Narrow(column, 0, 0);
                }
            }
        }

        for (int column = columns.SetStarts[^1]; column < columns.Count; column++)
        {
            double steps = Math.Floor(room / Math.Abs(entries[column]));
            if (master.IsInteger(column) && steps < columns.Upper[column] - columns.Lower[column])
            {
                (double lower, double upper) = (columns.Lower[column], columns.Upper[column]);
                Narrow(
                    column,
                    entries[column] > 0 ? lower : upper - steps,
                    entries[column] > 0 ? lower + steps : upper
                );
            }
        }
    }

    /// <summary>Tightens the bounds by one row. False where they cannot satisfy it, or leave a set no member.</summary>
    public bool TryPropagate(int row)
    {
        ReadOnlySpan<double> entries = master.Matrix[row];
        var least = new LagrangianSum();
        for (int set = 0; set < columns.SetCount; set++)
        {
            least.Add(master.LeastIn(set, entries));
        }

        for (int column = columns.SetStarts[^1]; column < columns.Count; column++)
        {
            (double lower, double upper) = master.TrueBoundsOf(column);
            least.AddLeast(entries[column], lower, upper);
        }

        double room = master.Matrix.Limits[row] - least.Value;
        if (room >= 0)
        {
            Tighten(entries, room);
        }

        return !(room < 0);
    }

    /// <summary>Whether some set has no member left.</summary>
    public bool HasEmptySet()
    {
        for (int set = 0; set < columns.SetCount; set++)
        {
            if (!columns.Upper.AsSpan(columns.SetStarts[set]..columns.SetStarts[set + 1]).ContainsAnyExcept(0))
            {
                return true;
            }
        }

        return false;
    }
}
