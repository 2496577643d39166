namespace Trap.Engine;

/// <summary>What arithmetic in doubles does to numbers that were decimals, and how to undo it.</summary>
internal static class Rounding
{
    /// <summary>A few units in the last place: what one product or quotient can be off, as a share of it.</summary>
    public const double OfQuotient = 1e-15;

    /// <summary>What a sum of up to thousands of terms can be off, as a share of their sizes.</summary>
    public const double OfSum = 1e-12;

    /// <summary>A count of pieces or steps that is this near a whole number is that number.</summary>
    public const double OfCount = 1e-9;

    // A sum of decimals mostly keeps this many digits, and is then off by no more than this share of its terms.
    private const int TrustedDigits = 14;
    private const double OfShortSum = 5e-15;

    // A difference below this share of its terms has lost digits that the check of a plan would miss.
    private const double Cancelling = 0.1;

    /// <summary>The whole part of a quotient that may have come out a little short.</summary>
    public static double Floor(double value) =>
        double.IsFinite(value) ? Math.Floor(value + OfCount + (OfQuotient * Math.Abs(value))) : value;

    /// <summary>The next whole number from a quotient that may have come out a little long. It is never −0.</summary>
    public static double Ceiling(double value) => 0 - Floor(-value);

    /// <summary>
    /// What is left of a limit once a constant is taken off. This is the one rule for "on the limit": where the two
    /// nearly cancel, the difference gets back the digits that their rounding has spoilt.
    /// </summary>
    public static double Remainder(double limit, double taken) => Restored(limit - taken, taken);

    /// <summary>The same for a difference that has been taken already.</summary>
    public static double Restored(double left, double taken) =>
        Math.Abs(left) < Cancelling * Math.Abs(taken) ? Snap(left, Math.Abs(taken) + Math.Abs(left)) : left;

    /// <summary>The short decimal, if any, that a value is but for the rounding of numbers of this size.</summary>
    public static double Snap(double value, double size)
    {
        if (!double.IsNormal(size) || !double.IsFinite(value))
        {
            return value;
        }

        int places = TrustedDigits - 1 - (int)Math.Floor(Math.Log10(size));
        double power = Math.Pow(10, Math.Abs(places));
        double snapped = places >= 0 ? Math.Round(value * power) / power : Math.Round(value / power) * power;
        return Math.Abs(snapped - value) <= OfShortSum * size ? snapped + 0.0 : value;
    }
}
