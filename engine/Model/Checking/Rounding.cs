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

    /// <summary>The whole part of a quotient that may have come out a little short.</summary>
    public static double Floor(double value) =>
        double.IsFinite(value) ? Math.Floor(value + OfCount + (OfQuotient * Math.Abs(value))) : value;

    /// <summary>The next whole number from a quotient that may have come out a little long. It is never −0.</summary>
    public static double Ceiling(double value) => 0 - Floor(-value);
}
