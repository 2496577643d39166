using System.Numerics;
using System.Runtime.InteropServices;

namespace Trap.Engine;

/// <summary>The two operations on dense vectors in which the simplex method spends its time.</summary>
internal static class Vectors
{
    public static void AddMultiple(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        Span<Vector<double>> wideTarget = MemoryMarshal.Cast<double, Vector<double>>(target[..source.Length]);
        ReadOnlySpan<Vector<double>> wideSource = MemoryMarshal.Cast<double, Vector<double>>(source);
        for (int i = 0; i < wideSource.Length; i++)
        {
            wideTarget[i] += factor * wideSource[i];
        }

        for (int i = wideSource.Length * Vector<double>.Count; i < source.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>Summed in order, so that the result is the same on every processor.</summary>
    public static double Dot(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double sum = 0;
        for (int i = 0; i < first.Length; i++)
        {
            sum += first[i] * second[i];
        }

        return sum;
    }
}
