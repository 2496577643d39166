namespace Trap.Engine;

/// <summary>Rows under construction. Terms on one variable are merged, and zeros dropped.</summary>
internal sealed class RowBuffer
{
    private readonly List<int> starts = [0];
    private int[] columns = [];
    private double[] values = [];
    private int rowStart;
    private bool hasZero;

    // For each variable, one past the entry where it last stood.
    private int[] lastEntry = [];

    public List<double> Lower { get; } = [];

    public List<double> Upper { get; } = [];

    public int Count => Lower.Count;

    public int EntryCount { get; private set; }

    public void Add(int column, double coefficient)
    {
        if (column >= lastEntry.Length)
        {
            Array.Resize(ref lastEntry, Math.Max(column + 1, 2 * lastEntry.Length));
        }

        int entry = lastEntry[column] - 1;
        if (entry >= rowStart && entry < EntryCount && columns[entry] == column)
        {
            double sum = values[entry] + coefficient;
            values[entry] = Math.Abs(sum) < 1e-14 * Math.Abs(coefficient) ? 0 : sum;
            hasZero = true;
            return;
        }

        if (EntryCount == columns.Length)
        {
            (columns, values) = (Grown(columns), Grown(values));
        }

        (columns[EntryCount], values[EntryCount]) = (column, coefficient);
        lastEntry[column] = ++EntryCount;
        hasZero |= coefficient == 0;
    }

    public void EndRow(double lower, double upper)
    {
        if (hasZero)
        {
            int end = rowStart;
            for (int entry = rowStart; entry < EntryCount; entry++)
            {
                (columns[end], values[end]) = (columns[entry], values[entry]);
                end += values[entry] == 0 ? 0 : 1;
            }

            (EntryCount, hasZero) = (end, false);
        }

        starts.Add(rowStart = EntryCount);
        Lower.Add(lower);
        Upper.Add(upper);
    }

    /// <summary>Adds the rows of a buffer that numbers its variables differently.</summary>
    /// <param name="other">The rows.</param>
    /// <param name="moves">In rising order: from which of its numbers on, what must be added to them.</param>
    public void Append(RowBuffer other, (int First, int Shift)[] moves)
    {
        while (columns.Length < EntryCount + other.EntryCount)
        {
            (columns, values) = (Grown(columns), Grown(values));
        }

        other.values.AsSpan(0, other.EntryCount).CopyTo(values.AsSpan(EntryCount));
        for (int entry = 0; entry < other.EntryCount; entry++)
        {
            int move = moves.Length - 1;
            while (moves[move].First > other.columns[entry])
            {
                move--;
            }

            columns[EntryCount + entry] = other.columns[entry] + moves[move].Shift;
        }

        for (int row = 1; row <= other.Count; row++)
        {
            starts.Add(EntryCount + other.starts[row]);
        }

        Lower.AddRange(other.Lower);
        Upper.AddRange(other.Upper);
        rowStart = EntryCount += other.EntryCount;
    }

    /// <summary>The finished rows. The matrix shares their storage, which later rows do not touch.</summary>
    public SparseMatrix ToMatrix() => new([.. starts], columns, values);

    /// <summary>Memory that is never written costs nothing, so large steps save copies at no price.</summary>
    private static T[] Grown<T>(T[] full)
    {
        T[] larger = GC.AllocateUninitializedArray<T>(
            (int)Math.Clamp((full.Length < 1 << 24 ? 4L : 2L) * full.Length, 64, Array.MaxLength)
        );
        full.CopyTo(larger, 0);
        return larger;
    }
}
