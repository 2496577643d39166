namespace Trap.Engine;

/// <summary>
/// Rows that tell the solver what a number of machines can do. Work of D pieces on c like machines puts at least ⌈D/c⌉
/// on one of them, which sets a least excess for each c. Without these rows, many slivers of a qualification would pass
/// for a whole one. They follow from the master's own rows wherever the switches are whole, as they are in every plan.
/// </summary>
/// <param name="layout">The whole model's.</param>
/// <param name="master">The sub-matrix.</param>
/// <param name="origins">The whole model's number for each of its variables.</param>
/// <param name="switchOf">The switch without which an amount is 0, or -1.</param>
internal sealed class CountCuts(Layout layout, LinearModel master, int[] origins, Func<int, int> switchOf)
{
    // Machines up to this many times as fast as the median count as alike. A faster one lifts the rows when it is in
    // use.
    private const double Alike = 1.5;

    // Counts and lots are rounded up by this much, which can only weaken a cut.
    private const double Margin = 1e-6;

    /// <summary>Adds the rows for one that asks for a subblock's work, and nothing for any other.</summary>
    public void AddFor(int row, RowBuffer rows)
    {
        if (!AsksForWork(row))
        {
            return;
        }

        int[] amounts = master.Rows.Indices(row).ToArray();
        int[] switches = Array.ConvertAll(amounts, amount => switchOf(amount));
        if (switches.Contains(-1) || switches.Distinct().Count() < switches.Length)
        {
            return;
        }

        int mostByCount = Math.Min(switches.Length, MostByCount(switches));
        int mostByLot = MostByLot(amounts, switches, master.RowUpper[row]);
        if (mostByLot < mostByCount)
        {
            Add(rows, switches.Select(on => (on, 1.0)), double.NegativeInfinity, mostByLot);
        }

        AddLeastMeasure(rows, amounts, switches, master.RowLower[row], Math.Min(mostByCount, mostByLot));
    }

    private bool AsksForWork(int row)
    {
        bool IsAmount(int column) => layout.Structure.Role[origins[column]] == Role.Amount && master.Lower[column] == 0;

        bool isPlainSum = master.Rows.Indices(row).Length > 1 && !master.Rows.Values(row).ContainsAnyExcept(1.0);
        return master.RowLower[row] > 0 && isPlainSum && Array.TrueForAll(master.Rows.Indices(row).ToArray(), IsAmount);
    }

    /// <summary>The lines under the least measure that each number of like machines needs for the work.</summary>
    private void AddLeastMeasure(RowBuffer rows, int[] amounts, int[] switches, double work, int mostInUse)
    {
        Room?[] rooms = Array.ConvertAll(amounts, amount => RoomOf(amount, work));
        Room[] known = [.. rooms.OfType<Room>().OrderBy(room => room.PerUnit)];
        if (known.Length == 0)
        {
            return;
        }

        Room median = known[known.Length / 2];
        bool IsAlike(Room? room) => room?.Measure == median.Measure && room.PerUnit <= Alike * median.PerUnit;

        bool isWhole = Array.TrueForAll(amounts, amount => master.IsInteger[amount]);
        double Least(int count)
        {
            double pieces = isWhole ? Rounding.Ceiling(work / count) : work / count;
            return Math.Max(0, known.Where(IsAlike).Min(room => (pieces - room.Free) / room.PerUnit));
        }

        foreach ((double atZero, double slope) in LowerHull([.. Enumerable.Range(1, mostInUse).Select(Least)]))
        {
            IEnumerable<(int, double)> terms = switches.Select((on, i) => (on, IsAlike(rooms[i]) ? slope : atZero));
            Add(rows, terms.Append((median.Measure, 1)), atZero, double.PositiveInfinity);
        }
    }

