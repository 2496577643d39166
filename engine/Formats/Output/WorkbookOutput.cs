using System.IO.Compression;
using System.Text.RegularExpressions;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Trap.Engine;

/// <summary>Streams tables into an Excel workbook, a sheet for each. Text is always stored as text.</summary>
internal static partial class WorkbookOutput
{
    private const int RowsInSheet = 1_048_576;
    private const int LettersInCell = 32_767;
    private const int WidestColumn = 90;

    /// <summary>
    /// A workbook that this class wrote. Once someone has saved it in Excel it is theirs, since Excel signs what it
    /// saves.
    /// </summary>
    public static OutputFile File(string name) => new(name, stream =>
        {
            try
            {
                using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
                bool Has(string part, string mark) =>
                    archive.GetEntry(part) is { } entry && OutputFile.Marked(part, mark).IsOurs(entry.Open());
                return Has("docProps/core.xml", ">Trap<")
                    && !Has("docProps/core.xml", "lastModifiedBy")
                    && Has("docProps/app.xml", "SpreadCheetah");
            }
            catch (InvalidDataException)
            {
                return false;
            }
        });

    public static void Write(IEnumerable<OutputTable> tables, Stream stream)
    {
        // In memory no step has to wait, so none needs a second thread.
        using var buffer = new MemoryStream();
        WriteAsync(tables, buffer).GetAwaiter().GetResult();
        buffer.WriteTo(stream);
    }

    private static async Task WriteAsync(IEnumerable<OutputTable> tables, Stream stream)
    {
        var options = new SpreadCheetahOptions
        {
            CompressionLevel = SpreadCheetahCompressionLevel.Fastest,
            DocumentProperties = new() { Author = "Trap" },
        };
        using Spreadsheet book = await Spreadsheet.CreateNewAsync(stream, options).ConfigureAwait(false);
        var styles = new Styles(
            Header: book.AddStyle(
                new Style { Font = { Bold = true }, Fill = { Color = System.Drawing.Color.FromArgb(0xE4, 0xEC, 0xF3) } }
            ),
            Percent: book.AddStyle(new Style { Format = NumberFormat.Custom("0.0%") }),
            Prose: book.AddStyle(new Style { Alignment = { WrapText = true, Vertical = VerticalAlignment.Top } })
        );

        foreach (OutputTable table in tables)
        {
            // A table too long for one sheet goes on in the next.
            foreach ((int part, object?[][] rows) in table.Rows.Chunk(RowsInSheet - 1).DefaultIfEmpty([]).Index())
            {
                await book.StartWorksheetAsync(
                        part == 0 ? table.Name : $"{table.Name} {part + 1}",
                        Layout(table.Columns, rows)
                    )
                    .ConfigureAwait(false);
                await book.AddHeaderRowAsync(table.Columns.Select(Literal).ToArray(), styles.Header)
                    .ConfigureAwait(false);
                var cells = new Cell[table.Columns.Count];
                foreach (object?[] row in rows)
                {
                    for (int i = 0; i < cells.Length; i++)
                    {
                        cells[i] = ToCell(row[i], styles);
                    }

                    await book.AddRowAsync(cells).ConfigureAwait(false);
                }
            }
        }

        await book.FinishAsync().ConfigureAwait(false);
    }

    private static WorksheetOptions Layout(IReadOnlyList<string> columns, object?[][] rows)
    {
        var layout = new WorksheetOptions
        {
            FrozenRows = 1,
            AutoFilter = new($"A1:{SpreadsheetUtility.GetColumnName(columns.Count)}{rows.Length + 1}"),
        };
        for (int i = 0; i < columns.Count; i++)
        {
            // The header shares its cell with the filter's button.
            int width = rows.Take(500)
                .Select(row => row[i] is string text ? text.Length : 8)
                .Append(columns[i].Length + 3)
                .Max();
            layout.Column(i + 1).Width = Math.Min(width + 2, WidestColumn);
        }

        return layout;
    }

    private static Cell ToCell(object? value, Styles styles) =>
        value switch
        {
            string text => new Cell(Literal(text), text.Length > WidestColumn ? styles.Prose : null),
            int number => new Cell(number),
            double number when double.IsFinite(number) => new Cell(Numbers.Tidy(number)),
            Share(double share) when double.IsFinite(share) => new Cell(Numbers.Tidy(share), styles.Percent),
            null or double or Share => default,
            _ => throw new ArgumentException($"A table cannot hold a {value.GetType().Name}.", nameof(value)),
        };

    /// <summary>Excel reads _x0041_ as "A", which is also how it stores the characters that XML cannot hold.</summary>
    private static string Literal(string text) =>
        Unstorable()
            .Replace(text.Length > LettersInCell ? text[..LettersInCell] : text, match =>
                $"_x{(int)match.Value[0]:X4}_"
            );

    [GeneratedRegex(@"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]")]
    private static partial Regex Unstorable();

    private sealed record Styles(StyleId Header, StyleId Percent, StyleId Prose);
}
