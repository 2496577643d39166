using System.Globalization;
using System.Text.RegularExpressions;

namespace Trap.Engine;

/// <summary>A length of time that is written as on a clock: 6:30 or 0:01:30.</summary>
internal static partial class ClockText
{
    public static bool IsClock(object? cell) => cell is string text && text.Contains(':') && Clock().IsMatch(text);

    /// <summary>Three parts are hours, minutes and seconds. Two are the column's own unit and its sixtieths.</summary>
    public static (double Value, Unit Unit) Read(string text)
    {
        double[] parts = Array.ConvertAll(text.Split(':'), part => double.Parse(part, CultureInfo.InvariantCulture));
        double inLastPart = parts.Aggregate((sum, part) => (60 * sum) + part);
        return parts.Length == 3 ? (inLastPart, new Unit { Seconds = 1 }) : (inLastPart / 60, Unit.None);
    }

    [GeneratedRegex(@"^[0-9]{1,7}:[0-5][0-9](?::[0-5][0-9](?:\.[0-9]{1,9})?)?$")]
    private static partial Regex Clock();
}
