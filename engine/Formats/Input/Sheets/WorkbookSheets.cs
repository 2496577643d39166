using System.IO.Compression;
using ExcelDataReader.Exceptions;

namespace Trap.Engine;

/// <summary>Opens a workbook of any format that is read, by its content and whatever its name.</summary>
internal static class WorkbookSheets
{
    /// <summary>A zip archive, a compound file (.xls, or any workbook with a password), or Excel 2 to 4.</summary>
    public static bool Recognises(byte[] bytes) =>
        IsZip(bytes) || bytes is [0xD0, 0xCF, 0x11, 0xE0, ..] or [9, 0 or 2 or 4 or 8, 4 or 6 or 8 or 16, 0, 0, ..];

    public static List<NamedSheet> Read(string file, byte[] bytes)
    {
        try
        {
            return IsZip(bytes) ? ReadZip(file, bytes) : ExcelSheets.Read(file, bytes, showsErrors: false);
        }
        catch (InvalidPasswordException)
        {
            throw HasPassword(file);
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // A damaged file surfaces from the zip, XML and Excel libraries as almost any kind of exception.
            throw OtherFormats.OfCompoundFile(bytes) is { } format
                ? OtherFormats.Refusal(file, format)
                : Problems.Refusal(file, "it is damaged. Open it in a spreadsheet and save it as .xlsx.");
        }
    }

    private static bool IsZip(byte[] bytes) => bytes is [0x50, 0x4B, 3, 4, ..];

    private static InputException HasPassword(string file) =>
        Problems.Refusal(file, "the workbook has a password. Save a copy without one.");

    private static List<NamedSheet> ReadZip(string file, byte[] bytes)
    {
        // .NET unpacks no more than an entry declares, so the declared sizes can be trusted.
        using var zip = new ZipArchive(new MemoryStream(bytes));
        long unpacked = zip.Entries.Sum(entry => Math.Min(entry.Length, int.MaxValue));
        InputLimits.Require(unpacked, InputLimits.UnpackedBytes, file, "bytes in an unpacked workbook");
        if (zip.GetEntry("content.xml") is { } content)
        {
            return ReadOpenDocument(file, zip, content);
        }

        if (OtherFormats.OfArchive([.. zip.Entries.Select(entry => entry.FullName)]) is { } format)
        {
            throw OtherFormats.Refusal(file, format);
        }

        (byte[] prepared, bool showsErrors) = ExcelArchive.Prepare(zip, bytes);
        return ExcelSheets.Read(file, prepared, showsErrors);
    }

    private static List<NamedSheet> ReadOpenDocument(string file, ZipArchive zip, ZipArchiveEntry content)
    {
        bool Mentions(string entry, string text)
        {
            using var reader = new StreamReader(zip.GetEntry(entry)?.Open() ?? Stream.Null);
            return reader.ReadToEnd().Contains(text, StringComparison.Ordinal);
        }

        if (Mentions("META-INF/manifest.xml", "encryption-data"))
        {
            throw HasPassword(file);
        }

        if (Mentions("mimetype", "opendocument") && !Mentions("mimetype", "spreadsheet"))
        {
            throw OtherFormats.Refusal(file, "an OpenDocument text or presentation");
        }

        ZipArchiveEntry[] parts = zip.GetEntry("styles.xml") is { } styles ? [styles, content] : [content];
        return OpenDocumentSheets.Read(file, parts);
    }
}
