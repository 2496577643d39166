namespace Trap.Engine;

/// <summary>
/// Mixed-integer rounding (Nemhauser and Wolsey 1990) of a row s + Σ gain × gate ≥ need, where s is 0 or more and the
/// gates are whole. It gives s + Σ <see cref="Of"/>(gain) × gate ≥ <see cref="Need"/>, which whole gates satisfy too.
/// </summary>
/// <param name="Divisor">The gain that counts as one unit.</param>
/// <param name="Remainder">What the need has beyond whole units.</param>
/// <param name="Need">The rounded need.</param>
internal readonly record struct GainRounding(double Divisor, double Remainder, double Need)
{
    // With a remainder below this share of the divisor, the rounded row would be all but empty.
    private const double LeastRemainder = 0.05;

    /// <summary>The plainest case: a gate that meets the need by itself has no use for a larger gain.</summary>
    public static GainRounding Clipping(double need) =>
        new(double.PositiveInfinity, Math.Max(0, need), Math.Max(0, need));

    public static GainRounding By(double divisor, double need)
    {
        double units = Math.Floor(need / divisor);
        double remainder = need - (units * divisor);
        bool isUseful = units > 0 && remainder > LeastRemainder * divisor;
        return isUseful ? new(divisor, remainder, remainder * (units + 1) * (1 - MasterRow.Safety)) : Clipping(need);
    }

    public double Of(double gain)
    {
        if (gain < Divisor)
        {
            return Math.Min(gain, Remainder);
        }

        double units = Math.Floor(gain / Divisor);
        return Math.Min(Need, (units * Remainder) + Math.Min(Remainder, gain - (units * Divisor)));
    }
}
