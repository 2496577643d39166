using System.Globalization;

namespace Trap.Engine;

/// <summary>Converts units in decimal arithmetic, so that 57.3% is the very double that 0.573 is.</summary>
internal static class Decimals
{
    // The type decimal holds 28 digits, which factors of these sizes neither overflow nor lose.
    private const double Largest = 1e12;
    private const double Smallest = 1e-9;

    /// <summary>The value times a numerator, over a denominator.</summary>
    public static double Scale(double value, double times, double over)
    {
        if (times == over)
        {
            return value;
        }

        double rough = value * times / over;
        if (!Fits(value) || !Fits(times) || !Fits(over) || !Fits(rough))
        {
            return rough;
        }

        decimal exact = (decimal)value * (decimal)times / (decimal)over;
        return double.Parse(exact.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    /// <summary>The sum, so that thirty times 7.1 hours are 213.</summary>
    public static double Add(double first, double second) =>
        Fits(first) && Fits(second) ? (double)((decimal)first + (decimal)second) : first + second;

    private static bool Fits(double number) => Math.Abs(number) is > Smallest and < Largest;
}
