using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>A stored number whose format shows a unit beside it, as the format 0 "min" does.</summary>
/// <param name="Value">The number. Under the unit % it is the share: 0.8 for 80%.</param>
/// <param name="Unit">The format's text, in lower case.</param>
internal sealed partial record Quantity(double Value, string Unit)
{
    private static readonly SearchValues<char> SignsOfText = SearchValues.Create("\"\\%$€£");

    /// <summary>The cell for a spreadsheet's number in an Excel number format.</summary>
    public static object InFormat(double number, string? format)
    {
        // The number 7 in the format 000 is the name 007 to its reader.
        if (format is ['0', '0', ..] && !format.AsSpan().ContainsAnyExcept('0') && double.IsInteger(number))
        {
            return number.ToString(format, CultureInfo.InvariantCulture);
        }

        // Excel shows fifteen digits; past them lies the binary dust of formulas.
        number = double.IsInteger(number)
            ? number + 0.0
            : double.Parse(number.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        if (format is null or "General" || !format.AsSpan().ContainsAny(SignsOfText))
        {
            return number;
        }

        string positive = FirstSection().Match(format).Value;
        string digits = Literal().Replace(positive, "");
        string unit = string.Concat(Literal().Matches(positive).Select(literal => literal.Groups["text"].Value))
            .Trim(' ', '\u00A0', '-', '(', ')', '.')
            .ToLowerInvariant();

        // A comma after the digits shows thousands. The "k" beside them tells of the display, not of the number.
        bool isScaledForDisplay = digits.TrimEnd().EndsWith(',');
        return digits.Contains('%') ? new Quantity(number, "%")
            : unit.Length == 0 || isScaledForDisplay ? number
            : new Quantity(unit == "%" ? Decimals.Scale(number, 1, 100) : number, unit);
    }

    [GeneratedRegex("""^(?:"[^"]*"|\\.|[^;])*""")]
    private static partial Regex FirstSection();

    // Padding (_x, *x) and colours or conditions in square brackets show no text.
    [GeneratedRegex("""[_*].|"(?<text>[^"]*)"|\\(?<text>.)|\[\$(?<text>[^\]-]*)[^\]]*\]|\[[^\]]*\]|(?<text>\p{Sc})""")]
    private static partial Regex Literal();
}
