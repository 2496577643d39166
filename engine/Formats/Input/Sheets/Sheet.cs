namespace Trap.Engine;

/// <summary>A row that is not empty, with its number as an editor or a spreadsheet shows it.</summary>
internal readonly record struct SheetRow(int Line, object?[] Cells)
{
    public int Filled => Cells.Count(cell => cell is not null);

    /// <summary>A cell as <see cref="CellText"/> describes it; null past the row's end and for column -1.</summary>
    public object? this[int column] => (uint)column < (uint)Cells.Length ? Cells[column] : null;
}

/// <summary>The cells of a CSV file or a worksheet, before any has a meaning.</summary>
/// <param name="Place">The file, and the sheet in it, as messages name them.</param>
/// <param name="Separator">That of a CSV file, or <see cref="NoSeparator"/> for a worksheet.</param>
/// <param name="Rows">The rows that hold anything.</param>
internal sealed record Sheet(string Place, char Separator, List<SheetRow> Rows)
{
    public const char NoSeparator = '\0';

    /// <summary>How far down a header is sought.</summary>
    public const int HeadRows = 100;

    /// <summary>Whether a failed formula is read as an empty cell, as in the binary Excel formats.</summary>
    public bool HidesErrors { get; init; }

    /// <summary>The lines with a formula whose saved value of 0 may be a mere placeholder.</summary>
    public List<int> DoubtfulZeros { get; init; } = [];

    /// <summary>The lines that a filter, or the sheet's author, has hidden.</summary>
    public HashSet<int> HiddenLines { get; init; } = [];

    public bool IsText => Separator != NoSeparator;

    public string RowName(int line) => $"{(IsText ? "line" : "row")} {line}";

    public string PlaceOf(SheetRow row) => $"{Place}, {RowName(row.Line)}";
}

/// <summary>A worksheet or a file by its name. It is read, and perhaps refused, only when it is asked for.</summary>
/// <param name="Name">The worksheet's name, or the file's without its extension.</param>
/// <param name="Label">How the account and messages name it.</param>
/// <param name="Read">Gives the cells.</param>
internal sealed record NamedSheet(string Name, string Label, Func<Sheet> Read)
{
    /// <summary>A worksheet that is read now, with any refusal put off until it is asked for.</summary>
    public static NamedSheet Worksheet(string name, Func<Sheet> read)
    {
        string label = $"sheet {Problems.Quote(name)}";
        try
        {
            Sheet sheet = read();
            return new(name, label, () => sheet);
        }
        catch (InputException refusal)
        {
            return new(name, label, () => throw refusal);
        }
    }
}
