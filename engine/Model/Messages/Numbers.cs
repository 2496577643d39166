using System.Globalization;

namespace Trap.Engine;

/// <summary>Numbers as text, the same in every culture.</summary>
internal static class Numbers
{
    /// <summary>The value without the binary dust that sums of decimals gather.</summary>
    public static double Tidy(double value) =>
        double.IsFinite(value) && Math.Abs(value) < 1e13
            ? double.Parse(
                Math.Round(value, 11).ToString("G14", CultureInfo.InvariantCulture),
                CultureInfo.InvariantCulture
            ) + 0.0
            : value;

    /// <summary>The tidied value, for people.</summary>
    public static string Show(double value) => Tidy(value).ToString("0.###########", CultureInfo.InvariantCulture);
}
