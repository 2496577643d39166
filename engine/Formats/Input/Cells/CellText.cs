using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>
/// The text of a cell, which is a string, a double, a <see cref="Quantity"/>, a DateTime or a TimeSpan, or null where
/// it is empty.
/// </summary>
internal static partial class CellText
{
    /// <summary>The text that stands in for a formula that was saved without its value, as scripts save them.</summary>
    public const string Uncalculated = "#FORMULA!";

    private static readonly HashSet<string> Totals =
    [
        .. "total totals grandtotal subtotal sum summa totalsumma delsumma totalt totaal totale totalgénéral".Split(
            ' '
        ),
        .. "summe zwischensumme gesamt gesamtsumme ergebnis gesamtergebnis result totalresult".Split(' '),
    ];

    /// <summary>Drops the differences that nobody sees in a spreadsheet. Null where nothing is left.</summary>
    public static string? Clean(string text)
    {
        if (text.AsSpan().ContainsAnyExceptInRange(' ', '~') || text.Contains("  ", StringComparison.Ordinal))
        {
            // The trip through UTF-8 replaces half a surrogate pair, on which Normalize would throw.
            text = Invisible().Replace(Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)), "");
            text = Spaces().Replace(text.Contains('\uFFFE') ? text : text.Normalize(), " ");
        }

        text = (text.Contains('\'') ? FormulaGuard().Replace(text, "") : text).Trim();
        return text.Length == 0 ? null : text;
    }

    public static string Show(object? cell) =>
        cell switch
        {
            null => "",
            string text => text,
            double number => number.ToString("0.###############", CultureInfo.InvariantCulture),
            Quantity quantity => Show(quantity.Value),
            DateTime { Year: < 1901 } time => time.ToString("H:mm", CultureInfo.InvariantCulture),
            DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>The letters and digits alone, in lower case, by which headers, sheets and files are matched.</summary>
    public static string Key(string text) =>
        string.Concat(Narrow(text).Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    /// <summary>A name without what slips of the keyboard change: case, width and a closing stop.</summary>
    public static string Loose(string name) => Narrow(name).TrimEnd('.', ',', ';', ':').ToUpperInvariant();

    /// <summary>A name without the zeros that pad its numbers: 000123-0010 gives 123-10.</summary>
    public static string Unpadded(string name) => Padding().Replace(Loose(name), "");

    /// <summary>With the full-width digits and letters of East Asian keyboards as plain ones.</summary>
    public static string Narrow(string text) =>
        text.AsSpan().ContainsAnyInRange('\uFF01', '\uFF5E')
            ? string.Concat(text.Select(c => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c))
            : text;

    /// <summary>The fault and its mend, where the text is what a failed formula leaves; else null.</summary>
    public static string? ErrorIn(string text) =>
        text switch
        {
            Uncalculated => "is a formula that was never calculated. Open the workbook in a spreadsheet and save it.",
            ['#', _, .., '!' or '?'] or "#N/A" or "#NV" or "#SAKNAS" or ['#', '#', '#', ..] =>
                "is a spreadsheet error. Mend the formula.",
            _ => null,
        };

    public static bool IsTotal(object? cell) => cell is string { Length: < 20 } text && Totals.Contains(Key(text));

    [GeneratedRegex(@"[\u00AD\u200B\u200E\u200F\u2060\uFEFF]")]
    private static partial Regex Invisible();

    [GeneratedRegex(@"(?<![0-9]|[0-9][.,])0+(?=[0-9])")]
    private static partial Regex Padding();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    // The apostrophe that keeps a spreadsheet from running a name as a formula is no part of the name.
    [GeneratedRegex("""(?<=^ ?|;)'+(?=[ "]*[=@+-])""")]
    private static partial Regex FormulaGuard();
}
