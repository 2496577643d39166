namespace Trap.Engine;

/// <summary>Closes the account of a table, and warns of whatever was passed over but may change its meaning.</summary>
internal static class UnusedColumns
{
    private const int MostNamed = 10;

    private static readonly HashSet<string> Weighty = Words(
        "unit uom factor efficiency oee utilisation utilization availability scrap yield lot batch base per % of "
            + "setup time hours minutes seconds rate shifts days quantity qty due status state valid active deleted "
            + "deletion blocked flag operation op step sequence alternative version revision scenario currency cost"
    );
    private static readonly HashSet<string> Remarks = Words(
        "note notes comment comments remark remarks description desc text name"
    );
    private static readonly HashSet<string> Labels = Words(
        "no nr number id code order line pos position row index customer plant price"
    );

    /// <summary>A table may have a reason of its own to doubt a column.</summary>
    public static void Account(Table table, Func<int, bool>? isDoubtful = null)
    {
        int[] unused =
        [
            .. Enumerable
                .Range(0, table.Width)
                .Where(column => !table.Meanings.ContainsKey(column) && !table.IsConstant(column))
                .Except(table.Filters)
                .Where(column => table.Header(column).Length > 0 || table.Sample(column).Length > 0),
        ];
        WarnOfColumns(table, Array.FindAll(unused, column => MayMatter(table, column, isDoubtful)));
        WarnOfTitles(table);
        WarnOfZeros(table);

        var columns = table.Meanings.Select(entry => (Header: Shown(table, entry.Key), entry.Value)).ToList();
        table.Reading.Account.Tables.Add(
            new(
                table.Found.Name,
                table.Found.Label,
                [.. table.HeaderRow.Cells.Select(CellText.Show)],
                WithPeriodsAsOne(columns),
                [.. unused.Select(table.Label)],
                table.Notes
            )
        );
    }

    private static HashSet<string> Words(string words) => [.. words.Split(' ')];

    private static string Shown(Table table, int column) =>
        table.IsConstant(column) ? table.Rule(column)!.Value
        : table.Header(column).Length > 0 ? table.Header(column)
        : table.Label(column);

    private static List<(string, string)> WithPeriodsAsOne(List<(string Header, string Meaning)> columns) =>
        columns.FindAll(column => column.Meaning == "period") is [var first, .., var last] periods
            ? [.. columns.Except(periods), ($"{first.Header} … {last.Header}", $"{periods.Count} periods")]
            : columns;

    private static bool MayMatter(Table table, int column, Func<int, bool>? isDoubtful)
    {
        string[] words = Unit.Words(table.Header(column));
        object[] values = table.Sample(column);
        bool isSettled = table.Dismissed.Contains(column) || table.Rule(column)?.Gives(ColumnRule.Ignore) == true;
        bool isOneCurrency = values is [string only] && NumberColumns.IsCurrency(only.ToLowerInvariant());
        bool isRowNumber = column == 0 && words.Length == 0;
        if (isSettled || values.Length == 0 || isOneCurrency || isRowNumber)
        {
            return false;
        }

        var answers = new YesNo(values);
        bool isFlag = values.All(value => answers.Read(value) is not null);
        return table.IsMapped(column)
            || (Weighty.Overlaps(words) && !(words is [_, .., var last] && Remarks.Contains(last)))
            || (isFlag && !Labels.Overlaps(words) && !Remarks.Overlaps(words))
            || (table.HoldsNumbers(column) && !Labels.Overlaps(words) && !Remarks.Overlaps(words))
            || ((Weighty.Overlaps(words) || !Remarks.Overlaps(words)) && isDoubtful?.Invoke(column) == true);
    }

    private static void WarnOfColumns(Table table, int[] columns)
    {
        if (columns.Length == 0)
        {
            return;
        }

        string names = string.Join(", ", columns.Take(MostNamed).Select(table.Label));
        string subject = columns.Length == 1 ? $"the column {names} was" : $"the columns {names} were";
        table.Warn(
            table.HeaderRow,
            $"{subject} not used, but may change what the rows mean. "
                + "In a columns table, give each its meaning, or the meaning ignore."
        );
    }

    private static void WarnOfTitles(Table table)
    {
        static bool NamesUnit(string title) =>
            Unit.Words(title)
                .Any(word =>
                    word is "min" or "mins" or "minutes" or "sec" or "seconds" or "thousands" or "000" or "000s"
                );

        var titles =
            from row in table.Sheet.Rows.TakeWhile(row => row.Line < table.HeaderRow.Line)
            from title in row.Cells.OfType<string>()
            where NamesUnit(title) && table.Found.Rules.All.All(rule => rule.Unit.Length == 0)
            select (row, title);
        foreach ((SheetRow row, string title) in titles.Take(1))
        {
            table.Warn(
                row,
                $"the title {Problems.Quote(title)} names a unit, but no title is read. "
                    + "Give the unit in the header or in a columns table."
            );
        }
    }

    private static void WarnOfZeros(Table table)
    {
        HashSet<int> lines = [.. table.Sheet.DoubtfulZeros];
        if (lines.Count > 0 && table.Rows.Find(row => lines.Contains(row.Line)) is { Line: > 0 } first)
        {
            table.Warn(
                first,
                "a formula was read as 0, but the workbook was saved before it was calculated. "
                    + "Open it in a spreadsheet and save it, to be sure."
            );
        }
    }
}
