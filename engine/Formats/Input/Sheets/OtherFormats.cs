using System.Text;

namespace Trap.Engine;

/// <summary>Names the formats that are not read, so that a sound file is never called damaged.</summary>
internal static class OtherFormats
{
    private const int HeadLength = 2048;

    public static InputException Refusal(string file, string format) =>
        Problems.Refusal(file, $"it is {format}, which Trap does not read. Save its tables as .xlsx or CSV.");

    /// <summary>The format that a file's first bytes prove, or null.</summary>
    public static string? OfBytes(byte[] bytes) =>
        bytes switch
        {
            _ when bytes.AsSpan().StartsWith("%PDF-"u8) => "a PDF document",
            _ when bytes.AsSpan().StartsWith("SQLite format 3"u8) => "an SQLite database",
            _ when bytes.AsSpan().StartsWith("PAR1"u8) && bytes.AsSpan().EndsWith("PAR1"u8) => "a Parquet file",
            [0, 1, 0, 0, (byte)'S', (byte)'t', ..] => "an Access database",
            [0x1F, 0x8B, ..] => "a gzip archive",
            [0x37, 0x7A, 0xBC, 0xAF, ..] => "a 7-Zip archive",
            [0x52, 0x61, 0x72, 0x21, 0x1A, ..] => "a RAR archive",
            [0x89, 0x50, 0x4E, 0x47, ..] or [0xFF, 0xD8, 0xFF, ..] => "a picture",
            [3, _, >= 1 and <= 12, >= 1 and <= 31, ..] => "a dBase table",
            _ => null,
        };

    /// <summary>The format of a text that is neither CSV nor HTML, or null.</summary>
    public static string? OfText(string text)
    {
        string head = text[..Math.Min(text.Length, HeadLength)].TrimStart();
        bool Starts(string mark) => head.StartsWith(mark, StringComparison.OrdinalIgnoreCase);
        bool Has(string mark) => head.Contains(mark, StringComparison.OrdinalIgnoreCase);
        return Has("MIME-Version:") && Has("Content-Type:") ? "a web archive (MHTML)"
            : Starts("<") && Has("<Workbook") && !Has("<html") ? "an Excel 2003 XML spreadsheet"
            : Starts("<") && Has("<office:document") ? "a flat OpenDocument file (.fods)"
            : Starts("<?xml") && !Has("<html") && !Has("<table") ? "an XML file"
            : Starts(@"{\rtf") ? "an RTF document"
            : Starts("ID;P") && Has("\nC;") ? "a SYLK spreadsheet"
            : Starts("TABLE") && Has("\nVECTORS") ? "a DIF spreadsheet"
            : (Starts("{") || (Starts("[") && Has("{"))) && Has("\":") ? "a JSON file"
            : null;
    }

    /// <summary>The format of a zip archive with these entries, or null where it is an Excel workbook.</summary>
    public static string? OfArchive(string[] entries)
    {
        bool Has(string mark) => entries.Any(entry => entry.Contains(mark, StringComparison.OrdinalIgnoreCase));
        return Has("word/document") ? "a Word document"
            : Has("ppt/presentation") ? "a PowerPoint presentation"
            : Has(".iwa") ? "an Apple Numbers document"
            : Has("workbook.xml") || Has("workbook.bin") || Has("[Content_Types].xml") ? null
            : "a zip archive";
    }

    /// <summary>The format of a compound file that is no workbook, by the name of its main stream, or null.</summary>
    public static string? OfCompoundFile(byte[] bytes)
    {
        bool Has(string stream) => bytes.AsSpan().IndexOf(Encoding.Unicode.GetBytes(stream)) >= 0;
        return Has("WordDocument") ? "a Word document"
            : Has("PowerPoint Document") ? "a PowerPoint presentation"
            : Has("__substg1.0") ? "an Outlook message"
            : null;
    }
}
