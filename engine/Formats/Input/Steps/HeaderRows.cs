namespace Trap.Engine;

/// <summary>Joins a header of two rows: a year over its months, or a row of units under the names.</summary>
internal static class HeaderRows
{
    private static readonly HashSet<string> Fillers = [.. " unit units uom text yesno yn name no date".Split(' ')];

    public static void Join(Table table)
    {
        SheetRow[] above = [.. table.Sheet.Rows.TakeWhile(row => row.Line < table.HeaderRow.Line).TakeLast(1)];
        if (above is [var upper])
        {
            JoinYears(table, upper, table.HeaderRow);
        }

        if (table.Rows is [var lower, ..] && JoinYears(table, table.HeaderRow, lower))
        {
            table.Rows.RemoveAt(0);
        }

        if (table.Rows is [var units, _, ..] && JoinUnits(table, units))
        {
            table.Rows.RemoveAt(0);
            table.Notes.Add($"The units were taken from {table.Sheet.RowName(units.Line)}.");
        }
    }

    private static IEnumerable<int> OwnColumns(Table table) =>
        Enumerable.Range(0, table.Width).Where(column => !table.IsConstant(column));

    private static PeriodLabel? LabelOf(object? cell) => PeriodLabel.Parse(CellText.Show(cell), DateOrder.DayFirst);

    // A date is that of the printing, and a fiscal year may start in any month.
    private static int? YearIn(object? cell) =>
        PeriodCalendar.Dated(LabelOf(cell)) is { Kind: not PeriodKind.Date } label
        && !PeriodLabel.IsFiscal(CellText.Show(cell))
            ? label.Year
            : null;

    /// <summary>A merged cell has its value in its first column, so a year holds until the next.</summary>
    private static bool JoinYears(Table table, SheetRow upper, SheetRow lower)
    {
        Dictionary<int, int> years = [];
        (int Year, long Order)? latest = null;
        int? year = null;
        foreach (int column in OwnColumns(table))
        {
            if (LabelOf(lower[column]) is not { Year: null, Kind: not PeriodKind.Number } label)
            {
                continue;
            }

            year = upper[column] is null ? year : YearIn(upper[column]);

            // A title such as 2027 over November to February is not the year of them all.
            bool isSubtotal = years.Count > 0 && label.Kind != LabelOf(lower[years.Keys.First()])!.Value.Kind;
            if (year is null || (!isSubtotal && latest?.CompareTo((year.Value, label.Order)) >= 0))
            {
                return false;
            }

            (years[column], latest) = (year.Value, isSubtotal ? latest : (year.Value, label.Order));
        }

        // Under a header that names the period's column, a month is the first row's own.
        if (years.Count == 0 || OwnColumns(table).Any(column => NumberText.IsNumber(lower[column])))
        {
            return false;
        }

        foreach (int column in OwnColumns(table))
        {
            table.Rename(column, CellText.Show(lower[column] ?? upper[column]));
        }

        foreach ((int column, int stated) in years)
        {
            table.Years[column] = stated;
        }

        return true;
    }

    private static bool JoinUnits(Table table, SheetRow row)
    {
        // A cell that is merged over both rows repeats its header.
        string TextIn(int column) =>
            Equals(row[column], table.HeaderRow[column])
                ? ""
                : CellText.Show(row[column]).Trim('(', ')', '[', ']', ' ');
        bool IsFiller(int column) => Fillers.Contains(CellText.Key(TextIn(column))) && TextIn(column) != "%";

        int first = OwnColumns(table).FirstOrDefault(column => table.Header(column).Length > 0);
        int[] units = [.. OwnColumns(table).Where(column => column > first && IsUnit(TextIn(column)))];
        ILookup<bool, int> ofPeriods = units.ToLookup(column => Horizon.IsPeriod(table.Header(column)));
        string[] periodUnits = [.. ofPeriods[true].Select(TextIn).Distinct()];
        if (periodUnits.Length > 1 || !OwnColumns(table).Except(units).All(IsFiller))
        {
            return false;
        }

        table.UnitOfPeriods = periodUnits.FirstOrDefault("");
        foreach (int column in ofPeriods[false])
        {
            table.Rename(column, $"{table.Header(column)} ({TextIn(column)})");
        }

        return true;
    }

    private static bool IsUnit(string text) =>
        NumberColumns.IsCurrency(text.ToLowerInvariant())
        || (
            text is ['k' or 'K' or 'T' or 'M', .. var currency] && NumberColumns.IsCurrency(currency.ToLowerInvariant())
        )
        || (
            Unit.Of(text) is { HasUnknownWord: false } unit
            && unit != Unit.None
            && text.Any(letter => char.IsLetter(letter) || letter is '%' or '\'')
        );
}
