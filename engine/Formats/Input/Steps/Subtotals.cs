namespace Trap.Engine;

/// <summary>Leaves out the rows of totals, such as "Grand Total" and the "Axle Total" under a part's rows.</summary>
internal static class Subtotals
{
    /// <summary>Whether a cell has a word such as "Total" at its start or its end.</summary>
    public static bool IsLabel(object? cell) => cell is string text && SubjectOf(text) is not null;

    /// <param name="table">The table.</param>
    /// <param name="keys">The columns that say what a row is for. Any may be absent.</param>
    /// <param name="isEntry">Tells a row for a job or a machine with a name such as "Total".</param>
    public static void Remove(Table table, int[] keys, Func<SheetRow, bool> isEntry)
    {
        keys = Array.FindAll(keys, key => key != Table.Absent && !table.IsConstant(key));
        Dictionary<string, string?> subjects = [];
        Dictionary<int, HashSet<string>> values = [];
        string? Subject(object? cell) =>
            cell is not string text ? null
            : subjects.TryGetValue(text, out string? known) ? known
            : subjects[text] = SubjectOf(text);

        bool Holds(int column, string name)
        {
            if (!values.TryGetValue(column, out HashSet<string>? names))
            {
                IEnumerable<object?> cells = table.Rows.Select(row => row[column]).Distinct();
                values[column] = names = [.. cells.Select(cell => CellText.Unpadded(CellText.Show(cell)))];
            }

            return names.Contains(CellText.Unpadded(name));
        }

        // "Total seal" may be a part, unless the column has a "seal" too or the row is left incomplete.
        bool Sums(SheetRow row, int column) =>
            Subject(row[column]) is { } subject
            && (subject.Length == 0 || keys.Any(key => key > column && row[key] is null) || Holds(column, subject));

        bool IsTotal(SheetRow row)
        {
            int first = Array.FindIndex(row.Cells, cell => cell is not null);
            bool leads = keys.All(key => row[key] is null) ? Sums(row, first) : CellText.IsTotal(row[first]);
            return (leads || keys.Any(key => Sums(row, key))) && !isEntry(row);
        }

        HashSet<int> lines = [.. table.Rows.Where(IsTotal).Select(row => row.Line)];
        if (table.Rows.RemoveAll(row => lines.Contains(row.Line)) is > 0 and var count)
        {
            table.Notes.Add($"{Phrases.Count(count, "row")} of totals {(count == 1 ? "was" : "were")} left out.");
        }
    }

    /// <summary>What a label is the total of: "Axle" for "Axle Total", and empty for "Total". Else null.</summary>
    private static string? SubjectOf(string text) =>
        CellText.IsTotal(text) ? ""
        : text.LastIndexOf(' ') is > 0 and var end && CellText.IsTotal(text[end..]) ? text[..end].TrimEnd(' ', '-', ':')
        : text.IndexOf(' ') is > 0 and var start && CellText.IsTotal(text[..start]) ? text[start..].Trim(' ', '-', ':')
        : null;
}
