namespace Trap.Engine;

/// <summary>
/// The periods of a table of one number for each name and period, as demand and capacity are. It is long, with a row
/// for each number, wide, with a column for each period, or flat, with one number for all periods.
/// </summary>
internal sealed class PeriodGrid
{
    private readonly Table table;
    private readonly int period;
    private readonly int year;
    private readonly Dictionary<(object?, object?), string> texts = [];

    /// <summary>Finds the layout among the columns that are still free.</summary>
    public PeriodGrid(Table table, Column value, bool mayBeFlat)
    {
        this.table = table;
        int[] periodColumns = [.. table.FreeColumns.Where(column => Horizon.IsPeriod(table.Header(column)))];
        bool namesPeriod = table
            .Candidates(KnownColumns.Period)
            .Any(column => table.IsMapped(column) || KnownColumns.Period.IsNamedBy(table.Header(column)));
        IsWide = periodColumns.Length > 0 && !namesPeriod;
        if (IsWide)
        {
            (period, year, Value) = (Table.Absent, Table.Absent, Table.Absent);
            ValueColumns = WithoutSubtotals(periodColumns);
            Array.ForEach(ValueColumns, column => table.Take(column, "period"));
            return;
        }

        (period, year, Value) = (table.Find(KnownColumns.Period), table.Find(KnownColumns.Year), table.Find(value));

        // A year by itself is the period.
        (period, year) = period == Table.Absent ? (year, Table.Absent) : (period, year);
        ValueColumns = [Value];
        IsFlat = period == Table.Absent && mayBeFlat;
        Missing =
        [
            .. period == Table.Absent && !IsFlat ? [KnownColumns.Period] : Array.Empty<Column>(),
            .. Value == Table.Absent ? [value] : Array.Empty<Column>(),
        ];
    }

    /// <summary>The columns that the layout needs and the table lacks.</summary>
    public Column[] Missing { get; } = [];

    public bool IsWide { get; }

    public bool IsFlat { get; }

    /// <summary>The one column of numbers, which a wide table lacks.</summary>
    public int Value { get; }

    public int[] ValueColumns { get; }

    /// <summary>The column that names each row's period, which only a long table has.</summary>
    public int PeriodColumn => period;

    /// <summary>Whether its periods are months, quarters or weeks with no year.</summary>
    public bool LacksYears =>
        PeriodTexts(table.Rows.Take(1)) is [var first, ..]
        && PeriodLabel.Parse(first, DateOrder.DayFirst) is { Year: null, Kind: not PeriodKind.Number };

    /// <summary>"quarter", "month" or "week" where the header or the columns table says what the periods are.</summary>
    public string? Cycle =>
        Unit.Of(table.Rule(period) is { Unit: not "" } rule ? rule.Unit : table.Header(period)).Span
            is { } span
                and ("quarter" or "month" or "week")
            ? span
            : null;

    /// <summary>Each spelling of a period in these rows, in the order of appearance.</summary>
    public string[] PeriodTexts(IEnumerable<SheetRow> rows) =>
        [.. (IsWide ? ValueColumns.Select(HeaderText) : rows.Select(row => PeriodText(row, 0))).Distinct()];

    /// <summary>The period of the number in that row and column, as written.</summary>
    public string PeriodText(SheetRow row, int column) =>
        IsWide ? HeaderText(column)
        : texts.TryGetValue((row[period], row[year]), out string? text) ? text
        : texts[(row[period], row[year])] = CellsText(row);

    /// <summary>Whether the row has a word such as "Total" in the place of its period.</summary>
    public bool SumsPeriods(SheetRow row) => Subtotals.IsLabel(row[period]) || Subtotals.IsLabel(row[year]);

    /// <summary>The periods that these rows name, in time order.</summary>
    public Horizon HorizonOf(List<SheetRow> rows)
    {
        string[] texts = PeriodTexts(rows);
        var horizon = Horizon.Of(texts, table.Sheet.Place, table.Reading.Options.DateOrder, Cycle is not null, IsWide);
        RequireYearsInOrder(rows, horizon);
        int[] places = [.. texts.Select(text => horizon.Find(text)?.Index ?? 0)];
        if (horizon.IsRenumbered)
        {
            table.Warn(
                table.HeaderRow,
                $"the periods {horizon.Range} were taken to run over a new year, and are numbered 1 to "
                    + $"{horizon.Periods.Count} from here on. To keep their names, write them with their years."
            );
        }
        else if (IsWide && horizon.Periods[0].Year is null && !places.SequenceEqual(places.Order()))
        {
            table.Warn(
                table.HeaderRow,
                $"the periods were put in the order of their numbers, {horizon.Range}, which is not that of the "
                    + "columns. If they run over a new year, write them with their years."
            );
        }

        return horizon;
    }

