namespace Trap.Engine;

/// <summary>
/// The best guess at a columns table. It goes by the cells: yes and no tell the routings, and names that two tables
/// share tell jobs from machines.
/// </summary>
internal static class ColumnsGuess
{
    // The share of a column's names that another must hold too, for the two to be taken for the same thing.
    private const double LeastOverlap = 0.5;

    /// <summary>The table, or null where there is nothing to guess or nothing to go by.</summary>
    public static OutputTable? Of(TableSource source, Reading quiet)
    {
        GuessedTable? Named(string name) =>
            source.FindAll(name, TableNames.ColumnsOf(name)) is [var found, ..]
                ? new(new Table(found, TableNames.ColumnsOf(name), quiet), isNameGuessed: false)
                : null;

        var (routings, demand, capacity) = (
            Named(TableNames.Routings),
            Named(TableNames.Demand),
            Named(TableNames.Capacity)
        );
        List<GuessedTable> others = routings is null || demand is null || capacity is null ? Others(source, quiet) : [];
        routings ??= others.Where(other => other.Free.Any(other.HoldsAnswers)).MaxBy(other => other.Table.Width);
        if (routings is null)
        {
            return null;
        }

        // Routings name the job before the machine.
        others =
        [
            .. others
                .Where(other => other != routings && Links(other, routings).Any())
                .OrderBy(other => Links(other, routings).First().Routed),
        ];
        demand ??= others.FirstOrDefault();
        capacity ??= others.LastOrDefault(other => other != demand);

        int machine = GuessMachine(capacity, routings);
        if (machine != Table.Absent)
        {
            GuessJobs(demand, routings, machine);
            GuessRoutes(routings);
        }

        GuessGrid(capacity, KnownColumns.Capacity, mayBeFlat: true);
        GuessGrid(demand, KnownColumns.Quantity, mayBeFlat: false);
        object?[][] rows =
        [
            .. new[] { routings, demand, capacity }
                .Zip(TableNames.Required)
                .Where(pair => pair.First is { HasGuess: true })
                .SelectMany(pair => pair.First!.Rows(pair.Second)),
        ];
        return rows.Length == 0
            ? null
            : new(ColumnsTable.Name, [.. ColumnsTable.Columns.Select(column => column.Name)], rows);
    }

    private static List<GuessedTable> Others(TableSource source, Reading quiet) =>
        [
            .. from entry in source.Unclaimed
            from sheet in entry.Peek(source.KindsIn(entry).Count, quiet.Options).Take(1)
            let found = new FoundSheet("", entry.Label, sheet.Read(), HeaderRules.None) { SheetName = entry.Name }
            select new GuessedTable(new Table(found, [], quiet), isNameGuessed: true),
        ];

    /// <summary>
    /// The pairs of columns that hold the same names. Those of words come first, since numbers meet by chance.
    /// </summary>
    private static IEnumerable<(int Own, int Routed)> Links(GuessedTable other, GuessedTable routings) =>
        from own in other.Free
        from routed in routings.Free
        let shared = other.Values(own).Count(routings.Values(routed).Contains)
        let overlap = (double)shared / Math.Max(other.Values(own).Count, routings.Values(routed).Count)
        let isContained = shared == Math.Min(other.Values(own).Count, routings.Values(routed).Count)
        let areNumbers = other.Table.HoldsNumbers(own)
        where (overlap >= LeastOverlap || (isContained && !areNumbers)) && !routings.HoldsAnswers(routed)
        orderby areNumbers, own, overlap descending
        select (own, routed);

    private static int GuessMachine(GuessedTable? capacity, GuessedTable routings)
    {
        (int Own, int Routed)[] links = capacity is null ? [] : [.. Links(capacity, routings)];
        int own = capacity?.Place(KnownColumns.Machine, () => links.Select(link => link.Own).Concat(capacity.Free))
            ?? Table.Absent;
        return routings.Place(KnownColumns.Machine, () =>
            links.Where(link => link.Own == own).Select(link => link.Routed)
        );
    }

