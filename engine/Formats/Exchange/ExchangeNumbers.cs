using System.Globalization;

namespace Trap.Engine;

/// <summary>Numbers as model files hold them.</summary>
internal static class ExchangeNumbers
{
    /// <summary>SCIP and CPLEX take anything from here up as infinite, which covers the customary 1e30.</summary>
    private const double Infinite = 1e20;

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Format(double value) =>
        value switch
        {
            double.PositiveInfinity => "1e30",
            double.NegativeInfinity => "-1e30",
            _ => (value + 0.0).ToString("R", CultureInfo.InvariantCulture),
        };

    /// <summary>The number, infinite where it is huge, or null where the text is none.</summary>
    public static double? Parse(string text)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
        {
            // Fortran writes 1.5D+2, and C writes inf.
            string respelt = text.ToUpperInvariant()
                .Replace('D', 'E')
                .Replace("INF", "Infinity", StringComparison.Ordinal);
            value = double.TryParse(respelt, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
                ? value
                : double.NaN;
        }

        return double.IsNaN(value) ? null
            : Math.Abs(value) >= Infinite ? value * double.PositiveInfinity
            : value + 0.0;
    }

    /// <summary>
    /// The sum of two numbers as they are written, so that a row from 0.1 with range 0.2 ends at 0.3.
    /// </summary>
    public static double Sum(double first, double second) =>
        FitsDecimal(first) && FitsDecimal(second)
            ? double.Parse(
                (AsWritten(first) + AsWritten(second)).ToString(CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            )
            : first + second;

    private static bool FitsDecimal(double value) => Math.Abs(value) is > 1e-10 and < Infinite;

    private static decimal AsWritten(double value) =>
        decimal.Parse(Format(value), NumberStyles.Float, CultureInfo.InvariantCulture);
}
