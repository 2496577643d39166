using ExcelDataReader;

namespace Trap.Engine;

/// <summary>Takes the cells out of an Excel workbook.</summary>
internal static class ExcelSheets
{
    // A time of day is stored as a share of the first day, which the reader gives as one of these dates.
    private static readonly DateTime[] FirstDays = [new(1899, 12, 31), new(1904, 1, 1)];

    // Past February 1900, Excel's calendar is a day out.
    private static readonly TimeSpan LongestTime = TimeSpan.FromDays(59);

    public static List<NamedSheet> Read(string file, byte[] bytes, bool showsErrors)
    {
        TextDecoder.AllowCodePages();
        List<NamedSheet> sheets = [];
        using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        do
        {
            string name = reader.Name ?? "";
            string place = $"{file}, sheet {name}";
            sheets.Add(NamedSheet.Worksheet(name, () => ReadSheet(place, reader) with { HidesErrors = !showsErrors }));
        } while (reader.NextResult());
        return sheets;
    }

    private static Sheet ReadSheet(string place, IExcelDataReader reader)
    {
        InputLimits.Require(reader.RowCount, InputLimits.Rows, place, "rows");
        InputLimits.Require((long)reader.RowCount * reader.FieldCount, InputLimits.Cells, place, "cells");
        var merged = (reader.MergeCells ?? [])
            .Where(range => range.ToRow > range.FromRow && (uint)range.FromColumn < reader.FieldCount)
            .ToLookup(range => range.FromRow + 1);
        var builder = new SheetBuilder(place);
        List<object?> cells = [];
        for (int line = 1; reader.Read(); line++)
        {
            cells.Clear();
            for (int column = 0; column < reader.FieldCount; column++)
            {
                object? cell = Cell(reader, column);
                if (cell is ExcelArchive.DoubtfulZero)
                {
                    builder.Sheet.DoubtfulZeros.Add(line);
                    cell = 0.0;
                }

                cells.Add(cell);
            }

            builder.Add(line, cells, isHidden: reader.RowHeight == 0);
            foreach (CellRange range in merged[line])
            {
                builder.Merge(range.FromColumn, range.ToRow + 1, cells[range.FromColumn]);
            }
        }

        return builder.Sheet;
    }

    private static object? Cell(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            string text => CellText.Clean(text),
            bool truth => truth ? "TRUE" : "FALSE",
            int number => Quantity.InFormat(number, reader.GetNumberFormatString(column)),
            double number => Quantity.InFormat(number, reader.GetNumberFormatString(column)),
            DateTime date when TimeOfDay(date, reader.GetNumberFormatString(column)) is { } time => time,
            var other => other,
        };

    private static TimeSpan? TimeOfDay(DateTime date, string? format)
    {
        bool showsDate = format is null || (!format.Contains(':') || format.AsSpan().ContainsAny("yY"));
        return showsDate
            ? null
            : FirstDays
                .Select(first => (TimeSpan?)(date - first))
                .FirstOrDefault(time => time >= TimeSpan.Zero && time < LongestTime);
    }
}
