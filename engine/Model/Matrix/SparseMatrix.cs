using System.Runtime.CompilerServices;

namespace Trap.Engine;

/// <summary>A matrix stored line by line. A line is a row, or a column of the transpose.</summary>
internal sealed class SparseMatrix(int[] starts, int[] indices, double[] values)
{
    public int LineCount => starts.Length - 1;

    public int EntryCount => starts[^1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Indices(int line) => new(indices, starts[line], starts[line + 1] - starts[line]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Values(int line) => new(values, starts[line], starts[line + 1] - starts[line]);

    public SparseMatrix Transpose(int lineCount)
    {
        var newStarts = new int[lineCount + 1];
        foreach (int index in indices.AsSpan(0, EntryCount))
        {
            newStarts[index + 1]++;
        }

        for (int line = 0; line < lineCount; line++)
        {
            newStarts[line + 1] += newStarts[line];
        }

        int[] next = newStarts[..lineCount];
        int[] newIndices = GC.AllocateUninitializedArray<int>(EntryCount);
        double[] newValues = GC.AllocateUninitializedArray<double>(EntryCount);
        for (int line = 0; line < LineCount; line++)
        {
            for (int entry = starts[line]; entry < starts[line + 1]; entry++)
            {
                int place = next[indices[entry]]++;
                newIndices[place] = line;
                newValues[place] = values[entry];
            }
        }

        return new SparseMatrix(newStarts, newIndices, newValues);
    }
}
