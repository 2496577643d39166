namespace Trap.Engine;

/// <summary>
/// A table of one number for each name and period, as demand and capacity are.
/// It is long, with a row for each number, or wide, with a column for each period.
/// </summary>
internal sealed class PeriodGrid
{
    private static readonly Column PeriodColumn = new("period", "quarter", "month", "week", "date", "time period");
    private static readonly Column YearColumn = new("year");

    private readonly int period;
    private readonly int year;

    /// <summary>Finds the layout. <paramref name="optional"/> is a further column that is no period.</summary>
    public PeriodGrid(Sheet sheet, Column name, Column value, Column? optional, Reading reading)
    {
        Table = new Table(sheet, Columns(name, value), reading);
        (period, year) = (Table.Find(PeriodColumn), Table.Find(YearColumn));
        IsWide = period == Table.Absent && Table.Headers.Any(Horizon.IsPeriod);
        if (IsWide)
        {
            NameColumn = Table.Require(name)[0];
            ValueColumns = FindPeriodColumns([NameColumn, optional is null ? Table.Absent : Table.Find(optional)]);
        }
        else
        {
            int[] places = Table.Require(name, PeriodColumn, value);
            (NameColumn, ValueColumns) = (places[0], [places[2]]);
        }
    }

    public Table Table { get; }

    public bool IsWide { get; }

    /// <summary>Q, M or W where the periods' column is headed quarter, month or week.</summary>
    public char? CycleLetter =>
        CellText.Key(Table.Header(period)) switch
        {
            "quarter" => 'Q',
            "month" => 'M',
            "week" => 'W',
            _ => null,
        };

    public int NameColumn { get; }

    public int[] ValueColumns { get; }

    public static Column[] Columns(Column name, Column value) => [name, PeriodColumn, value];

    /// <summary>Each spelling of a period in these rows, in the order of appearance.</summary>
    public string[] PeriodTexts(IEnumerable<SheetRow> rows) =>
        [.. (IsWide ? ValueColumns.Select(Table.Header) : rows.Select(row => PeriodText(row, 0))).Distinct()];

    /// <summary>The period of the number in that row and column, as written.</summary>
    public string PeriodText(SheetRow row, int column)
    {
        string text = IsWide ? Table.Header(column) : CellText.Show(row[period]);
        if (IsWide || row[year] is null || PeriodLabel.Parse(text, DateOrder.DayFirst) is not { Year: null } label)
        {
            return text;
        }

        // The year stands in a column of its own.
        return label.Kind != PeriodKind.Number ? $"{text} {CellText.Show(row[year])}"
            : CycleLetter is { } letter ? $"{CellText.Show(row[year])}-{letter}{label.Order}"
            : text;
    }

    /// <summary>Refuses plain period numbers that start again in a later year.</summary>
    public void RequireYearsInOrder(IEnumerable<SheetRow> rows, Horizon horizon)
    {
        var dated = rows.Where(row => !IsWide && row[year] is not null)
            .Select(row => (Year: CellText.Show(row[year]), Period: horizon.Find(PeriodText(row, 0))))
            .Where(entry => entry.Period is { Year: null })
            .Distinct()
            .OrderBy(entry => entry.Year, StringComparer.Ordinal)
            .ThenBy(entry => entry.Period!.Index)
            .ToArray();
        if (dated.Zip(dated.Skip(1)).Any(pair => pair.First.Period!.Index >= pair.Second.Period!.Index))
        {
            throw Table.Refusal(
                "the period numbers start again in a later year. Name their column quarter, month or week, or number them on."
            );
        }
    }

    /// <summary>A column that is passed over must not be a period that is misspelt.</summary>
    private int[] FindPeriodColumns(int[] taken)
    {
        List<int> found = [];
        int width = Table.Rows.Select(row => row.Cells.Length).Append(Table.Headers.Count).Max();
        InputLimits.Require((long)width * Table.Rows.Count, InputLimits.Cells, Table.Sheet.Place, "cells");
        foreach (int column in Enumerable.Range(0, width).Except(taken))
        {
            string header = Table.Header(column);
            if (Horizon.IsPeriod(header))
            {
                found.Add(column);
            }
            else if (!header.Split(' ').Any(CellText.IsTotal) && Table.Rows.Exists(row => IsNumber(row[column])))
            {
                if (header.Any(char.IsDigit))
                {
                    Table.Report(
                        Table.HeaderRow,
                        $"the column {Problems.Quote(header)} is not a period. {PeriodLabel.Examples}"
                    );
                }
                else
                {
                    Table.Warn(
                        Table.HeaderRow,
                        $"column {column + 1}, {(header.Length == 0 ? "which has no header" : Problems.Quote(header))}, holds numbers but is not a period, so it was left out."
                    );
                }
            }
        }

        return [.. found];
    }

    private static bool IsNumber(object? cell) =>
        cell is double || (cell is string text && NumberText.Of(text) is not { WithPoint: null, WithComma: null });
}
