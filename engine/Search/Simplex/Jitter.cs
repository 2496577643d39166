namespace Trap.Engine;

/// <summary>Numbers that look random and are the same in every run, by the SplitMix64 finaliser.</summary>
internal static class Jitter
{
    public static ulong Hash(ulong seed)
    {
        ulong mixed = seed + 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }

    /// <summary>From 1 to 2.</summary>
    public static double Of(long seed) => 1 + ((Hash((ulong)seed) >> 11) / (double)(1L << 53));
}
