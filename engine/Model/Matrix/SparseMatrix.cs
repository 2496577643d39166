using System.Runtime.CompilerServices;

namespace Trap.Engine;

/// <summary>A matrix stored line by line. A line is a row, or a column of the transpose.</summary>
/// <param name="starts">Where each line's indices begin, and where the last one's end.</param>
/// <param name="indices">Those of all lines.</param>
/// <param name="values">The coefficients.</param>
/// <param name="valueStarts">Where each line's coefficients begin. Lines that have the same may share them.</param>
internal sealed class SparseMatrix(int[] starts, int[] indices, double[] values, int[] valueStarts)
{
    /// <summary>A matrix with a coefficient beside each index.</summary>
    public SparseMatrix(int[] starts, int[] indices, double[] values)
        : this(starts, indices, values, starts) { }

    public int LineCount => starts.Length - 1;

    public int EntryCount => starts[^1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Indices(int line) => new(indices, starts[line], starts[line + 1] - starts[line]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Values(int line) => new(values, valueStarts[line], starts[line + 1] - starts[line]);

    /// <summary>Whether another matrix has the same entries in the same order.</summary>
    public bool HasSameLines(SparseMatrix other) =>
        LineCount == other.LineCount
        && Enumerable
            .Range(0, LineCount)
            .All(line =>
                Indices(line).SequenceEqual(other.Indices(line)) && Values(line).SequenceEqual(other.Values(line))
            );

    /// <summary>The lines of the transpose that hold nothing but ones share a single run of them.</summary>
    public SparseMatrix Transpose(int lineCount)
    {
        // While the entries are filled in, a line's next free place is kept where its end will stand.
        var ends = new int[lineCount + 1];
        var hasOwnValues = new bool[lineCount];
        for (int line = 0; line < LineCount; line++)
        {
            ReadOnlySpan<int> members = Indices(line);
            ReadOnlySpan<double> coefficients = Values(line);
            for (int i = 0; i < members.Length; i++)
            {
                ends[members[i] + 1]++;
                hasOwnValues[members[i]] |= coefficients[i] != 1;
            }
        }

        int ones = ends.Max();
        var offsets = new int[lineCount];
        int valueCount = ones;
        for (int line = 0, start = 0; line < lineCount; line++)
        {
            int length = ends[line + 1];
            (ends[line + 1], offsets[line]) = (start, valueCount - start);
            start += length;
            valueCount += hasOwnValues[line] ? length : 0;
        }

        int[] newIndices = GC.AllocateUninitializedArray<int>(EntryCount);
        double[] newValues = GC.AllocateUninitializedArray<double>(valueCount);
        Array.Fill(newValues, 1, 0, ones);
        for (int line = 0; line < LineCount; line++)
        {
            ReadOnlySpan<int> members = Indices(line);
            ReadOnlySpan<double> coefficients = Values(line);
            for (int i = 0; i < members.Length; i++)
            {
                int place = ends[members[i] + 1]++;
                newIndices[place] = line;
                if (hasOwnValues[members[i]])
                {
                    newValues[place + offsets[members[i]]] = coefficients[i];
                }
            }
        }

        // Each line's offset from its indices to its coefficients becomes the place where those begin.
        for (int line = 0; line < lineCount; line++)
        {
            offsets[line] = hasOwnValues[line] ? offsets[line] + ends[line] : 0;
        }

        return new SparseMatrix(ends, newIndices, newValues, offsets);
    }
}
