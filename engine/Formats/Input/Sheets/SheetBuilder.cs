namespace Trap.Engine;

/// <summary>Gathers the rows of a worksheet within the limits, and fills cells that are merged downwards.</summary>
internal sealed class SheetBuilder(string place)
{
    private readonly Dictionary<int, (int LastLine, object? Cell)> merged = [];
    private long cellCount;

    public Sheet Sheet { get; } = new(place, Sheet.NoSeparator, []);

    /// <summary>Lets a cell, such as a job over its machines, hold for each row down to the last line.</summary>
    public void Merge(int column, int lastLine, object? cell) => merged[column] = (lastLine, cell);

    /// <summary>Whether a cell that is merged downwards reaches that place.</summary>
    public bool IsCovered(int column, int line) => merged.TryGetValue(column, out var above) && line <= above.LastLine;

    /// <summary>Adds a copy of the cells, unless all are empty.</summary>
    public void Add(int line, List<object?> cells, bool isHidden = false)
    {
        if (cells.TrueForAll(cell => cell is null))
        {
            return;
        }

        foreach ((int column, (int lastLine, object? cell)) in merged)
        {
            if (line <= lastLine)
            {
                cells.AddRange(new object?[Math.Max(0, column + 1 - cells.Count)]);
                cells[column] ??= cell;
            }
        }

        int length = cells.FindLastIndex(cell => cell is not null) + 1;
        InputLimits.Require(line, InputLimits.Rows, place, "rows");
        InputLimits.Require(cellCount += length, InputLimits.Cells, place, "cells");
        Sheet.Rows.Add(new SheetRow(line, [.. cells.Take(length)]));
        if (isHidden)
        {
            Sheet.HiddenLines.Add(line);
        }
    }
}
