using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using UtfUnknown;

namespace Trap.Engine;

/// <summary>Turns a file's bytes into text.</summary>
internal static partial class TextDecoder
{
    private const int Sample = 4096;

    /// <summary>
    /// What the file marks or proves comes first, then --encoding, then what a web page declares, and last a guess
    /// that the user is told of.
    /// </summary>
    public static string Decode(byte[] bytes, string place, Reading reading)
    {
        if (OtherFormats.OfBytes(bytes) is { } format)
        {
            throw OtherFormats.Refusal(place, format);
        }

        Encoding? named = reading.Options.Encoding is { } name ? Named(name) : null;
        Encoding encoding = Marked(bytes)
            ?? Unmarked16(bytes)
            ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : named ?? Declared(bytes) ?? Guess(bytes, place, reading));
        string text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');

        // Fixed-width exports pad with NUL; other control characters beside it mean binary data.
        return text.Contains('\0') && text.AsSpan().ContainsAnyInRange('\u0001', '\u0008')
            ? throw Problems.Refusal(place, "it is not a text file. Save it as CSV, or give the workbook itself.")
            : text.Replace('\0', ' ');
    }

    public static void AllowCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private static Encoding? Marked(byte[] bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    // Separators and digits are ASCII, so UTF-16 shows as zeros in every other byte.
    private static Encoding? Unmarked16(byte[] bytes)
    {
        int length = Math.Min(bytes.Length, Sample);
        Span<int> zeros = [0, 0];
        for (int i = 0; i < length; i++)
        {
            zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
        }

        return Math.Abs(zeros[1] - zeros[0]) <= length / 8 ? null
            : zeros[1] > zeros[0] ? Encoding.Unicode
            : Encoding.BigEndianUnicode;
    }

    private static Encoding Named(string name)
    {
        AllowCodePages();
        try
        {
            return int.TryParse(name, out int page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"--encoding: {Problems.Quote(name)} is not known. "
                    + "Write a name such as windows-1252, or a code page such as 850."
            );
        }
    }

    /// <summary>A page's own code page. These bytes are not Unicode, whatever it says.</summary>
    private static Encoding? Declared(byte[] bytes)
    {
        string head = Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 16 * Sample));
        string name = Declaration().Match(head).Groups[1].Value;
        if (!head.AsSpan().TrimStart().StartsWith('<') || name.Length == 0)
        {
            return null;
        }

        // Browsers take ASCII and Latin-1 for Windows-1252, and so pages say them when they mean that.
        bool isWestern = name.ToUpperInvariant() is "ISO-8859-1" or "LATIN1" or "US-ASCII" or "ASCII";
        return CodePagesEncodingProvider.Instance.GetEncoding(isWestern ? "windows-1252" : name);
    }

    [GeneratedRegex("""<(?:meta[^<>]*charset|\?xml[^<>]*encoding)\s*=\s*["']?([\w-]+)""", RegexOptions.IgnoreCase)]
    private static partial Regex Declaration();

    /// <summary>The first bad line of a file whose other accents are UTF-8, which a code page would garble.</summary>
    private static int? StrayLine(byte[] bytes)
    {
        string text = Encoding.UTF8.GetString(bytes);
        int bad = text.AsSpan().Count('\uFFFD');
        return text.Count(letter => letter > 0x7F) - bad > 2 * bad
            ? text.AsSpan(0, text.IndexOf('\uFFFD')).Count('\n') + 1
            : null;
    }

    private static Encoding Guess(byte[] bytes, string place, Reading reading)
    {
        AllowCodePages();
        if (StrayLine(bytes) is { } line)
        {
            throw Problems.Refusal(
                $"{place}, line {line}",
                "the file is UTF-8, but a letter here is in another encoding. Type it again and save as UTF-8."
            );
        }

        // Accents here and there among plain letters are too little for the detector, and are mostly Western European.
        // Other scripts show as runs of high bytes.
        int first = bytes.AsSpan().IndexOfAnyInRange((byte)0x80, (byte)0xFF);
        byte[] sample = bytes[Math.Max(0, first - 16)..Math.Min(bytes.Length, first + (16 * Sample))];
        bool otherScript = Enumerable
            .Range(0, Math.Max(0, sample.Length - 3))
            .Any(i => (sample[i] & sample[i + 1] & sample[i + 2] & sample[i + 3]) >= 0x80);
        Encoding encoding = (otherScript ? CharsetDetector.DetectFromBytes(sample).Detected?.Encoding : null)
            ?? Encoding.GetEncoding(1252);
        string example = encoding
            .GetString(sample)
            .Split(['\r', '\n', ',', ';', '\t'])
            .FirstOrDefault(cell => !Ascii.IsValid(cell))
            ?? "";
        reading.Warn(
            place,
            $"it is not UTF-8 and was read as {encoding.WebName}, which gives {Problems.Quote(example)}. "
                + "If that is wrong, name the encoding with --encoding."
        );
        return encoding;
    }
}
