using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>What must be done to a zipped workbook before ExcelDataReader 3.6 sees it.</summary>
internal static partial class ExcelArchive
{
    /// <summary>The text that stands in for a formula's 0 that may be a true value or a placeholder.</summary>
    public const string DoubtfulZero = "#ZERO-FORMULA!";

    private const int LargestPart = 300_000_000;

    // Strict Open XML differs from the usual form in its namespaces, and in little else that the reader looks at.
    private static readonly (string Old, string New)[] Replacements =
    [
        ("//purl.oclc.org/ooxml/spreadsheetml/main", "//schemas.openxmlformats.org/spreadsheetml/2006/main"),
        (
            "//purl.oclc.org/ooxml/officeDocument/relationships",
            "//schemas.openxmlformats.org/officeDocument/2006/relationships"
        ),
        (" date1904=\"true\"", " date1904=\"1\""),
    ];

    /// <summary>
    /// Rewrites what the reader stumbles on, and turns failed and uncalculated formulas into text. The reader gives
    /// those as empty cells or as 0, which may mean no demand or no cost.
    /// </summary>
    /// <returns>The workbook, and whether every sheet could be looked through.</returns>
    public static (byte[] Bytes, bool ShowsErrors) Prepare(ZipArchive zip, byte[] bytes)
    {
        ZipArchiveEntry[] parts = [.. zip.Entries.Where(IsReadableXml)];
        string? zero = StandInForZero(parts);
        List<(string Name, string Xml)> changed = [];
        foreach (ZipArchiveEntry part in parts)
        {
            string xml = Text(part);
            string mended = Mended(xml, IsSheet(part), zero);
            if (mended != xml)
            {
                changed.Add((part.FullName, mended));
            }
        }

        bool showsErrors = zip.Entries.Where(IsSheet).All(IsReadableXml);
        return (changed.Count == 0 ? bytes : WithParts(bytes, changed), showsErrors);
    }

    private static bool IsSheet(ZipArchiveEntry entry) =>
        entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase)
        && Path.GetExtension(entry.Name).ToUpperInvariant() is ".XML" or ".BIN"
        && !entry.FullName.Contains("_rels/", StringComparison.OrdinalIgnoreCase);

    private static bool IsReadableXml(ZipArchiveEntry entry) =>
        entry.Length <= LargestPart && Path.GetExtension(entry.Name).ToUpperInvariant() is ".XML" or ".RELS";

    private static string Text(ZipArchiveEntry entry)
    {
        byte[] bytes = new byte[entry.Length];
        using Stream stream = entry.Open();
        stream.ReadExactly(bytes);
        return Encoding.UTF8.GetString(bytes);
    }

    /// <summary>
    /// XlsxWriter saves 0 for a formula unless it is given a value, and asks the spreadsheet to calculate on loading.
    /// Where other formulas have values, a 0 may be true. Null where the workbook was calculated.
    /// </summary>
    private static string? StandInForZero(ZipArchiveEntry[] parts)
    {
        bool awaitsCalculation = parts
            .Where(part => part.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase))
            .Any(part => AwaitsCalculation().IsMatch(Text(part)));
        return !awaitsCalculation ? null
            : parts.Where(IsSheet).Any(part => FormulaWithValue().IsMatch(Text(part))) ? DoubtfulZero
            : CellText.Uncalculated;
    }

    private static string Mended(string xml, bool isSheet, string? zero)
    {
        if (isSheet && xml.Contains("f>", StringComparison.Ordinal))
        {
            xml = FormulaWithoutValue().Replace(xml, AsText(CellText.Uncalculated));
            xml = zero is null ? xml : FormulaWithZero().Replace(xml, AsText(zero));
        }

        if (isSheet)
        {
            xml = xml.Replace(" t=\"e\"", " t=\"str\"", StringComparison.Ordinal);
            xml = WithoutEmptyCells(xml);
            xml = ColumnWithoutWidth().Replace(xml, "$0width=\"9\" ");
        }

        return Replacements.Aggregate(xml, (text, pair) => text.Replace(pair.Old, pair.New, StringComparison.Ordinal));
    }

    /// <summary>
    /// The reader walks the whole rectangle up to the last cell, even one that has only a style. Where cells or rows
    /// have no address, the empty ones keep the others in place.
    /// </summary>
    private static string WithoutEmptyCells(string xml) =>
        FarEmptyCell().IsMatch(xml) && !WithoutAddress().IsMatch(xml)
            ? EmptyRow().Replace(EmptyCell().Replace(xml, ""), "")
            : xml;

    private static string AsText(string text) =>
        $"<${{ns}}c${{place}} t=\"str\"><${{ns}}v>{text}</${{ns}}v></${{ns}}c>";

    private static byte[] WithParts(byte[] bytes, List<(string Name, string Xml)> parts)
    {
        using var copy = new MemoryStream();
        copy.Write(bytes);
        using (var update = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true))
        {
            foreach ((string name, string xml) in parts)
            {
                update.GetEntry(name)!.Delete();
                using var writer = new StreamWriter(update.CreateEntry(name, CompressionLevel.Fastest).Open());
                writer.Write(xml);
            }
        }

        return copy.ToArray();
    }

    private const string CellStart = """<(?<ns>(?:\w+:)?)c""";
    private const string ThroughFormula =
        """(?:(?<place> r="\w+")| [\w:]+="[^"<>]*")*>\s*<\k<ns>f[^<>]*>(?:[^<]*</\k<ns>f>)?\s*""";
    private const string CellEnd = @"\s*</\k<ns>c>";

    // A formula of type str with an empty value has been calculated, and gave "".
    [GeneratedRegex(
        CellStart + """(?![^<>]*t="str")""" + ThroughFormula + @"(?:<\k<ns>v ?/>|<\k<ns>v></\k<ns>v>)?" + CellEnd
    )]
    private static partial Regex FormulaWithoutValue();

    [GeneratedRegex(CellStart + ThroughFormula + @"<\k<ns>v>0</\k<ns>v>" + CellEnd)]
    private static partial Regex FormulaWithZero();

    [GeneratedRegex(@"</(?:\w+:)?f>\s*<(?:\w+:)?v>(?!0?<)")]
    private static partial Regex FormulaWithValue();

    [GeneratedRegex(@"fullCalcOnLoad=""(?:1|true)""|calcOnSave=""(?:0|false)""")]
    private static partial Regex AwaitsCalculation();

    private const string EndsEmpty = @"[^<>]*(?:/>|(?<!/)>\s*</(?:\w+:)?";

    [GeneratedRegex("""<(?:\w+:)?(c|row) (?=[^<>]*\br="(?:[A-Z]{2}|[A-Z]?[0-9]{5}))""" + EndsEmpty + @"\1>)")]
    private static partial Regex FarEmptyCell();

    [GeneratedRegex(@"<(?:\w+:)?c " + EndsEmpty + "c>)")]
    private static partial Regex EmptyCell();

    [GeneratedRegex(@"<(?:\w+:)?row " + EndsEmpty + "row>)")]
    private static partial Regex EmptyRow();

    [GeneratedRegex(@"<(?:\w+:)?(?:c|row)(?=[ />])(?![^<>]* r=)")]
    private static partial Regex WithoutAddress();

    [GeneratedRegex(@"<(?:\w+:)?col (?![^<>]*\bwidth=)")]
    private static partial Regex ColumnWithoutWidth();
}
