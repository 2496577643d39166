namespace Trap.Engine;

/// <summary>Rows under construction. Terms on one variable are merged, and zeros dropped.</summary>
internal sealed class RowBuffer
{
    private readonly List<int> starts = [0];
    private readonly List<int> valueStarts = [];
    private readonly CoefficientPool pool = new();
    private int[] columns = [];
    private int rowStart;
    private bool hasZero;

    // A variable outside this range is not yet in the row at hand, which spares nearly every search for it.
    private int leastColumn = int.MaxValue;
    private int mostColumn = -1;

    // For each variable, one past the entry where it last stood among the entries that are indexed.
    private int[] lastEntry = [];
    private int indexed;

    public List<double> Lower { get; } = [];

    public List<double> Upper { get; } = [];

    public int Count => Lower.Count;

    public int EntryCount { get; private set; }

    private Span<double> RowValues => pool.Draft(EntryCount - rowStart);

    public void Add(int column, double coefficient)
    {
        if (column >= leastColumn && column <= mostColumn && TryMerge(column, coefficient))
        {
            return;
        }

        columns = EntryCount < columns.Length ? columns : Growth.Larger(columns);
        columns[EntryCount++] = column;
        RowValues[^1] = coefficient;
        (leastColumn, mostColumn) = (Math.Min(leastColumn, column), Math.Max(mostColumn, column));
        hasZero |= coefficient == 0;
    }

    /// <summary>Adds a term for each of some rising positions in a family that begins at a given variable.</summary>
    public void AddRun(int first, ArraySegment<int> positions, double coefficient)
    {
        ReadOnlySpan<int> run = positions;
        bool isApart = first + run[0] > mostColumn || first + run[^1] < leastColumn;
        if (!isApart || EntryCount + run.Length > columns.Length)
        {
            foreach (int position in run)
            {
                Add(first + position, coefficient);
            }

            return;
        }

        EntryCount += run.Length;
        Span<int> newColumns = columns.AsSpan(EntryCount - run.Length, run.Length);
        Span<double> newValues = RowValues[^run.Length..];
        for (int i = 0; i < run.Length; i++)
        {
            newColumns[i] = first + run[i];
            newValues[i] = coefficient;
        }

        (leastColumn, mostColumn) = (Math.Min(leastColumn, first + run[0]), Math.Max(mostColumn, first + run[^1]));
        hasZero |= coefficient == 0;
    }

    /// <summary>Adds a multiple of the terms of a matrix's line.</summary>
    public void AddLine(SparseMatrix matrix, int line, double factor = 1)
    {
        ReadOnlySpan<int> members = matrix.Indices(line);
        ReadOnlySpan<double> coefficients = matrix.Values(line);
        for (int i = 0; i < members.Length; i++)
        {
            Add(members[i], factor * coefficients[i]);
        }
    }

    /// <summary>Adds one of a model's rows as it is.</summary>
    public void Copy(LinearModel model, int row)
    {
        AddLine(model.Rows, row);
        EndRow(model.RowLower[row], model.RowUpper[row]);
    }

    public void EndRow(double lower, double upper)
    {
        if (hasZero)
        {
            DropZeros();
        }

        valueStarts.Add(pool.Keep(EntryCount - rowStart));
        starts.Add(indexed = rowStart = EntryCount);
        (leastColumn, mostColumn) = (int.MaxValue, -1);
        Lower.Add(lower);
        Upper.Add(upper);
    }

    /// <summary>Makes just enough room to <see cref="Append"/> these.</summary>
    public void Reserve(IReadOnlyList<RowBuffer> others)
    {
        int rows = Count + others.Sum(other => other.Count);
        (starts.Capacity, valueStarts.Capacity, Lower.Capacity, Upper.Capacity) = (rows + 1, rows, rows, rows);
        columns = Growth.Resized(columns, EntryCount, EntryCount + others.Sum(other => other.EntryCount));
        pool.Reserve(others.Sum(other => other.pool.Count));
    }

    /// <summary>Adds the rows of a buffer that numbers its variables differently.</summary>
    /// <param name="other">The rows.</param>
    /// <param name="moves">In rising order: from which of its numbers on, what must be added to them.</param>
    public void Append(RowBuffer other, (int First, int Shift)[] moves)
    {
        ReadOnlySpan<int> source = other.columns.AsSpan(0, other.EntryCount);
        Span<int> target = columns.AsSpan(EntryCount, source.Length);
        for (int entry = 0; entry < source.Length; entry++)
        {
            int move = moves.Length - 1;
            while (moves[move].First > source[entry])
            {
                move--;
            }

            target[entry] = source[entry] + moves[move].Shift;
        }

        int shift = pool.Append(other.pool);
        for (int row = 0; row < other.Count; row++)
        {
            starts.Add(EntryCount + other.starts[row + 1]);
            valueStarts.Add(shift + other.valueStarts[row]);
        }

        Lower.AddRange(other.Lower);
        Upper.AddRange(other.Upper);
        indexed = rowStart = EntryCount += other.EntryCount;
    }

    /// <summary>The finished rows. The matrix shares their storage, which later rows do not touch.</summary>
    public SparseMatrix ToMatrix() => new([.. starts], columns, pool.Values, [.. valueStarts]);

    private void DropZeros()
    {
        Span<double> values = RowValues;
        int kept = 0;
        for (int i = 0; i < values.Length; i++)
        {
            (columns[rowStart + kept], values[kept]) = (columns[rowStart + i], values[i]);
            kept += values[i] == 0 ? 0 : 1;
        }

        (EntryCount, hasZero) = (rowStart + kept, false);
    }

    private bool TryMerge(int column, double coefficient)
    {
        if (mostColumn >= lastEntry.Length)
        {
            Array.Resize(ref lastEntry, Math.Max(mostColumn + 1, 2 * lastEntry.Length));
        }

        for (; indexed < EntryCount; indexed++)
        {
            lastEntry[columns[indexed]] = indexed + 1;
        }

        int entry = lastEntry[column] - 1;
        if (entry < rowStart || entry >= EntryCount || columns[entry] != column)
        {
            return false;
        }

        double sum = RowValues[entry - rowStart] + coefficient;
        RowValues[entry - rowStart] = Math.Abs(sum) < 1e-14 * Math.Abs(coefficient) ? 0 : sum;
        hasZero = true;
        return true;
    }
}
