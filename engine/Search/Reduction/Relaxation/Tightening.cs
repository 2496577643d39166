namespace Trap.Engine;

/// <summary>Makes a master quicker to solve without changing the values that it can reach.</summary>
internal sealed class Tightening
{
    private readonly Layout layout;
    private readonly LinearModel master;
    private readonly int[] origins;
    private readonly double[] upper;
    private readonly RowBuffer rows = new();

    /// <param name="layout">The whole model's.</param>
    /// <param name="master">The sub-matrix.</param>
    /// <param name="origins">The whole model's number for each of its variables.</param>
    public Tightening(Layout layout, LinearModel master, int[] origins) =>
        (this.layout, this.master, this.origins, upper) = (layout, master, origins, [.. master.Upper]);

    public LinearModel Apply()
    {
        FixDominatedTimings();
        var cuts = new CountCuts(layout, master, origins, amount => LinkOf(amount)?.Switch ?? -1);
        for (int row = 0; row < master.RowCount; row++)
        {
            cuts.AddFor(row, rows);
            if (!TryMakeBound(row) && !AddPerspectives(row))
            {
                Copy(row, (_, _) => true);
                rows.EndRow(master.RowLower[row], master.RowUpper[row]);
            }
        }

        return new LinearModel(rows.ToMatrix())
        {
            Lower = master.Lower,
            Upper = upper,
            IsInteger = master.IsInteger,
            RowLower = [.. rows.Lower],
            RowUpper = [.. rows.Upper],
            Objectives = master.Objectives,
        };
    }

    /// <summary>
    /// While (2f) is inactive, qualifying a route early is as good as qualifying it late, and the solver would
    /// try every period. So of an alternative's binary decisions, those go that another can always replace.
    /// </summary>
    private void FixDominatedTimings()
    {
        Structure structure = layout.Structure;
        bool IsDecision(int origin) =>
            layout.SubblockOf(origin) < 0 && structure.Alternative[origin] >= 0 && layout.IsBinary(origin);

        IEnumerable<IEnumerable<int>> byAlternative = Enumerable
            .Range(0, origins.Length)
            .Where(column => IsDecision(origins[column]))
            .GroupBy(column => (structure.Block[origins[column]], structure.Alternative[origins[column]]));
        foreach (IEnumerable<int> decisions in byAlternative)
        {
            foreach (int column in decisions.Reverse())
            {
                bool isDominated = decisions.Any(other =>
                    other != column && upper[other] > 0 && CanReplace(other, column)
                );
                upper[column] = isDominated ? 0 : 1;
            }
        }
    }

    /// <summary>Whether setting one binary to 1 and another to 0 harms no objective and no row of the master.</summary>
    private bool CanReplace(int kept, int dropped)
    {
        if (Array.Exists(layout.Costs, costs => Math.Max(costs[origins[kept]], 0) > costs[origins[dropped]]))
        {
            return false;
        }

        int[] touched = [.. master.Columns.Indices(kept), .. master.Columns.Indices(dropped)];
        return Array.TrueForAll(touched, row =>
            SurvivesSwap(row, 1, master.RowUpper[row], kept, dropped)
            && SurvivesSwap(row, -1, -master.RowLower[row], kept, dropped)
        );
    }

    /// <summary>Either the swap cannot raise sign × the row, or that is within its limit after any swap.</summary>
    private bool SurvivesSwap(int row, double sign, double limit, int kept, int dropped)
    {
        (double after, double before, double mostOfOthers) = (0, 0, 0);
        ReadOnlySpan<int> columns = master.Rows.Indices(row);
        for (int i = 0; i < columns.Length && double.IsFinite(limit); i++)
        {
            double coefficient = sign * master.Rows.Values(row)[i];
            if (columns[i] == kept)
            {
                after = coefficient;
            }
            else if (columns[i] == dropped)
            {
                before = coefficient;
            }
            else
            {
                mostOfOthers += coefficient * (coefficient > 0 ? master.Upper : master.Lower)[columns[i]];
            }
        }

        return Math.Max(after, 0) <= before || after + mostOfOthers <= limit;
    }

    /// <summary>Rows such as n + ζ ≤ 1 outnumber all others, and are cheaper as bounds.</summary>
    private bool TryMakeBound(int row)
    {
        if (
            master.Rows.Indices(row) is not [int column]
            || master.IsInteger[column]
            || master.Rows.Values(row)[0] <= 0
            || double.IsFinite(master.RowLower[row])
        )
        {
            return false;
        }

        double bound = master.RowUpper[row] / master.Rows.Values(row)[0];
        upper[column] = bound < master.Lower[column] ? upper[column] : Math.Min(upper[column], bound);
        return bound >= master.Lower[column];
    }

    /// <summary>
    /// Where one job could overfill a machine by itself, p·x ≤ C·(n + ζ) gives p·x ≤ C·(n + ζ·s).
    /// It holds at s = 1 as before, and at s = 0 because x is then 0. A fraction of a qualification then buys only that
    /// fraction of the machine.
    /// </summary>
    /// <returns>Whether a new row implies the old one.</returns>
    private bool AddPerspectives(int row)
    {
        ReadOnlySpan<int> columns = master.Rows.Indices(row);
        double limit = master.RowUpper[row];
        bool hasRoom = limit > 0 && double.IsFinite(limit);
        if (!hasRoom || Array.Exists(columns.ToArray(), column => master.Lower[column] < 0))
        {
            return false;
        }

        int before = rows.Lower.Count;
        for (int i = 0; i < columns.Length; i++)
        {
            int amount = columns[i];
            bool isAmount = layout.Structure.Role[origins[amount]] == Role.Amount;
            if (isAmount && LinkOf(amount) is (int on, double most) && master.Rows.Values(row)[i] * most > limit)
            {
                Copy(row, (column, coefficient) => column == amount || coefficient < 0);
                rows.Add(on, -limit);
                rows.EndRow(double.NegativeInfinity, 0);
            }
        }

        return rows.Lower.Count > before
            && double.IsInfinity(master.RowLower[row])
            && master.Rows.Values(row).ToArray().Count(coefficient => coefficient > 0) == 1;
    }

    /// <summary>The switch without which an amount is 0, and the most that it admits.</summary>
    private (int Switch, double Most)? LinkOf(int amount)
    {
        foreach (int row in master.Columns.Indices(amount))
        {
            if (master.Rows.Indices(row) is [int first, int second] && master.RowUpper[row] == 0)
            {
                int own = first == amount ? 0 : 1;
                int other = first == amount ? second : first;
                double ratio = -master.Rows.Values(row)[1 - own] / master.Rows.Values(row)[own];
                if (master.Rows.Values(row)[own] > 0 && ratio > 0 && layout.IsBinary(origins[other]))
                {
                    return (other, ratio);
                }
            }
        }

        return null;
    }

    private void Copy(int row, Func<int, double, bool> isWanted)
    {
        ReadOnlySpan<int> columns = master.Rows.Indices(row);
        for (int i = 0; i < columns.Length; i++)
        {
            bool isFixedAtZero = upper[columns[i]] == 0 && master.Lower[columns[i]] == 0;
            if (!isFixedAtZero && isWanted(columns[i], master.Rows.Values(row)[i]))
            {
                rows.Add(columns[i], master.Rows.Values(row)[i]);
            }
        }
    }
}
