namespace Trap.Engine;

/// <summary>
/// A sheet with its header found: titles above it, notes, and repeats of the header are left out.
/// The constants of the columns table stand after its own columns. It remembers what each column was taken for.
/// </summary>
internal sealed class Table
{
    /// <summary>The place of a column that the table lacks. All its cells are empty.</summary>
    public const int Absent = -1;

    // Enough different values to tell what kind of column it is.
    private const int SampleSize = 200;

    private readonly string[] headers;
    private readonly ColumnRule?[] rules;
    private readonly int ownWidth;
    private readonly SortedDictionary<int, string> meanings = [];
    private readonly HashSet<string> warnings = [];

    /// <summary>The header is the first row that names the most of these columns, or else the first full row.</summary>
    public Table(FoundSheet found, IReadOnlyList<Column> columns, Reading reading)
    {
        (Found, Reading) = (found, reading);
        SheetRow[] head = [.. Sheet.Rows.Take(Sheet.HeadRows)];
        if (head.Length == 0)
        {
            string names = string.Join(", ", columns.Select(column => column.Name));
            throw Problems.Refusal(Sheet.Place, $"it is empty. It needs a header with {names}.");
        }

        int usual = head.Select(row => row.Filled).Order().ElementAt(head.Length / 2);
        HeaderRow = head.MaxBy(row => (found.Rules.CountIn(columns, row.Cells), Math.Min(row.Filled, usual)));
        headers = [.. HeaderRow.Cells.Select(CellText.Show)];
        Rows = Sheet.Rows.FindAll(IsData);
        ownWidth = Sheet.IsText ? headers.Length : Rows.Select(row => row.Cells.Length).Append(headers.Length).Max();
        ColumnRule[] constants = [.. found.Rules.Constants];
        Width = ownWidth + constants.Length;
        InputLimits.Require((long)Width * Rows.Count, InputLimits.Cells, Sheet.Place, "cells");
        rules = [.. Enumerable.Range(0, ownWidth).Select(place => found.Rules.For(Header(place), place)), .. constants];
        headers = [.. Enumerable.Range(0, ownWidth).Select(Header), .. constants.Select(rule => rule.Means)];
        for (int i = 0; i < Rows.Count && constants.Length > 0; i++)
        {
            SheetRow row = Rows[i];
            Rows[i] = row with
            {
                Cells = [.. Enumerable.Range(0, Width).Select(c => IsConstant(c) ? rules[c]!.Value : row[c])],
            };
        }
    }

    public FoundSheet Found { get; }

    public Sheet Sheet => Found.Sheet;

    public Reading Reading { get; }

    public SheetRow HeaderRow { get; }

    public List<SheetRow> Rows { get; }

    public int Width { get; }

    public IReadOnlyList<string> Headers => headers;

    /// <summary>What each column that is in use was taken for.</summary>
    public IReadOnlyDictionary<int, string> Meanings => meanings;

    /// <summary>The unused columns that call for no further warning.</summary>
    public HashSet<int> Dismissed { get; } = [];

    /// <summary>The columns by which the columns table has chosen the rows.</summary>
    public HashSet<int> Filters { get; } = [];

    /// <summary>What was done to the rows, in whole sentences for the account.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The year that stands over each column of a month, a quarter or a week.</summary>
    public Dictionary<int, int> Years { get; } = [];

    /// <summary>The unit that stands under the columns of periods, or empty.</summary>
    public string UnitOfPeriods { get; set; } = "";

    /// <summary>The columns that are not in use, and to which the columns table gives no meaning.</summary>
    public IEnumerable<int> FreeColumns =>
        Enumerable.Range(0, Width).Where(column => !meanings.ContainsKey(column) && !IsMapped(column));

    public string Header(int column) => column >= 0 && column < headers.Length ? headers[column] : "";

    public void Rename(int column, string header) => headers[column] = header;

    /// <summary>The column as messages name it.</summary>
    public string Label(int column) =>
        Header(column).Length > 0 ? Problems.Quote(Header(column)) : $"column {column + 1}";

    public ColumnRule? Rule(int column) => rules.ElementAtOrDefault(column);

    public bool IsMapped(int column) => Rule(column) is { Means: not "" };

    public bool IsConstant(int column) => column >= ownWidth;

    /// <summary>A row as a message about another table's row names it.</summary>
    public string RowName(int line, Table reader) =>
        reader == this ? Sheet.RowName(line) : $"{Sheet.Place}, {Sheet.RowName(line)}";

    public void Report(SheetRow row, string fault) => Reading.Report(Sheet.PlaceOf(row), fault);

    public void Warn(SheetRow row, string doubt) => Reading.Warn(Sheet.PlaceOf(row), doubt);

    /// <summary>Warns of the first case of a kind only.</summary>
    public void WarnOnce(string kind, SheetRow row, string doubt)
    {
        if (warnings.Add(kind))
        {
            Warn(row, doubt);
        }
    }

    /// <summary>Some of the different values in a column.</summary>
    public object[] Sample(int column) =>
        [.. Rows.Select(row => row[column]).OfType<object>().Distinct().Take(SampleSize)];

