namespace Trap.Engine;

/// <summary>A row of the master, with the last time that it was tight.</summary>
internal sealed class PooledRow(MasterRow row)
{
    public MasterRow Row => row;

    public long LastUsed { get; set; }
}

/// <summary>
/// The rows that masters have needed. Each holds for every question, so all of a thread's masters share them.
/// </summary>
internal sealed class CutPool
{
    private const int MostRows = 1500;

    private List<PooledRow> rows = [];
    private long clock;

    public PooledRow Add(MasterRow row)
    {
        if (rows.Count >= 2 * MostRows)
        {
            rows = Latest(MostRows);
        }

        rows.Add(new PooledRow(row));
        Touch(rows[^1]);
        return rows[^1];
    }

    public void Touch(PooledRow row) => row.LastUsed = ++clock;

    /// <summary>The rows that were used last.</summary>
    public List<PooledRow> Latest(int count) => [.. rows.OrderByDescending(row => row.LastUsed).Take(count)];

    /// <summary>The rows that a point breaks the most.</summary>
    public List<PooledRow> BrokenAt(DecisionPoint point, double violation, int count) =>
        [
            .. rows.Select(row => (Row: row, Excess: row.Row.ActivityAt(point) - row.Row.Limit))
                .Where(entry => entry.Excess > violation)
                .OrderByDescending(entry => entry.Excess)
                .Take(count)
                .Select(entry => entry.Row),
        ];

    public void Absorb(CutPool other)
    {
        HashSet<MasterRow> known = [.. rows.Select(row => row.Row)];
        foreach (PooledRow row in Enumerable.Reverse(other.Latest(MostRows)).Where(row => !known.Contains(row.Row)))
        {
            Add(row.Row);
        }
    }
}
