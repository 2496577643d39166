using System.Runtime.CompilerServices;

namespace Trap.Engine;

/// <summary>Products of a sparse matrix's lines with dense vectors.</summary>
internal static class SparseLines
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(this SparseMatrix matrix, int line, ReadOnlySpan<double> dense)
    {
        ReadOnlySpan<int> indices = matrix.Indices(line);
        ReadOnlySpan<double> values = matrix.Values(line);
        double sum = 0;
        for (int i = 0; i < indices.Length; i++)
        {
            sum += values[i] * dense[indices[i]];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTo(this SparseMatrix matrix, int line, double factor, Span<double> dense)
    {
        ReadOnlySpan<int> indices = matrix.Indices(line);
        ReadOnlySpan<double> values = matrix.Values(line);
        for (int i = 0; i < indices.Length; i++)
        {
            dense[indices[i]] += factor * values[i];
        }
    }
}