    /// <summary>Whether at least half of a column's values are numbers or times, as is so of an empty one.</summary>
    public bool HoldsNumbers(int column) =>
        Sample(column) is var values
        && 2 * values.Count(value => NumberText.IsNumber(value) || ClockText.IsClock(value)) >= values.Length;

    /// <summary>
    /// The columns that could be this one. Those that the columns table names shut out all others, and a constant
    /// serves only where there is none.
    /// </summary>
    public int[] Candidates(Column column)
    {
        ILookup<bool, int> given = Enumerable
            .Range(0, Width)
            .Where(place => Rule(place)?.Gives(column.Name) == true)
            .ToLookup(IsConstant);
        return given[false].ToArray() is [_, ..] mapped ? mapped
            : column.FindIn(FreeColumns.Select(place => (place, Header(place))), HoldsNumbers) is [_, ..] named ? named
            : [.. given[true]];
    }

    /// <summary>Notes what a column is used for, and gives its place back.</summary>
    public int Take(int column, string meaning)
    {
        if (column != Absent)
        {
            meanings[column] = meaning;
        }

        return column;
    }

    /// <summary>The place of a column, or <see cref="Absent"/>, without taking it.</summary>
    public int Peek(Column column) =>
        Candidates(column) switch
        {
            [] => Absent,
            [var only] => only,
            var several => throw Refusal(
                $"{Label(several[0])} and {Label(several[1])} could both be the column \"{column.Name}\". "
                    + "Rename or remove one, or say which it is in a columns table."
            ),
        };

    /// <summary>Takes a column, and gives its place or <see cref="Absent"/>.</summary>
    public int Find(Column column) => Take(Peek(column), column.Name);

    /// <summary>Takes an optional column, and reports a header that misses its name by a slip.</summary>
    public int FindSpelt(Column column)
    {
        int place = Find(column);
        if (place == Absent && FreeColumns.Select(Header).FirstOrDefault(column.Resembles) is { } slip)
        {
            Report(
                HeaderRow,
                $"the column {Problems.Quote(slip)} is nearly \"{column.Name}\". "
                    + "Spell it so, or give it quite another name."
            );
        }

        return place;
    }

    /// <summary>Takes the first column that fits. Its rivals stay unused, and so come into the account.</summary>
    public int FindFirst(Column column) => Take(PeekFirst(column), column.Name);

    public int PeekFirst(Column column) =>
        Candidates(column).FirstOrDefault(place => !column.IsNumeric || IsMapped(place) || HoldsNumbers(place), Absent);

    /// <summary>Takes columns that the table must have.</summary>
    public int[] Require(params Column[] columns)
    {
        int[] places = Array.ConvertAll(columns, Find);
        Column[] missing = [.. columns.Where((_, i) => places[i] == Absent)];
        return missing.Length == 0 ? places : throw Lacks(missing);
    }

    public InputException Lacks(params Column[] columns)
    {
        string missing = string.Join(" or ", columns.Select(column => $"\"{column.Name}\""));
        string present = string.Join(", ", headers.Where(header => header.Length > 0).Take(12).Select(Problems.Quote));
        return Refusal(
            $"the header has no column {missing}. It has {present}. "
                + "Add or rename a column, or say which it is in a columns table."
        );
    }

    public InputException Refusal(string fault) => Problems.Refusal(Sheet.PlaceOf(HeaderRow), fault);

    /// <summary>The name in a cell; a fault is reported and gives null.</summary>
    public string? Name(SheetRow row, int column, string subject)
    {
        string name = CellText.Show(row[column]);
        string? fault = row[column] switch
        {
            null => "is empty. Fill it in, or remove the row if it holds units, totals or notes.",
            DateTime or TimeSpan => $"{Problems.Quote(name)} is stored as a date or a time. "
                + "Format the column as text and type the name again.",
            _ when CellText.ErrorIn(name) is { } error => $"{Problems.Quote(name)} {error}",
            _ when name.Length > InputLimits.NameLength =>
                $"{Problems.Quote(name)} is longer than {InputLimits.NameLength} characters. Shorten it.",
            _ when name.AsSpan().ContainsAnyExceptInRange(' ', '~') && name.Any(Problems.IsControl) =>
                $"{Problems.Quote(name)} holds a control character. Remove it.",
            _ => null,
        };
        if (fault is not null)
        {
            Report(row, $"{subject} {fault}");
        }

        return fault is null ? name : null;
    }

    private bool IsData(SheetRow row)
    {
        bool isNote = row[0] is string and (['#', ' ', ..] or ['`', '`', '`', ..]) && row.Filled == 1;
        bool repeatsHeader = Equals(row[0], HeaderRow[0]) && row.Cells.SequenceEqual(HeaderRow.Cells);
        if (row.Line <= HeaderRow.Line || isNote || repeatsHeader)
        {
            return false;
        }

        bool isTooLong =
            Sheet.IsText
            && row.Cells.Length > headers.Length
            && row.Cells.Skip(headers.Length).Any(cell => cell is not null);
        if (isTooLong)
        {
            Report(
                row,
                $"the row has more cells than the header's {headers.Length}. "
                    + "Put quotes round a name or a number that holds the separator."
            );
        }

        return !isTooLong;
    }
}
