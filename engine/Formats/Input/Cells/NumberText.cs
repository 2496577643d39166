using System.Globalization;
using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>
/// What a text is worth if its decimal mark is a point, and if it is a comma. Each is null where the text does not fit.
/// </summary>
/// <param name="WithPoint">The value of 1,250.5.</param>
/// <param name="WithComma">The value of 1.250,5.</param>
/// <param name="Unit">What stands before or after the digits, in lower case.</param>
internal sealed partial record NumberText(double? WithPoint, double? WithComma, string Unit)
{
    /// <summary>As 1.250 is.</summary>
    public bool IsAmbiguous => WithPoint is { } point && WithComma is { } comma && point != comma;

    /// <summary>The decimal mark that this text proves, as 6,5 does.</summary>
    public char? Proves =>
        (WithPoint, WithComma) switch
        {
            (not null, null) => '.',
            (null, not null) => ',',
            _ => null,
        };

    /// <summary>Whether a cell holds a number, stored or written.</summary>
    public static bool IsNumber(object? cell) =>
        cell is double or Quantity or TimeSpan
        || (cell is string text && Of(text) is not { WithPoint: null, WithComma: null });

    public static NumberText Of(string text)
    {
        // Nearly every number is plain digits with at most one mark, which needs no pattern.
        int mark = text.AsSpan().IndexOfAnyExceptInRange('0', '9');
        if (
            mark < 0
            || (mark > 0 && text[mark] is '.' or ',' && !text.AsSpan(mark + 1).ContainsAnyExceptInRange('0', '9'))
        )
        {
            double value = double.Parse(text.Replace(',', '.'), CultureInfo.InvariantCulture);
            double? grouped =
                mark is > 0 and <= 3 && text.Length == mark + 4 && text[0] != '0' ? Math.Round(1000 * value) : null;
            return mark < 0 ? new(value, value, "")
                : text[mark] == '.' ? new(value, grouped, "")
                : new(grouped, value, "");
        }

        Match parts = Parts().Match(CellText.Narrow(text).Replace('\u2212', '-').Replace('\u2019', '\''));
        string digits = parts.Groups["digits"].Value;
        string swapped = digits.Replace('.', '_').Replace(',', '.').Replace('_', ',');
        int sign = parts.Groups["minus"].Success ? -1 : 1;
        return new(
            sign * Parse(digits) + 0.0,
            sign * Parse(swapped) + 0.0,
            (parts.Groups["before"].Value + parts.Groups["after"].Value).ToLowerInvariant()
        );
    }

    private static double? Parse(string digits) =>
        Grouped().IsMatch(digits)
        && double.TryParse(
            string.Concat(digits.Where(c => c is not (',' or ' ' or '\''))),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double value
        )
            ? value
            : null;

    // SAP writes the minus after the digits, and accountants put a negative number in brackets.
    [GeneratedRegex(
        @"^(?:(?<minus>-|\((?=.*\)$))|\+)? ?(?<before>\p{Sc}|[A-Z]{3}|kr)? ?(?<minus>-)?"
            + @"(?<digits>[0-9.,](?:[0-9.,' ]{0,40}[0-9.,])?(?:[eE][+-]?[0-9]{1,3})?)(?<minus>(?<=[0-9])-)? ?"
            + @"(?<after>%|\p{Sc}|\p{L}{1,8}\.?(?: ?/ ?[0-9]{0,6} ?\p{L}{0,8})?)?(?:(?<=^\(.*)\))?$"
    )]
    private static partial Regex Parts();

    [GeneratedRegex(@"^(?:[0-9]*|[1-9][0-9]{0,2}(?<mark>[, '])[0-9]{3}(?:\k<mark>[0-9]{3})*)(?:\.[0-9]*)?(?:[eE].*)?$")]
    private static partial Regex Grouped();
}
