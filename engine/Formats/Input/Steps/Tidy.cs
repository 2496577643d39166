namespace Trap.Engine;

/// <summary>The steps that each of a factory's tables goes through before its cells are read.</summary>
internal static class Tidy
{
    /// <summary>
    /// The table with one header, a name in every row, and only the rows that count. Names are filled in first, since
    /// the row that holds one may be left out.
    /// </summary>
    /// <param name="found">The sheet.</param>
    /// <param name="columns">The columns by which its header is found.</param>
    /// <param name="names">The columns that say what a row is for.</param>
    /// <param name="reading">What the input's tables share.</param>
    public static Table Table(FoundSheet found, Column[] columns, Column[] names, Reading reading)
    {
        var table = new Table(found, columns, reading);
        HeaderRows.Join(table);

        // A status to the left of the names may be empty in any row, but a plant there is written once like them.
        int[] places = [.. names.SelectMany(name => table.Candidates(name).Take(1))];
        IEnumerable<int> outer = KeptRows
            .Columns(table)
            .Select(rules => rules.Key)
            .Where(column => places.All(place => column < place) && RepeatedNames.IsOutline(table, column, places));
        RepeatedNames.FillDown(table, [.. outer, .. places]);
        KeptRows.Filter(table);
        return table;
    }
}
