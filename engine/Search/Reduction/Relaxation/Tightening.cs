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
        IEnumerable<int> decisions = Enumerable
            .Range(0, origins.Length)
            .Where(column =>
                layout.SubblockOf(origins[column]) < 0
                && structure.Alternative[origins[column]] >= 0
                && layout.IsBinary(origins[column])
            );
        foreach (
            IGrouping<(int, int), int> group in decisions.GroupBy(column =>
                (structure.Block[origins[column]], structure.Alternative[origins[column]])
            )
        )
        {
            foreach (int column in group.Reverse())
            {
                upper[column] = group.Any(other => other != column && upper[other] > 0 && CanReplace(other, column))
                    ? 0
                    : 1;
            }
        }
    }

    private bool CanReplace(int kept, int dropped)
    {
        if (Array.Exists(layout.Costs, costs => Math.Max(costs[origins[kept]], 0) > costs[origins[dropped]]))
        {
            return false;
        }

        foreach (int row in (int[])[.. master.Columns.Indices(kept), .. master.Columns.Indices(dropped)])
        {
            foreach (
                (double sign, double limit) in (ReadOnlySpan<(double, double)>)
                    [(1, master.RowUpper[row]), (-1, -master.RowLower[row])]
            )
            {
                // Either the swap cannot raise the row, or the row is at most its limit whenever the kept variable is 1.
                (double after, double before, double most) = (0, 0, 0);
                ReadOnlySpan<int> columns = master.Rows.Indices(row);
                for (int i = 0; i < columns.Length && double.IsFinite(limit); i++)
                {
                    double coefficient = sign * master.Rows.Values(row)[i];
                    (after, before) = (
                        columns[i] == kept ? coefficient : after,
                        columns[i] == dropped ? coefficient : before
                    );
                    most +=
                        coefficient
                        * (
                            columns[i] == kept ? 1
                            : columns[i] == dropped ? 0
                            : (coefficient > 0 ? master.Upper : master.Lower)[columns[i]]
                        );
                }

                if (Math.Max(after, 0) > before && !(most <= limit))
                {
                    return false;
                }
            }
        }

        return true;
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
    /// A fraction of a qualification then buys only that fraction of the machine.
    /// </summary>
    /// <returns>Whether a new row implies the old one.</returns>
    private bool AddPerspectives(int row)
    {
        ReadOnlySpan<int> columns = master.Rows.Indices(row);
        double limit = master.RowUpper[row];
        if (
            !(limit > 0 && double.IsFinite(limit))
            || Array.Exists(columns.ToArray(), column => master.Lower[column] < 0)
        )
        {
            return false;
        }

        int before = rows.Lower.Count;
        for (int i = 0; i < columns.Length; i++)
        {
            int amount = columns[i];
            if (
                layout.Structure.Role[origins[amount]] == Role.Amount
                && LinkOf(amount) is (int on, double most)
                && master.Rows.Values(row)[i] * most > limit
            )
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
                (int other, double ratio) = (
                    first + second - amount,
                    -master.Rows.Values(row)[1 - own] / master.Rows.Values(row)[own]
                );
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
            if (
                !(upper[columns[i]] == 0 && master.Lower[columns[i]] == 0)
                && isWanted(columns[i], master.Rows.Values(row)[i])
            )
            {
                rows.Add(columns[i], master.Rows.Values(row)[i]);
            }
        }
    }
}
