namespace Trap.Engine;

/// <summary>The share of good pieces, from a column of yields or of scrap.</summary>
internal sealed class YieldColumns
{
    private readonly Table table;
    private readonly int column;
    private readonly bool isScrap;
    private bool? isScrapInPercent;

    public YieldColumns(Table table)
    {
        this.table = table;

        // An export that has both says the same twice, and the scrap is then named as not used.
        column = table.FindFirst(KnownColumns.Yield);
        (column, isScrap) = column == Table.Absent ? (table.FindFirst(KnownColumns.Scrap), true) : (column, false);
    }

    public int Column => column;

    /// <summary>The share in a row: 1 where it gives none, and after a fault.</summary>
    public double Read(NumberColumns numbers, SheetRow row)
    {
        if (numbers.IsEmpty(row, column))
        {
            return 1;
        }

        double share = (
            isScrap ? Decimals.Add(1, -Scrap(numbers, row)) : numbers.Read(row, column, "yield", Measure.Share)
        ) ?? 1;
        if (share > 0)
        {
            return share;
        }

        string example = isScrap ? "0.05 or 5%" : "0.95 or 95%";
        string shown = Problems.Quote(CellText.Show(row[column]));
        table.Report(row, $"{table.Meanings[column]} {shown} leaves no good piece. Write a share such as {example}.");
        return 1;
    }

    // Under "Scrap %", 0.5 is half a per cent, where a yield of 0.5 is one half.
    private double Scrap(NumberColumns numbers, SheetRow row)
    {
        double value = numbers.Read(row, column, "scrap", Measure.Factor, out Unit unit) ?? 0;
        isScrapInPercent ??= numbers.IsInPercent(column);
        return isScrapInPercent == true && !unit.IsPercent ? Decimals.Scale(value, 1, 100) : value;
    }
}
