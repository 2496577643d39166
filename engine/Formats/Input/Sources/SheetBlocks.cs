namespace Trap.Engine;

/// <summary>Parts a sheet that holds several tables, one under another or side by side.</summary>
internal static class SheetBlocks
{
    /// <summary>Each table's own cells. A sheet with one header or none gives itself.</summary>
    public static List<Sheet> Split(Sheet sheet, Func<SheetRow, bool> isHeader) =>
        [.. SideBySide(sheet, isHeader).SelectMany(strip => Stacked(strip, isHeader))];

    /// <summary>An empty column parts two tables where there is a header on each side.</summary>
    private static List<Sheet> SideBySide(Sheet sheet, Func<SheetRow, bool> isHeader)
    {
        bool[] isFilled = new bool[sheet.Rows.Select(row => row.Cells.Length).DefaultIfEmpty().Max() + 1];
        foreach (SheetRow row in sheet.Rows)
        {
            for (int column = 0; column < row.Cells.Length; column++)
            {
                isFilled[column] |= row[column] is not null;
            }
        }

        int[] starts =
        [
            .. Enumerable.Range(0, isFilled.Length).Where(i => isFilled[i] && (i == 0 || !isFilled[i - 1])),
        ];
        bool HasHeader(int start) =>
            sheet
                .Rows.Take(Sheet.HeadRows)
                .Any(row => isHeader(Cut(row, start, Array.IndexOf(isFilled, false, start))));
        int[] headed = starts.Length > 1 ? Array.FindAll(starts, HasHeader) : [];
        if (headed.Length < 2)
        {
            return [sheet];
        }

        int[] edges = [0, .. headed[1..], isFilled.Length];
        return
        [
            .. edges.Zip(edges[1..], (from, to) =>
                sheet with
                {
                    Rows = [.. sheet.Rows.Select(row => Cut(row, from, to)).Where(row => row.Filled > 0)],
                }
            ),
        ];
    }

    /// <summary>A new header starts a new table, which takes the titles above it along.</summary>
    private static IEnumerable<Sheet> Stacked(Sheet sheet, Func<SheetRow, bool> isHeader)
    {
        (int start, int header) = (0, -1);
        for (int i = 0; i < sheet.Rows.Count; i++)
        {
            if (
                !isHeader(sheet.Rows[i]) || (header >= 0 && sheet.Rows[i].Cells.SequenceEqual(sheet.Rows[header].Cells))
            )
            {
                continue;
            }

            if (header >= 0)
            {
                int end = sheet.Rows.FindLastIndex(i - 1, i - header, row => row.Filled > 1) + 1;
                end = Math.Max(end, header + 1);
                yield return sheet with
                {
                    Rows = sheet.Rows[start..end],
                };
                start = end;
            }

            header = i;
        }

        yield return sheet with
        {
            Rows = sheet.Rows[start..],
        };
    }

    private static SheetRow Cut(SheetRow row, int from, int to) => row with { Cells = [.. row.Cells.Take(from..to)] };
}
