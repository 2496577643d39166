using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>What must be done to a zipped workbook before ExcelDataReader sees it.</summary>
internal static partial class WorkbookArchive
{
    private const int LargestPart = 300_000_000;

    /// <summary>
    /// Refuses an archive that unpacks past the limit, and turns failed and uncalculated formulas into text:
    /// ExcelDataReader gives them as empty cells, which may mean no demand.
    /// </summary>
    /// <returns>The workbook, and whether every sheet could be looked through.</returns>
    public static (byte[] Bytes, bool ShowsErrors) Prepare(string file, byte[] bytes)
    {
        // .NET unpacks no more than an entry declares, so the declared sizes can be trusted.
        using var zip = new ZipArchive(new MemoryStream(bytes));
        InputLimits.Require(
            zip.Entries.Sum(entry => Math.Min(entry.Length, int.MaxValue)),
            InputLimits.UnpackedBytes,
            file,
            "bytes in an unpacked workbook"
        );
        var sheets = zip
            .Entries.Where(entry => entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase))
            .ToLookup(entry =>
                entry.Length <= LargestPart && !entry.Name.EndsWith(".bin", StringComparison.OrdinalIgnoreCase)
            );
        var changed = sheets[true]
            .Select(entry => (entry.FullName, Xml: WithErrorsAsText(entry)))
            .Where(part => part.Xml is not null)
            .ToList();
        if (changed.Count > 0)
        {
            using var copy = new MemoryStream();
            copy.Write(bytes);
            using (var update = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true))
            {
                foreach ((string name, string? xml) in changed)
                {
                    update.GetEntry(name)!.Delete();
                    using var writer = new StreamWriter(update.CreateEntry(name, CompressionLevel.Fastest).Open());
                    writer.Write(xml);
                }
            }

            bytes = copy.ToArray();
        }

        return (bytes, !sheets[false].Any());
    }

    private static string? WithErrorsAsText(ZipArchiveEntry entry)
    {
        byte[] bytes = new byte[entry.Length];
        using Stream stream = entry.Open();
        stream.ReadExactly(bytes);
        if (bytes.AsSpan().IndexOf(" t=\"e\""u8) < 0 && bytes.AsSpan().IndexOf("f>"u8) < 0)
        {
            return null;
        }

        string xml = Encoding.UTF8.GetString(bytes);
        string mended = FormulaWithoutValue()
            .Replace(xml, $"<${{ns}}c${{place}} t=\"str\"><${{ns}}v>{CellText.Uncalculated}</${{ns}}v></${{ns}}c>")
            .Replace(" t=\"e\"", " t=\"str\"", StringComparison.Ordinal);
        return mended == xml ? null : mended;
    }

    // A formula of type str with an empty value has been calculated, and gave "".
    [GeneratedRegex(
        """<(?<ns>(?:\w+:)?)c(?![^<>]*t="str")(?:(?<place> r="\w+")| [\w:]+="[^"<>]*")*>\s*<\k<ns>f[^<>]*>(?:[^<]*</\k<ns>f>)?\s*(?:<\k<ns>v ?/>|<\k<ns>v></\k<ns>v>)?\s*</\k<ns>c>"""
    )]
    private static partial Regex FormulaWithoutValue();
}
