namespace Trap.Engine;

/// <summary>A factory as the tables of an input, so that further rows can be added to one that has none.</summary>
internal static class CleanSource
{
    public static TableSource Of(Factory factory, string place, Reading reading) =>
        new(
            place,
            isFolder: false,
            [.. CleanTables.Of(factory, asked: null).Select(table => Entry(table, place))],
            null,
            reading
        );

    private static InputEntry Entry(OutputTable table, string place)
    {
        IEnumerable<object?[]> rows = table.Rows.Prepend([.. table.Columns]);
        string name = Path.GetFileName(place);
        var sheet = new Sheet(
            $"{name}, as {table.Name}",
            Sheet.NoSeparator,
            [.. rows.Select((cells, i) => new SheetRow(i + 1, cells))]
        );
        return InputEntry.Of(new(table.Name, name, () => sheet));
    }
}
