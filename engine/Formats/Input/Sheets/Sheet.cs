namespace Trap.Engine;

/// <summary>A row that is not empty, with its number as an editor or a spreadsheet shows it.</summary>
internal readonly record struct SheetRow(int Line, object?[] Cells)
{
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

    public bool IsText => Separator != NoSeparator;

    public string RowName(int line) => $"{(IsText ? "line" : "row")} {line}";

    public string PlaceOf(SheetRow row) => $"{Place}, {RowName(row.Line)}";
}
