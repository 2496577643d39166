using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Trap.Engine;

/// <summary>Takes the cells out of an OpenDocument spreadsheet (.ods), as LibreOffice saves it.</summary>
internal sealed class OpenDocumentSheets
{
    private const int MostColumns = 16_384;
    private const string Prefix = OpenDocumentStyles.Prefix;

    private static readonly XNamespace Office = Prefix + "office:1.0";
    private static readonly XNamespace Tables = Prefix + "table:1.0";
    private static readonly XNamespace Texts = Prefix + "text:1.0";
    private static readonly XName CalcType = XName.Get(
        "value-type",
        "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"
    );

    private readonly OpenDocumentStyles styles = new();

    /// <summary>Reads the parts in order: the styles, and then the content.</summary>
    public static List<NamedSheet> Read(string file, IEnumerable<ZipArchiveEntry> parts)
    {
        var document = new OpenDocumentSheets();
        List<NamedSheet> sheets = [];
        foreach (ZipArchiveEntry part in parts)
        {
            RequireShallow(file, part);
            using XmlReader reader = Open(part);
            while (!reader.EOF)
            {
                if (IsAt(reader, Tables + "table"))
                {
                    string name = reader.GetAttribute("name", Tables.NamespaceName) ?? "";
                    using XmlReader table = reader.ReadSubtree();
                    sheets.Add(NamedSheet.Worksheet(name, () => document.ReadSheet($"{file}, sheet {name}", table)));
                }
                else if (OpenDocumentStyles.Kinds.Any(kind => IsAt(reader, kind)))
                {
                    document.styles.Add((XElement)XNode.ReadFrom(reader));
                    continue;
                }

                reader.Read();
            }
        }

        return sheets;
    }

    private static XmlReader Open(ZipArchiveEntry part) =>
        XmlReader.Create(part.Open(), new XmlReaderSettings { CloseInput = true });

    /// <summary>The time to build a tree of elements grows with the square of its depth.</summary>
    private static void RequireShallow(string file, ZipArchiveEntry part)
    {
        using XmlReader reader = Open(part);
        while (reader.Read())
        {
            InputLimits.Require(reader.Depth, InputLimits.Depth, file, "nested tags");
        }
    }

    private static bool IsAt(XmlReader reader, XName name) =>
        reader.NodeType == XmlNodeType.Element
        && reader.LocalName == name.LocalName
        && reader.NamespaceURI == name.NamespaceName;

    private static int Count(XElement element, string attribute, int most) =>
        (int)Math.Clamp((long?)element.Attribute(Tables + attribute) ?? 1, 1, most);

    private static string Text(XElement cell) =>
        string.Join(
            ' ',
            cell.Elements(Texts + "p")
                .Select(paragraph =>
                    string.Concat(
                        paragraph
                            .DescendantNodes()
                            .Select(node =>
                                node switch
                                {
                                    XText text => text.Value,
                                    XElement { Name.LocalName: "s" or "tab" or "line-break" } => " ",
                                    _ => "",
                                }
                            )
                    )
                )
        );

    // Rows are read one at a time, since a large sheet as a whole tree would take gigabytes.
    private Sheet ReadSheet(string place, XmlReader table)
    {
        var builder = new SheetBuilder(place);
        List<string?> columnStyles = [];
        int line = 1;
        while (!table.EOF)
        {
            if (IsAt(table, Tables + "table-column"))
            {
                var column = (XElement)XNode.ReadFrom(table);
                int repeats = Count(column, "number-columns-repeated", MostColumns);
                string? style = (string?)column.Attribute(Tables + "default-cell-style-name");
                columnStyles.AddRange(Enumerable.Repeat(style, Math.Min(repeats, MostColumns - columnStyles.Count)));
            }
            else if (IsAt(table, Tables + "table-row"))
            {
                var row = (XElement)XNode.ReadFrom(table);
                int repeats = Count(row, "number-rows-repeated", InputLimits.Rows);
                List<object?> cells = ReadRow(row, line, columnStyles, builder);
                bool isHidden = (string?)row.Attribute(Tables + "visibility") is "collapse" or "filter";
                for (int i = 0; i < repeats && cells.Count > 0; i++)
                {
                    builder.Add(line + i, [.. cells], isHidden);
                }

                line = Math.Min(line + repeats, InputLimits.Rows + 1);
            }
            else
            {
                table.Read();
            }
        }

        return builder.Sheet;
    }

    private List<object?> ReadRow(XElement row, int line, List<string?> columnStyles, SheetBuilder builder)
    {
        List<object?> cells = [];
        int column = 0;
        foreach (XElement cell in row.Elements())
        {
            int end = Math.Min(column + Count(cell, "number-columns-repeated", MostColumns), MostColumns);
            for (; column < end; column++)
            {
                string? style = (string?)cell.Attribute(Tables + "style-name")
                    ?? (string?)row.Attribute(Tables + "default-cell-style-name")
                    ?? columnStyles.ElementAtOrDefault(column);
                if (cell.Name != Tables + "table-cell" || Value(cell, style) is not { } value)
                {
                    break;
                }

                cells.AddRange(new object?[column - cells.Count]);
                cells.Add(value);
                if (Count(cell, "number-rows-spanned", InputLimits.Rows) is > 1 and var rows)
                {
                    builder.Merge(column, line + rows - 1, value);
                }
            }

            column = end;
        }

        return cells;
    }

    private object? Value(XElement cell, string? style)
    {
        string Stored(string attribute) => (string?)cell.Attribute(Office + attribute) ?? "";
        double Number() => XmlConvert.ToDouble(Stored("value"));
        return Stored("value-type") switch
        {
            _ when (string?)cell.Attribute(CalcType) == "error" => Text(cell) is ['#', ..] shown ? shown : "#VALUE!",
            "float" => Quantity.InFormat(Number(), styles.FormatOf(style, Number())),
            "percentage" => Quantity.InFormat(Number(), "0%"),
            "currency" => Quantity.InFormat(Number(), $"0[${Stored("currency")}]"),
            "date" => DateTime.Parse(Stored("date-value"), CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind),
            "time" => XmlConvert.ToTimeSpan(Stored("time-value")),
            "boolean" => Stored("boolean-value").ToUpperInvariant(),
            "" when cell.Attribute(Tables + "formula") is not null && !cell.Elements(Texts + "p").Any() =>
                CellText.Uncalculated,
            _ => CellText.Clean(Text(cell) is { Length: > 0 } text ? text : Stored("string-value")),
        };
    }
}