    /// <summary>
    /// Falling lines that lie under values for the counts 1, 2, …, and touch them. The last is level.
    /// </summary>
    private static IEnumerable<(double AtZero, double Slope)> LowerHull(double[] least)
    {
        for (int from = 0; from < least.Length && least[from] > Criterion.Tolerance; )
        {
            (int to, double slope) = (least.Length, 0);
            for (int next = from + 1; next < least.Length; next++)
            {
                double own = (least[from] - least[next]) / (next - from);
                (to, slope) = own > slope ? (next, own) : (to, slope);
            }

            yield return (least[from] + (slope * (from + 1)), slope);
            from = to;
        }
    }

    private static void Add(
        RowBuffer rows,
        IEnumerable<(int Column, double Coefficient)> terms,
        double lower,
        double upper
    )
    {
        foreach ((int column, double coefficient) in terms.Where(term => term.Coefficient != 0).Order())
        {
            rows.Add(column, coefficient);
        }

        rows.EndRow(lower, upper);
    }

    /// <summary>The most switches that a row like (2c) lets be on.</summary>
    private int MostByCount(int[] switches)
    {
        int most = int.MaxValue;
        foreach (int row in master.Columns.Indices(switches[0]))
        {
            ReadOnlySpan<int> members = master.Rows.Indices(row);
            bool holdsJustThem = members.Length == switches.Length && !members.ContainsAnyExcept(switches);
            if (holdsJustThem && !master.Rows.Values(row).ContainsAnyExcept(1.0))
            {
                most = (int)Math.Clamp(master.RowUpper[row] + Margin, 0, most);
            }
        }

        return most;
    }

    /// <summary>The most switches whose least lots the work can fill.</summary>
    private int MostByLot(int[] amounts, int[] switches, double work)
    {
        double sum = 0;
        return amounts.Zip(switches, LotOf).Order().Count(lot => (sum += lot) <= work + Margin);
    }

    /// <summary>The L of a row x ≥ L·s, or 0.</summary>
    private double LotOf(int amount, int on)
    {
        double lot = 0;
        foreach (int row in master.Columns.Indices(amount))
        {
            if (master.Rows.Indices(row) is [int first, int second] && (first == on || second == on))
            {
                double ofAmount = master.Rows.Values(row)[first == on ? 1 : 0];
                double ofSwitch = master.Rows.Values(row)[first == on ? 0 : 1];
                bool holdsAmountUp = (ofAmount > 0 ? master.RowLower[row] : master.RowUpper[row]) == 0;
                lot = holdsAmountUp ? Math.Max(lot, -ofSwitch / ofAmount) : lot;
            }
        }

        return lot;
    }

    /// <summary>What a row like (2d) admits of an amount, where that is less than all the work.</summary>
    private Room? RoomOf(int amount, double work)
    {
        ReadOnlySpan<int> rows = master.Columns.Indices(amount);
        for (int i = 0; i < rows.Length; i++)
        {
            double hours = master.Columns.Values(amount)[i];
            bool isTooSmall = hours > 0 && master.RowUpper[rows[i]] < hours * work;
            if (isTooSmall && OnlySlack(rows[i]) is (int measure, double slack))
            {
                return new Room(measure, master.RowUpper[rows[i]] / hours, slack / hours);
            }
        }

        return null;
    }

    /// <summary>The one variable that can lower a row, where that is a continuous measure like n.</summary>
    private (int Measure, double Slack)? OnlySlack(int row)
    {
        ReadOnlySpan<int> columns = master.Rows.Indices(row);
        (int, double)? found = null;
        for (int i = 0; i < columns.Length; i++)
        {
            bool lowers = master.Rows.Values(row)[i] < 0;
            bool isMeasure = !master.IsInteger[columns[i]] && layout.Structure.Block[origins[columns[i]]] < 0;
            if (master.Lower[columns[i]] < 0 || (lowers && (found is not null || !isMeasure)))
            {
                return null;
            }

            found = lowers ? (columns[i], -master.Rows.Values(row)[i]) : found;
        }

        return found;
    }

    /// <summary>An amount is at most <paramref name="Free"/> plus <paramref name="PerUnit"/> times a measure.</summary>
    private sealed record Room(int Measure, double Free, double PerUnit);
}