    private static void GuessJobs(GuessedTable? demand, GuessedTable routings, int machine)
    {
        (int Own, int Routed)[] links = demand is null ? [] : [.. Links(demand, routings)];
        bool Names(GuessedTable? table, Column column) => table?.Table.Candidates(column).Length > 0;
        int[] before = [.. routings.Free.Where(column => column < machine)];
        int lead = routings
            .Table.Candidates(KnownColumns.Part)
            .Concat(links.Select(link => link.Routed))
            .Concat(before)
            .FirstOrDefault(Table.Absent);

        // An operation stands before the machine, and differs within a part.
        int[] steps = Names(routings, KnownColumns.Job)
            ? []
            : Array.FindAll(before, column => column != lead && VariesWithin(routings.Table, column, lead));
        Column LeadIn(GuessedTable table) =>
            !Names(table, KnownColumns.Job) && (steps.Length > 0 || Names(table, KnownColumns.Part))
                ? KnownColumns.Part
                : KnownColumns.Job;

        lead = routings.Place(LeadIn(routings), () => [lead]);
        int step = routings.Place(KnownColumns.Operation, () => steps);
        demand?.Place(LeadIn(demand), () =>
            links.Where(link => link.Routed == lead).Select(link => link.Own).Concat(demand.Free)
        );
        demand?.Place(KnownColumns.Operation, () =>
            step == Table.Absent
                ? []
                : demand.Free.Where(own => demand.Table.Header(own) == routings.Table.Header(step))
        );
    }

    private static bool VariesWithin(Table table, int column, int lead) =>
        table.Rows.GroupBy(row => row[lead], row => row[column]).Any(cells => cells.Distinct().Skip(1).Any());

    private static void GuessRoutes(GuessedTable routings)
    {
        Table table = routings.Table;
        int qualified = routings.Place(KnownColumns.Qualified, () =>
            routings
                .Free.Where(routings.HoldsAnswers)
                .OrderByDescending(column => routings.Values(column).Count)
                .ThenBy(table.HoldsNumbers)
        );
        var answers = new YesNo(table.Rows.Select(row => row[qualified]));
        SheetRow[] unqualified = [.. table.Rows.Where(row => answers.Read(row[qualified]) == false)];

        // Costs are filled where a route is not qualified, and often only there. The worst is the higher.
        int[] costs =
        [
            .. routings
                .FreeNumbers.Where(column => unqualified.Length > 0 && unqualified.All(row => row[column] is not null))
                .OrderBy(column => table.Rows.Count(row => row[column] is not null))
                .ThenByDescending(column => column)
                .Take(2)
                .OrderBy(column => unqualified.Sum(row => Size(row[column]))),
        ];
        routings.Place(KnownColumns.NominalCost, () => costs.Length == 2 ? costs.Intersect(routings.Free).Take(1) : []);
        routings.Place(KnownColumns.WorstCost, () =>
            costs.Length == 2 ? costs.Intersect(routings.Free).TakeLast(1) : []
        );
        int hours = routings.Place(KnownColumns.Hours, () => Amounts(routings));

        // Of two times that each have their unit beside them, the first is the setup.
        bool HasTimeUnit(int column) =>
            table.Sample(column + 1) is [_, ..] units && units.All(unit => Unit.Of(CellText.Show(unit)).IsTime);
        routings.Place(KnownColumns.Setup, () =>
            routings.FreeNumbers.Where(column => column < hours && HasTimeUnit(column))
        );
    }

    private static void GuessGrid(GuessedTable? grid, Column value, bool mayBeFlat)
    {
        if (grid is null || (grid.IsWide && grid.Table.Candidates(KnownColumns.Period).Length == 0))
        {
            return;
        }

        int[] named = grid.Table.Candidates(value);
        int[] periods =
        [
            .. grid
                .Free.Except(named)
                .Where(column => grid.Table.Sample(column).All(cell => Horizon.IsPeriod(CellText.Show(cell))))
                .OrderBy(grid.Table.HoldsNumbers),
        ];
        bool isFlat =
            mayBeFlat && grid.Table.Meanings.Keys.Any(name => grid.Values(name).Count == grid.Table.Rows.Count);

        // The only column of numbers is the amount, however much like periods they look.
        grid.Place(KnownColumns.Period, () =>
            isFlat ? [] : periods.Where(column => grid.FreeNumbers.Any(other => other != column))
        );
        grid.Place(value, () => Amounts(grid));
    }

    /// <summary>
    /// The likeliest columns for a time or a quantity: with a unit in the header, and with many values.
    /// </summary>
    private static IEnumerable<int> Amounts(GuessedTable table) =>
        table
            .FreeNumbers.OrderByDescending(column =>
                Unit.Of(table.Table.Header(column)) is { Seconds: not null } or { NamesPieces: true }
            )
            .ThenByDescending(column => table.Values(column).Count)
            .ThenByDescending(column => column);

    private static double Size(object? cell) =>
        NumberText.Of(CellText.Show(cell)) is var number ? number.WithPoint ?? number.WithComma ?? 0 : 0;
}
