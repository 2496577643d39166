namespace Trap.Engine;

/// <summary>
/// The dense inverse of a working basis. It has a line for each basic column, and in it a place for each tight row.
/// </summary>
internal sealed class BasisInverse
{
    // A basis with no larger pivot than this is taken to be singular.
    private const double SmallestPivot = 1e-11;

    private double[] entries = [];
    private int stride;

    public int Size { get; private set; }

    public Span<double> this[int line] => entries.AsSpan(line * stride, Size);

    public void Clear() => Size = 0;

    /// <summary>Adds a multiple of the entries in one place of every line.</summary>
    public void AddPlace(int place, double factor, Span<double> byLine)
    {
        for (int line = 0, entry = place; line < Size; line++, entry += stride)
        {
            byLine[line] += factor * entries[entry];
        }
    }

    /// <summary>Adds a row whose slack is basic, given the row's entries times the inverse.</summary>
    public void Grow(ReadOnlySpan<double> transformedRow)
    {
        Reserve(Size + 1);
        int last = Size++;
        for (int line = 0; line < last; line++)
        {
            this[line][last] = 0;
            this[last][line] = -transformedRow[line];
        }

        this[last][last] = 1;
    }

    /// <summary>Puts another column in a line's place, given the inverse times that column.</summary>
    public void Exchange(int leaving, ReadOnlySpan<double> transformedColumn)
    {
        Span<double> pivotLine = this[leaving];
        for (int place = 0; place < Size; place++)
        {
            pivotLine[place] /= transformedColumn[leaving];
        }

        for (int line = 0; line < Size; line++)
        {
            if (line != leaving && transformedColumn[line] != 0)
            {
                Vectors.AddMultiple(this[line], -transformedColumn[line], pivotLine);
            }
        }
    }

    /// <summary>Takes out a row and the line of its basic slack. The last of each moves into the gap.</summary>
    public void Shrink(int line, int place)
    {
        int last = Size - 1;
        this[last].CopyTo(this[line]);
        for (int other = 0; other < last; other++)
        {
            this[other][place] = this[other][last];
        }

        Size = last;
    }

    /// <summary>Inverts a matrix afresh by Gauss-Jordan elimination. False where it is singular.</summary>
    public bool TryInvert(int size, Func<int, int, double> entry)
    {
        var rows = new double[size][];
        for (int row = 0; row < size; row++)
        {
            rows[row] = new double[2 * size];
            rows[row][size + row] = 1;
            for (int column = 0; column < size; column++)
            {
                rows[row][column] = entry(row, column);
            }
        }

        for (int column = 0; column < size; column++)
        {
            if (!TryEliminate(rows, column))
            {
                return false;
            }
        }

        Reserve(size);
        Size = size;
        for (int line = 0; line < size; line++)
        {
            rows[line].AsSpan(size).CopyTo(this[line]);
        }

        return true;
    }

    public void CopyFrom(BasisInverse other)
    {
        Size = 0;
        Reserve(other.Size);
        Size = other.Size;
        for (int line = 0; line < Size; line++)
        {
            other[line].CopyTo(this[line]);
        }
    }

    private static bool TryEliminate(double[][] rows, int column)
    {
        int best = column;
        for (int row = column + 1; row < rows.Length; row++)
        {
            best = Math.Abs(rows[row][column]) > Math.Abs(rows[best][column]) ? row : best;
        }

        (rows[column], rows[best]) = (rows[best], rows[column]);
        double[] pivotRow = rows[column];
        double pivot = pivotRow[column];
        if (!(Math.Abs(pivot) > SmallestPivot))
        {
            return false;
        }

        for (int place = column; place < pivotRow.Length; place++)
        {
            pivotRow[place] /= pivot;
        }

        foreach (double[] row in rows)
        {
            if (row != pivotRow && row[column] != 0)
            {
                Vectors.AddMultiple(row.AsSpan(column), -row[column], pivotRow.AsSpan(column));
            }
        }

        return true;
    }

    private void Reserve(int size)
    {
        if (size <= stride)
        {
            return;
        }

        int wider = size + (size / 4) + 4;
        var larger = new double[wider * wider];
        for (int line = 0; line < Size; line++)
        {
            this[line].CopyTo(larger.AsSpan(line * wider));
        }

        (entries, stride) = (larger, wider);
    }
}
