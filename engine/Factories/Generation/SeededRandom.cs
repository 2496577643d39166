namespace Trap.Engine;

/// <summary>
/// Seeded draws (SplitMix64). System.Random may change between .NET versions, and logarithms and cosines
/// differ between platforms, so only operations that IEEE 754 fixes to the bit are used.
/// </summary>
internal sealed class SeededRandom(int seed, int stream)
{
    private ulong state = ((ulong)(uint)stream << 32) | (uint)seed;

    /// <summary>Uniform in [0, 1).</summary>
    public double Next()
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return ((bits ^ (bits >> 31)) >> 11) / (double)(1UL << 53);
    }

    public double Between(double low, double high) => low + ((high - low) * Next());

    /// <summary>A whole number, both ends included.</summary>
    public int Whole(int low, int high) => low + (int)(Next() * (high - low + 1));

    /// <summary>Azzalini's skew normal with location 0 and scale 1.</summary>
    public double SkewNormal(double shape) =>
        ((shape * Math.Abs(Normal())) + Normal()) / Math.Sqrt(1 + (shape * shape));

    public T[] Shuffled<T>(IEnumerable<T> items)
    {
        T[] order = [.. items];
        for (int i = order.Length - 1; i > 0; i--)
        {
            int other = Whole(0, i);
            (order[i], order[other]) = (order[other], order[i]);
        }

        return order;
    }

    // Twelve uniform draws have variance 1 and are close to normal within the range that is used.
    private double Normal()
    {
        double sum = -6;
        for (int i = 0; i < 12; i++)
        {
            sum += Next();
        }

        return sum;
    }
}
