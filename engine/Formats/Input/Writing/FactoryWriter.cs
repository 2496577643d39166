using System.Globalization;
using ClosedXML.Excel;

namespace Trap.Engine;

/// <summary>Writes a factory in the clean form, which <see cref="FactoryReader"/> reads back unchanged.</summary>
public static class FactoryWriter
{
    private const int SheetRows = 1_048_576;

    /// <summary>
    /// Writes a workbook where the path ends in .xlsx, and else a folder of CSV files. It replaces no file.
    /// </summary>
    public static void Write(Factory factory, string path) => Write(factory, path, overwrite: false);

    /// <summary>
    /// The same, replacing the workbook or the four CSV files where <paramref name="overwrite"/> is set.
    /// </summary>
    public static void Write(Factory factory, string path, bool overwrite) =>
        Write(factory, path, overwrite, asked: null);

    /// <summary>With one more column of the routings, as a template offers that of setup hours.</summary>
    internal static void Write(Factory factory, string path, bool overwrite, Column? asked)
    {
        string extension = Path.GetExtension(path).ToUpperInvariant();
        if (
            string.IsNullOrWhiteSpace(path)
            || extension is ".CSV" or ".XLS" or ".XLSM" or ".XLSB" or ".ODS"
            || (extension != ".XLSX" && File.Exists(path))
        )
        {
            throw Problems.Refusal(
                Problems.Quote(path),
                "a factory is written as a workbook or as a folder of CSV files. Name an .xlsx file or a folder."
            );
        }

        OutputTable[] tables = CleanTables.Of(factory, asked);
        if (extension == ".XLSX")
        {
            if (Array.Exists(tables, table => table.Rows.Skip(SheetRows - 1).Any()))
            {
                throw Problems.Refusal(path, "the factory has more rows than a sheet holds. Name a folder instead.");
            }

            WriteAll(
                Path.GetDirectoryName(Path.GetFullPath(path))!,
                [(Path.GetFileName(path), stream => WriteWorkbook(tables, stream))],
                overwrite
            );
        }
        else
        {
            WriteAll(path, [.. tables.Select(table => ($"{table.Name}.csv", CsvOf(table)))], overwrite);
        }
    }

    private static void WriteAll(string folder, (string Name, Action<Stream> Write)[] files, bool overwrite)
    {
        if (
            !overwrite && files.Select(file => Path.Combine(folder, file.Name)).FirstOrDefault(Path.Exists) is { } taken
        )
        {
            throw Problems.Refusal(taken, "it exists already. Choose another name, or replace it with --force.");
        }

        // People edit these files, so their content never shows that they may be replaced.
        OutputFolder.Replace(
            folder,
            [.. files.Select(file => (new OutputFile(file.Name, _ => overwrite), (Action<Stream>?)file.Write))]
        );
    }

    // Results are rounded for reading; an input keeps every digit.
    private static Action<Stream> CsvOf(OutputTable table) =>
        stream =>
            CsvOutput.Write(
                table with
                {
                    Rows = table.Rows.Select(row =>
                        Array.ConvertAll(row, cell =>
                            cell is double number ? number.ToString("R", CultureInfo.InvariantCulture) : cell
                        )
                    ),
                },
                stream
            );

    private static void WriteWorkbook(OutputTable[] tables, Stream stream)
    {
        using var workbook = new XLWorkbook();
        foreach (OutputTable table in tables)
        {
            IXLWorksheet sheet = workbook.AddWorksheet(table.Name);
            for (int column = 0; column < table.Columns.Count; column++)
            {
                // As text, a name such as 007 that is typed in later keeps its zeros.
                bool isName =
                    table.Columns[column]
                    is "scenario"
                        or "job"
                        or "machine"
                        or "period"
                        or "name"
                        or "family"
                        or "part"
                        or "group";
                sheet.Column(column + 1).Width = isName && table.Columns[column] != "period" ? 26 : 14;
                sheet.Column(column + 1).Style.NumberFormat.NumberFormatId = isName
                    ? (int)XLPredefinedFormat.Number.Text
                    : 0;
            }

            int line = 0;
            foreach (object?[] row in table.Rows.Prepend([.. table.Columns]))
            {
                line++;
                for (int column = 0; column < row.Length; column++)
                {
                    if (row[column] is { } cell)
                    {
                        // ClosedXML takes one leading apostrophe for Excel's mark of text, and drops it.
                        sheet.Cell(line, column + 1).Value = cell is string text
                            ? (text.StartsWith('\'') ? '\'' + text : text)
                            : (XLCellValue)(double)cell;
                    }
                }
            }

            sheet
                .Range(1, 1, 1, table.Columns.Count)
                .Style.Font.SetBold()
                .Fill.SetBackgroundColor(XLColor.FromHtml("#DDE6F0"));
            sheet.SheetView.FreezeRows(1);
        }

        workbook.SaveAs(stream);
    }
}