    /// <summary>A column of a wide table that is passed over must not be a period that is misspelt.</summary>
    public void CheckOtherColumns()
    {
        foreach (
            int column in table.FreeColumns.Where(column => IsWide && table.Sample(column).Any(NumberText.IsNumber))
        )
        {
            string header = table.Header(column);
            table.Dismissed.Add(column);
            if (header.Split(' ').Any(CellText.IsTotal))
            {
                continue;
            }

            if (header.Any(char.IsDigit))
            {
                table.Report(
                    table.HeaderRow,
                    $"the column {table.Label(column)} is not a period. {PeriodLabel.Examples}"
                );
            }
            else
            {
                string name = header.Length == 0 ? "which has no header" : Problems.Quote(header);
                table.Warn(
                    table.HeaderRow,
                    $"column {column + 1}, {name}, holds numbers but is not a period, so it was left out."
                );
            }
        }
    }

    private string HeaderText(int column) =>
        table.Years.TryGetValue(column, out int above) ? $"{table.Header(column)} {above}" : table.Header(column);

    private string CellsText(SheetRow row)
    {
        string text = CellText.Show(row[period]);
        if (row[year] is null || PeriodLabel.Parse(text, DateOrder.DayFirst) is not { Year: null } label)
        {
            return text;
        }

        // The year stands in a column of its own.
        return label.Kind != PeriodKind.Number ? $"{text} {CellText.Show(row[year])}"
            : Cycle is { } cycle ? $"{CellText.Show(row[year])}-{char.ToUpperInvariant(cycle[0])}{label.Order}"
            : text;
    }

    /// <summary>Leaves out a quarter or a year that stands beside all of its own months or quarters.</summary>
    private int[] WithoutSubtotals(int[] columns)
    {
        var dated = (
            from column in columns
            let label = PeriodCalendar.Dated(PeriodLabel.Parse(HeaderText(column), DateOrder.DayFirst))
            where label is not null
            select (Column: column, Label: label.Value, Length: PeriodLength.Of(label.Value) ?? PeriodLength.Month)
        ).ToArray();
        HashSet<string?> covered =
        [
            .. from longer in dated.Select(entry => entry.Length).Distinct()
            from entry in dated
            where entry.Length.Months > 0 && entry.Length.Months < longer.Months
            group entry.Length.Months by (Name: longer.Holding(entry.Label, entry.Length), longer.Months) into parts
            where parts.Key.Name is not null && parts.Sum() >= parts.Key.Months
            select parts.Key.Name,
        ];
        int[] sums = [.. dated.Where(e => covered.Contains(e.Length.Holding(e.Label, e.Length))).Select(e => e.Column)];
        foreach (int column in sums)
        {
            table.Take(column, "a subtotal");
            table.WarnOnce(
                "subtotal",
                table.HeaderRow,
                $"the column {table.Label(column)} was left out as a subtotal of shorter periods, as were any like it."
            );
        }

        return [.. columns.Except(sums)];
    }

    /// <summary>Refuses plain period numbers that start again in a later year.</summary>
    private void RequireYearsInOrder(IEnumerable<SheetRow> rows, Horizon horizon)
    {
        var dated = rows.Where(row => row[year] is not null)
            .Select(row => (Year: CellText.Show(row[year]), Period: horizon.Find(PeriodText(row, 0))))
            .Where(entry => entry.Period is { Year: null })
            .Distinct()
            .OrderBy(entry => entry.Year, StringComparer.Ordinal)
            .ThenBy(entry => entry.Period!.Index)
            .ToArray();
        if (dated.Zip(dated.Skip(1)).Any(pair => pair.First.Period!.Index >= pair.Second.Period!.Index))
        {
            throw table.Refusal(
                "the period numbers start again in a later year. "
                    + "Name their column quarter, month or week, or number them on."
            );
        }
    }
}
