namespace Trap.Engine;

/// <summary>
/// The best guess at a columns table. It goes by the cells: costs beside each "no" tell the routings, and names that
/// two tables share tell jobs from machines. Where there is no sign, or it fits several, the meaning is left open.
/// </summary>
internal static class ColumnsGuess
{
    // The share of a column's names that another must hold too, for the two to be taken for the same thing.
    private const double LeastOverlap = 0.5;

    // Priorities and counts such as 1, 2 and 3 stand in many columns.
    private const int LeastSharedNumbers = 4;

    private static readonly Column[] OtherAmounts =
    [
        KnownColumns.Setup,
        KnownColumns.BaseQuantity,
        KnownColumns.LotSize,
        KnownColumns.Efficiency,
        KnownColumns.MachineCount,
        KnownColumns.Yield,
        KnownColumns.Scrap,
        new("priority", "cost", "price", "maximum", "minimum", "sequence"),
    ];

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
        GuessedTable[] all = [.. others, .. new[] { demand, capacity }.OfType<GuessedTable>()];
        routings ??= Only(others.Where(other => other.Free.Any(column => CostsBeside(other, column).Length == 2)))
            ?? Only(others.Where(other => JoinsTwo(other, all)));
        if (routings is null)
        {
            return null;
        }

        // Routings name the job before the machine.
        var linked = others
            .Where(other => other != routings && other.HasAmounts && Links(other, routings).Any())
            .GroupBy(other => Links(other, routings).First().Routed)
            .OrderBy(rivals => rivals.Key)
            .ToList();
        if (demand is null && linked is [var ofJobs, ..])
        {
            demand = Only(ofJobs.Where(other => other.IsWide || PeriodColumns(other).Length > 0));
            linked.RemoveAll(rivals => rivals == ofJobs && (demand is not null || linked.Count > 1));
        }

        capacity ??= Only(linked.TakeLast(1).SelectMany(rivals => rivals));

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

    private static GuessedTable? Only(IEnumerable<GuessedTable> tables) => tables.ToArray() is [var only] ? only : null;

    private static int[] Only(IEnumerable<int> columns) => columns.ToArray() is [var only] ? [only] : [];

    /// <summary>Whether a table pairs the names of two other tables, and gives a number.</summary>
    private static bool JoinsTwo(GuessedTable table, GuessedTable[] all)
    {
        var links = (
            from other in all
            where other != table
            from link in Links(other, table).Take(1)
            where !table.Table.HoldsNumbers(link.Routed) && !table.HoldsPeriods(link.Routed)
            select link.Routed
        ).Distinct();
        return table.HasAmounts && links.Count() >= 2;
    }

