namespace Trap.Engine;

/// <summary>A sheet with its header found: titles above it, notes, and repeats of the header are left out.</summary>
internal sealed class Table
{
    /// <summary>The place of a column that the table lacks. All its cells are empty.</summary>
    public const int Absent = -1;

    private readonly string[] headers;

    /// <summary>The header is the first row that names the most of these columns; with none given, the first full row.</summary>
    public Table(Sheet sheet, IReadOnlyList<Column> columns, Reading reading)
    {
        (Sheet, Reading) = (sheet, reading);
        SheetRow[] head = [.. sheet.Rows.Take(Sheet.HeadRows)];
        if (head.Length == 0)
        {
            throw Problems.Refusal(
                sheet.Place,
                $"it is empty. It needs a header{(columns.Count > 0 ? $" with {string.Join(", ", columns.Select(column => column.Name))}" : "")}."
            );
        }

        int usual = head.Select(Filled).Order().ElementAt(head.Length / 2);
        HeaderRow = head.MaxBy(row => (Column.CountIn(columns, row.Cells), Math.Min(Filled(row), usual)));
        headers = [.. HeaderRow.Cells.Select(CellText.Show)];
        Rows = sheet.Rows.FindAll(IsData);
    }

    public Sheet Sheet { get; }

    public Reading Reading { get; }

    public SheetRow HeaderRow { get; }

    public List<SheetRow> Rows { get; }

    public IReadOnlyList<string> Headers => headers;

    public string Header(int column) => column >= 0 && column < headers.Length ? headers[column] : "";

    public void Report(SheetRow row, string fault) => Reading.Report(Sheet.PlaceOf(row), fault);

    public void Warn(SheetRow row, string doubt) => Reading.Warn(Sheet.PlaceOf(row), doubt);

    /// <summary>The place of a column, or <see cref="Absent"/>.</summary>
    public int Find(Column column) =>
        column.FindIn(headers) switch
        {
            [] => Absent,
            [var only] => only,
            var several => throw Refusal(
                $"{Problems.Quote(headers[several[0]])} and {Problems.Quote(headers[several[1]])} could both be the column \"{column.Name}\". Rename or remove one."
            ),
        };

    /// <summary>The places of columns that the table must have.</summary>
    public int[] Require(params Column[] columns)
    {
        int[] places = Array.ConvertAll(columns, Find);
        string[] missing = [.. columns.Where((_, i) => places[i] == Absent).Select(column => $"\"{column.Name}\"")];
        return missing.Length == 0
            ? places
            : throw Refusal(
                $"the header has no column {string.Join(" or ", missing)}. It has {string.Join(", ", headers.Where(header => header.Length > 0).Take(12).Select(Problems.Quote))}."
            );
    }

    /// <summary>Refuses a column whose header announces a unit that Trap would misread.</summary>
    public void RequireUnit(int column, string unit)
    {
        if (Column.IsRescaled(Header(column)))
        {
            throw Refusal(
                $"the column {Problems.Quote(headers[column])} is not in {unit}. Convert it, and take the unit out of the header."
            );
        }
    }

    public InputException Refusal(string fault) => Problems.Refusal(Sheet.PlaceOf(HeaderRow), fault);

    /// <summary>The name in a cell; a fault is reported and gives null.</summary>
    public string? Name(SheetRow row, int column, string subject)
    {
        string name = CellText.Show(row[column]);
        string? fault = row[column] switch
        {
            null => "is empty. Fill it in, or remove the row if it holds units, totals or notes.",
            not (string or double) =>
                $"{Problems.Quote(name)} is stored as a date or a time. Format the column as text and type the name again.",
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

    /// <summary>Whether the row starts with a word such as "Total".</summary>
    public static bool IsTotal(SheetRow row) => CellText.IsTotal(Array.Find(row.Cells, cell => cell is not null));

    private static int Filled(SheetRow row) => row.Cells.Count(cell => cell is not null);

    private bool IsData(SheetRow row)
    {
        bool isNote = row[0] is string and (['#', ' ', ..] or ['`', '`', '`', ..]) && Filled(row) == 1;
        if (
            row.Line <= HeaderRow.Line
            || isNote
            || (Equals(row[0], HeaderRow[0]) && row.Cells.SequenceEqual(HeaderRow.Cells))
        )
        {
            return false;
        }

        if (
            Sheet.IsText
            && row.Cells.Length > headers.Length
            && row.Cells.Skip(headers.Length).Any(cell => cell is not null)
        )
        {
            Report(
                row,
                $"the row has more cells than the header's {headers.Length}. Put quotes round a name or a number that holds the separator."
            );
            return false;
        }

        return true;
    }
}
