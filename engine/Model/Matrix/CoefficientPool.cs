using System.Runtime.InteropServices;

namespace Trap.Engine;

/// <summary>
/// The coefficients of rows under construction. Most rows of a large model have the same as an earlier one, such as a
/// run of ones and then −1, and those are stored once.
/// </summary>
internal sealed class CoefficientPool
{
    // A prime, so that every bit of a sample counts for its place.
    private const int Remembered = 251;

    private double[] values = [];
    private (int Start, int Length)[]? recent;

    /// <summary>The coefficients of the finished rows, and room for more.</summary>
    public double[] Values => values;

    public int Count { get; private set; }

    /// <summary>Room for so many coefficients of the row at hand, with those that it has so far.</summary>
    public Span<double> Draft(int length)
    {
        while (Count + length > values.Length)
        {
            values = Growth.Larger(values);
        }

        return new Span<double>(values, Count, length);
    }

    /// <summary>Ends the row at hand, and says where its coefficients stand.</summary>
    public int Keep(int length)
    {
        if (length == 0)
        {
            return 0;
        }

        Span<double> row = Draft(length);
        double sample = row[0] + (3 * row[^1]) + (7.0 * length);
        recent ??= new (int, int)[Remembered];
        ref (int Start, int Length) like = ref recent[(BitConverter.DoubleToUInt64Bits(sample) >> 32) % Remembered];
        if (like.Length != length || !AreSame(row, values.AsSpan(like.Start, length)))
        {
            like = (Count, length);
            Count += length;
        }

        return like.Start;
    }

    /// <summary>Makes room for just so many more.</summary>
    public void Reserve(int count) => values = Growth.Resized(values, Count, Count + count);

    /// <summary>Takes over the finished rows of another pool, and says how far their places have moved.</summary>
    public int Append(CoefficientPool other)
    {
        other.values.AsSpan(0, other.Count).CopyTo(Draft(other.Count));
        Count += other.Count;
        return Count - other.Count;
    }

    private static bool AreSame(ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        MemoryMarshal.AsBytes(first).SequenceEqual(MemoryMarshal.AsBytes(second));
}
