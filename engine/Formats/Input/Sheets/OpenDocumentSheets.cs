using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Trap.Engine;

/// <summary>Takes the cells out of an OpenDocument spreadsheet (.ods), as LibreOffice saves it.</summary>
internal sealed class OpenDocumentSheets
{
    private const int MostColumns = 16_384;
    private const string Prefix = "urn:oasis:names:tc:opendocument:xmlns:";

    private static readonly XNamespace Office = Prefix + "office:1.0";
    private static readonly XNamespace Tables = Prefix + "table:1.0";
    private static readonly XNamespace Texts = Prefix + "text:1.0";
    private static readonly XNamespace Styles = Prefix + "style:1.0";
    private static readonly XNamespace Formats = Prefix + "datastyle:1.0";
    private static readonly XName CalcType = XName.Get(
        "value-type",
        "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"
    );

    private readonly Dictionary<string, string> formats = [];
    private readonly Dictionary<string, (string? Format, string? Parent)> styles = [];

    /// <summary>Reads the parts in order: the styles, and then the content.</summary>
    public static List<NamedSheet> Read(string file, IEnumerable<Stream> parts)
    {
        var document = new OpenDocumentSheets();
        List<NamedSheet> sheets = [];
        foreach (Stream part in parts)
        {
            using var reader = XmlReader.Create(part, new XmlReaderSettings { CloseInput = true });
            while (!reader.EOF)
            {
                if (IsAt(reader, Tables + "table"))
                {
                    string name = reader.GetAttribute("name", Tables.NamespaceName) ?? "";
                    using XmlReader table = reader.ReadSubtree();
                    sheets.Add(NamedSheet.Worksheet(name, () => document.ReadSheet($"{file}, sheet {name}", table)));
                }
                else if (IsAt(reader, Styles + "style") || IsAt(reader, Formats + "number-style"))
                {
                    document.Remember((XElement)XNode.ReadFrom(reader));
                    continue;
                }

                reader.Read();
            }
        }

        return sheets;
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

    /// <summary>Keeps a cell style, or a number format in Excel's notation, as far as zeros and units go.</summary>
    private void Remember(XElement style)
    {
        string? Of(string attribute) => (string?)style.Attribute(Styles + attribute);
        if (style.Name.LocalName == "style")
        {
            styles[Of("name") ?? ""] = (Of("data-style-name"), Of("parent-style-name"));
            return;
        }

        XElement? number = style.Element(Formats + "number");
        int digits = Math.Clamp((int?)number?.Attribute(Formats + "min-integer-digits") ?? 1, 1, 40);
        string scale = number?.Attribute(Formats + "display-factor") is null ? "" : ",";
        string unit = string.Concat(style.Elements(Formats + "text").Select(text => text.Value)).Replace('"', ' ');
        formats[Of("name") ?? ""] = new string('0', digits) + scale + (unit.Length > 0 ? $"\"{unit}\"" : "");
    }

    private string? FormatOf(string? style)
    {
        (string? format, string? parent) = styles.GetValueOrDefault(style ?? "");
        return formats.GetValueOrDefault(format ?? styles.GetValueOrDefault(parent ?? "").Format ?? "");
    }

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
            "float" => Quantity.InFormat(Number(), FormatOf(style)),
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
