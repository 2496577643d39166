using System.Globalization;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Trap.Engine;

/// <summary>Takes the cells out of an Excel workbook.</summary>
internal static class WorkbookSheets
{
    /// <summary>A zip archive (.xlsx, .xlsm, .xlsb) or a compound file (.xls, and any workbook with a password).</summary>
    public static bool Recognises(byte[] bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>Every sheet's name, with the cells of those that are wanted.</summary>
    public static List<(string Name, Sheet? Sheet)> Read(string file, byte[] bytes, Func<string, bool> wanted)
    {
        TextDecoder.AllowCodePages();
        try
        {
            (bytes, bool showsErrors) = bytes[0] == 0x50 ? WorkbookArchive.Prepare(file, bytes) : (bytes, false);
            List<(string, Sheet?)> sheets = [];
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            do
            {
                string name = reader.Name ?? "";
                sheets.Add(
                    (
                        name,
                        wanted(name)
                            ? ReadSheet($"{file}, sheet {name}", reader) with
                            {
                                HidesErrors = !showsErrors,
                            }
                            : null
                    )
                );
            } while (reader.NextResult());
            return sheets;
        }
        catch (InvalidPasswordException)
        {
            throw Problems.Refusal(file, "the workbook has a password. Save a copy without one.");
        }
        catch (Exception error) when (error is not InputException)
        {
            // A damaged file surfaces from the zip, XML and Excel libraries as almost any kind of exception.
            throw Problems.Refusal(
                file,
                "it is damaged, or is not an Excel workbook. Open it in a spreadsheet and save it as .xlsx."
            );
        }
    }

    private static Sheet ReadSheet(string place, IExcelDataReader reader)
    {
        InputLimits.Require(reader.RowCount, InputLimits.Rows, place, "rows");
        InputLimits.Require((long)reader.RowCount * reader.FieldCount, InputLimits.Cells, place, "cells");
        var merged = (reader.MergeCells ?? [])
            .Where(range => range.ToRow > range.FromRow)
            .ToLookup(range => range.FromRow);
        var fill = new (int LastRow, object? Cell)[reader.FieldCount];
        var sheet = new Sheet(place, Sheet.NoSeparator, []);
        object?[] cells = new object?[reader.FieldCount];
        for (int row = 0; reader.Read(); row++)
        {
            int length = 0;
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = Cell(reader, column);
                length = cells[column] is null ? length : column + 1;
            }

            // A cell that is merged downwards, as a job over its machines, holds for each of its rows.
            for (int column = 0; length > 0 && column < cells.Length; column++)
            {
                cells[column] ??= row <= fill[column].LastRow ? fill[column].Cell : null;
            }

            foreach (CellRange range in merged[row].Where(range => range.FromColumn < cells.Length))
            {
                fill[range.FromColumn] = (range.ToRow, cells[range.FromColumn]);
            }

            if (length > 0)
            {
                sheet.Rows.Add(
                    new SheetRow(row + 1, cells[..(Array.FindLastIndex(cells, cell => cell is not null) + 1)])
                );
            }
        }

        return sheet;
    }

    private static object? Cell(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            string text => CellText.Clean(text),
            bool truth => truth ? "TRUE" : "FALSE",
            int number => Number(number, reader.GetNumberFormatString(column)),
            double number => Number(number, reader.GetNumberFormatString(column)),
            var other => other,
        };

    private static object Number(double number, string? format)
    {
        // The number 7 in the format 000 is the name 007 to its reader.
        if (format is ['0', '0', ..] && !format.AsSpan().ContainsAnyExcept('0') && double.IsInteger(number))
        {
            return number.ToString(format, CultureInfo.InvariantCulture);
        }

        // Excel shows fifteen digits; past them lies the binary dust of formulas.
        return double.IsInteger(number)
            ? number + 0.0
            : double.Parse(number.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }
}