    /// <summary>The two columns of numbers that are filled in where another says no, and seldom elsewhere.</summary>
    private static int[] CostsBeside(GuessedTable routings, int qualified)
    {
        if (!routings.HoldsAnswers(qualified))
        {
            return [];
        }

        var answers = new YesNo(routings.Table.Rows.Select(row => row[qualified]));
        ILookup<bool, SheetRow> rows = routings.Table.Rows.ToLookup(row => answers.Read(row[qualified]) != false);
        bool IsCost(int column) =>
            rows[false].All(row => row[column] is not null)
            && rows[false].Any(row => Size(row[column]) > 0)
            && 2 * rows[true].Count(row => Size(row[column]) > 0) < rows[true].Count();

        // The worst is the higher.
        int[] costs = [.. routings.FreeNumbers.Where(column => column != qualified && IsCost(column))];
        return [.. costs.OrderBy(column => rows[false].Sum(row => Size(row[column])))];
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
        where
            areNumbers
                ? overlap >= LeastOverlap && shared >= LeastSharedNumbers
                : overlap >= LeastOverlap || isContained
        where !routings.HoldsAnswers(routed)
        orderby areNumbers, own, overlap descending
        select (own, routed);

    private static int GuessMachine(GuessedTable? capacity, GuessedTable routings)
    {
        (int Own, int Routed)[] links = capacity is null ? [] : [.. Links(capacity, routings)];
        int own = capacity?.Place(KnownColumns.Machine, () => links.Select(link => link.Own)) ?? Table.Absent;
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
            .FirstOrDefault(Table.Absent);

        // An operation stands before the machine, and differs within a part.
        int[] steps =
            lead == Table.Absent || Names(routings, KnownColumns.Job)
                ? []
                : Array.FindAll(before, column => column != lead && VariesWithin(routings.Table, column, lead));
        Column LeadIn(GuessedTable table) =>
            !Names(table, KnownColumns.Job) && (steps.Length > 0 || Names(table, KnownColumns.Part))
                ? KnownColumns.Part
                : KnownColumns.Job;

        lead = routings.Place(LeadIn(routings), () => [lead]);
        int step = routings.Place(KnownColumns.Operation, () => steps);
        demand?.Place(LeadIn(demand), () => links.Where(link => link.Routed == lead).Select(link => link.Own));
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
        int qualified = routings.Place(KnownColumns.Qualified, () =>
            Only(routings.Free.Where(column => CostsBeside(routings, column).Length > 0))
        );
        int[] costs = qualified == Table.Absent ? [] : CostsBeside(routings, qualified);
        routings.Place(KnownColumns.NominalCost, () => costs.Length == 2 ? costs.Intersect(routings.Free).Take(1) : []);
        routings.Place(KnownColumns.WorstCost, () =>
            costs.Length == 2 ? costs.Intersect(routings.Free).TakeLast(1) : []
        );

        // Of two times that each have their unit beside them, the first is the setup.
        bool HasTimeUnit(int column) =>
            routings.Table.Sample(column + 1) is [_, ..] units
            && units.All(unit => Unit.Of(CellText.Show(unit)).IsTime);
        int[] times = [.. routings.FreeNumbers.Where(HasTimeUnit)];
        int hours = routings.Place(KnownColumns.Hours, () =>
            times.Length is 1 or 2 ? [times[^1]] : Amount(routings, isTime: true)
        );
        routings.Place(KnownColumns.Setup, () => times.Length == 2 && times[1] == hours ? [times[0]] : []);
    }

    private static void GuessGrid(GuessedTable? grid, Column value, bool mayBeFlat)
    {
        if (grid is null || (grid.IsWide && grid.Table.Candidates(KnownColumns.Period).Length == 0))
        {
            return;
        }

        bool isFlat =
            mayBeFlat && grid.Table.Meanings.Keys.Any(name => grid.Values(name).Count == grid.Table.Rows.Count);
        grid.Place(KnownColumns.Period, () =>
            isFlat ? [] : Only(PeriodColumns(grid).Except(grid.Table.Candidates(value)))
        );
        grid.Place(value, () => Amount(grid, isTime: value == KnownColumns.Capacity));
    }

    /// <summary>The columns of dates, or else those that count up without a gap beside another of numbers.</summary>
    private static int[] PeriodColumns(GuessedTable grid)
    {
        bool CountsUp(int column)
        {
            double[] numbers = [.. grid.Table.Sample(column).Select(Size)];
            bool areDates = grid
                .Table.Sample(column)
                .All(cell =>
                    PeriodCalendar.Dated(PeriodLabel.Parse(CellText.Show(cell), DateOrder.DayFirst)) is not null
                );
            bool recurs = numbers.Length > 1 && numbers.Length < grid.Table.Rows.Count;
            return areDates || (recurs && numbers.Max() - numbers.Min() < numbers.Length);
        }

        ILookup<bool, int> periods = grid.Free.Where(grid.HoldsPeriods).ToLookup(grid.Table.HoldsNumbers);
        return periods[false].Any()
            ? [.. periods[false]]
            : [.. periods[true].Where(column => grid.FreeNumbers.Length > 1 && CountsUp(column))];
    }

    /// <summary>
    /// The only column of numbers with a fitting unit in its header, or else the only one that no header explains.
    /// </summary>
    private static int[] Amount(GuessedTable table, bool isTime)
    {
        bool HasUnit(int column) =>
            Unit.Of(table.Table.Header(column)) is var unit
            && (
                isTime ? unit is { Seconds: not null, NamesSetup: false } : unit is { NamesPieces: true, Seconds: null }
            );
        bool IsExplained(int column) =>
            OtherAmounts
                .Append(isTime ? KnownColumns.Quantity : KnownColumns.Hours)
                .Any(known => known.Fits(table.Table.Header(column)));
        int[] open = Array.FindAll(table.FreeNumbers, column => !IsExplained(column));
        return open.Any(HasUnit) ? Only(open.Where(HasUnit)) : Only(open);
    }

    private static double Size(object? cell) =>
        cell is not null && NumberText.Of(CellText.Show(cell)) is var number
            ? number.WithPoint ?? number.WithComma ?? 0
            : 0;
}
