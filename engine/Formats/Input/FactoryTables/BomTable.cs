namespace Trap.Engine;

/// <summary>The optional table bom: how many of each component go into one piece of its parent.</summary>
internal static class BomTable
{
    private static readonly Column Quantity = new("quantity", "qty", "qty per", "quantity per", "usage", "pieces")
    {
        Fallback = header =>
            Unit.Words(header) is ["qty" or "quantity", "per", ..] or ["component" or "usage", "qty" or "quantity"],
        IsNumeric = true,
    };

    /// <summary>The columns by which the header is found.</summary>
    public static Column[] Columns { get; } =
    [KnownColumns.Parent, KnownColumns.Component, KnownColumns.Part, Quantity];

    /// <summary>Adds a sheet's lines to the bill. One with other columns may be a variant's.</summary>
    public static void Read(FoundSheet sheet, BillOfMaterials bill, Horizon horizon, Reading reading)
    {
        Table table = Tidy.Table(sheet, Columns, Columns[..^1], reading);

        // Beside a parent, a "part" is the component, and the other way round.
        int Side(Column column) =>
            table.Find(column) is var place and not Table.Absent
                ? place
                : table.Take(table.PeekFirst(KnownColumns.Part), column.Name);
        int[] places = [Side(KnownColumns.Parent), Side(KnownColumns.Component), table.Find(Quantity)];
        if (places.Contains(Table.Absent))
        {
            table.Warn(
                table.HeaderRow,
                "it was not used, since a bill of materials has the columns parent, component and quantity. "
                    + "Rename them, or say which they are in a columns table."
            );
            reading.Account.UnusedSheets.Add(sheet.Label);
            return;
        }

        RowStatus.RemoveDeleted(table);
        Subtotals.Remove(table, places[..2], row => row[places[0]] is not null && row[places[1]] is not null);
        (DateColumn from, DateColumn to) = (new(table, KnownColumns.ValidFrom), new(table, KnownColumns.ValidTo));
        Array.ForEach([from, to], dates => dates.PlaceIn(horizon));
        (YieldColumns yields, int basis) = (new(table), table.FindFirst(KnownColumns.BaseQuantity));
        UnitColumns.TakePlainPieces(table);
        var numbers = new NumberColumns(table, [places[2], basis, yields.Column]);
        foreach (SheetRow row in table.Rows)
        {
            (string? parent, string? component) = (
                table.Name(row, places[0], "parent"),
                table.Name(row, places[1], "component")
            );
            double? quantity = numbers.Read(row, places[2], "quantity", Measure.Factor);
            double good = numbers.ReadOr(1, row, basis, "base quantity", Measure.Factor) * yields.Read(numbers, row);
            (int first, int last) = (from.Read(row)?.Index ?? 0, to.Read(row)?.Index ?? int.MaxValue);
            (first, last) = (Math.Max(first, 0), Math.Min(last, horizon.Periods.Count - 1));
            if (good == 0)
            {
                table.Report(row, "base quantity is 0. It must be more.");
            }
            else if (parent is not null && component is not null && quantity is { } each && first <= last)
            {
                bill.Add(parent, component, new(each / good, first, last, table, row));
            }
        }

        table.Notes.Add("A parent's demand was added to that of its components, through all levels.");
        UnusedColumns.Account(table);
    }
}
