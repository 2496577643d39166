namespace Trap.Engine;

/// <summary>
/// A table whose columns are being guessed from what they hold, whatever language their headers are in.
/// </summary>
internal sealed class GuessedTable(Table table, bool isNameGuessed)
{
    private readonly HashSet<int> guessed = [];
    private readonly Dictionary<int, HashSet<string>> values = [];

    public Table Table => table;

    /// <summary>Whether it had to be guessed which table the sheet is, or which column a header is.</summary>
    public bool HasGuess => isNameGuessed || guessed.Count > 0;

    /// <summary>The free columns that hold anything, without those that are periods.</summary>
    public int[] Free =>
        [.. table.FreeColumns.Where(column => Values(column).Count > 0 && !Horizon.IsPeriod(table.Header(column)))];

    public int[] FreeNumbers => Array.FindAll(Free, table.HoldsNumbers);

    public bool IsWide => table.Headers.Any(Horizon.IsPeriod);

    public bool HasAmounts => IsWide || FreeNumbers.Length > 0;

    public bool HoldsPeriods(int column) => table.Sample(column).All(cell => Horizon.IsPeriod(CellText.Show(cell)));

    /// <summary>The different values of a column, as names are compared.</summary>
    public HashSet<string> Values(int column)
    {
        if (!values.TryGetValue(column, out HashSet<string>? found))
        {
            var cells = table.Rows.Select(row => row[column]).OfType<object>().Distinct();
            values[column] = found = [.. cells.Select(cell => CellText.Unpadded(CellText.Show(cell)))];
        }

        return found;
    }

    public bool HoldsAnswers(int column) =>
        table.Sample(column) is var cells
        && new YesNo(cells) is var answers
        && cells.All(cell => answers.Read(cell) is not null);

    /// <summary>The column that a header names, or else the first of the guesses, or absent.</summary>
    public int Place(Column column, Func<IEnumerable<int>> guesses)
    {
        int[] named = table.Candidates(column);
        int place = named.Length > 0 ? named[0] : guesses().FirstOrDefault(Table.Absent);
        if (named.Length != 1 && place != Table.Absent)
        {
            guessed.Add(place);
        }

        return table.Take(place, column.Name);
    }

    /// <summary>
    /// The rows for the columns table: one for the sheet if that was guessed, and one for each header.
    /// </summary>
    public IEnumerable<object?[]> Rows(string name)
    {
        // Next month's export has another date in its name.
        string given = table.Found.SheetName;
        string stem = given.TrimEnd("0123456789-_. ".ToCharArray());
        string sheet = stem.Length > 0 && given.Length - stem.Length > 4 ? $"{stem}*" : given;
        if (isNameGuessed)
        {
            yield return [sheet, null, name, null, ColumnsTable.Guess];
        }

        foreach (int column in table.Meanings.Keys.Concat(Free).Where(column => !table.IsMapped(column)).Order())
        {
            string header = table.Header(column);
            bool tellsColumn = header.Length > 0 && table.Headers.Count(other => other == header) == 1;
            yield return
            [
                name,
                tellsColumn ? header : $"column {column + 1}",
                table.Meanings.GetValueOrDefault(column),
                null,
                guessed.Contains(column) ? ColumnsTable.Guess
                : tellsColumn ? null
                : header,
            ];
        }
    }
}
