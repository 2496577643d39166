using System.Runtime.InteropServices;

namespace Trap.Engine;

/// <summary>
/// A basis under generalised upper bounding (Dantzig and Van Slyke 1967). Each set of columns adds up to 1, and has one
/// basic column, its key, which takes up the rest. Only the tight rows and as many further columns form the working
/// basis, in which each column stands less its key.
/// </summary>
/// <param name="matrix">The rows.</param>
/// <param name="setOf">Each column's set, or -1.</param>
/// <param name="keys">Each set's first key.</param>
internal sealed class GubBasis(ILpMatrix matrix, int[] setOf, int[] keys)
{
    // Rounding errors gather in the inverse, so it is computed afresh after this many exchanges.
    private const int ExchangesPerInversion = 150;

    private double[] buffer = [];
    private int exchanges;

    public List<int> TightRows { get; } = [];

    public List<int> Columns { get; } = [];

    public int[] Keys => keys;

    public BasisInverse Inverse { get; } = new();

    public int Size => Inverse.Size;

    public bool IsStale => exchanges >= ExchangesPerInversion;

    public void Clear()
    {
        TightRows.Clear();
        Columns.Clear();
        Inverse.Clear();
        exchanges = 0;
    }

    /// <summary>Inverts the basis afresh, or empties it where it has become singular.</summary>
    public void Invert()
    {
        exchanges = 0;
        if (!Inverse.TryInvert(Columns.Count, (row, line) => Entry(TightRows[row], Columns[line])))
        {
            Clear();
        }
    }

    public GubBasis Copy()
    {
        var copy = new GubBasis(matrix, setOf, new int[keys.Length]);
        copy.CopyFrom(this);
        return copy;
    }

    public void CopyFrom(GubBasis other)
    {
        Clear();
        TightRows.AddRange(other.TightRows);
        Columns.AddRange(other.Columns);
        other.Keys.CopyTo(keys, 0);
        Inverse.CopyFrom(other.Inverse);
        exchanges = other.exchanges;
    }

    /// <summary>Takes in a row with its slack basic, and gives the line of that slack, which must leave next.</summary>
    public int AddRow(int row)
    {
        Span<double> product = Scratch();
        for (int line = 0; line < Size; line++)
        {
            if (Entry(row, Columns[line]) is var entry and not 0)
            {
                Vectors.AddMultiple(product, entry, Inverse[line]);
            }
        }

        Inverse.Grow(product);
        TightRows.Add(row);
        Columns.Add(-1);
        return Size - 1;
    }

    /// <summary>Takes back <see cref="AddRow"/>.</summary>
    public void RemoveLastRow() => Remove(Size - 1, Size - 1);

    public void EnterColumn(int leaving, int column)
    {
        Span<double> product = Scratch();
        for (int place = 0; place < Size; place++)
        {
            if (Entry(TightRows[place], column) is var entry and not 0)
            {
                Inverse.AddPlace(place, entry, product);
            }
        }

        Inverse.Exchange(leaving, product);
        Columns[leaving] = column;
        exchanges++;
    }

    /// <summary>Lets a tight row go slack, which takes it out of the working basis.</summary>
    public void EnterSlack(int leaving, int place)
    {
        Span<double> product = Scratch();
        Inverse.AddPlace(place, 1, product);
        Inverse.Exchange(leaving, product);
        Remove(leaving, place);
        exchanges++;
    }

    /// <summary>
    /// Swaps a set's key with one of its other basic columns, and gives the old key's line; -1 if there is none.
    /// </summary>
    public int Demote(int set)
    {
        Span<int> columns = CollectionsMarshal.AsSpan(Columns);
        Span<double> sum = Scratch();
        int swapped = -1;
        for (int line = 0; line < columns.Length; line++)
        {
            if (setOf[columns[line]] == set)
            {
                Vectors.AddMultiple(sum, -1, Inverse[line]);
                swapped = line;
            }
        }

        if (swapped >= 0)
        {
            sum.CopyTo(Inverse[swapped]);
            (keys[set], columns[swapped]) = (columns[swapped], keys[set]);
        }

        return swapped;
    }

    private double Entry(int row, int column) =>
        matrix.Entry(row, column) - (setOf[column] < 0 ? 0 : matrix.Entry(row, keys[setOf[column]]));

    private void Remove(int line, int place)
    {
        int last = Size - 1;
        Inverse.Shrink(line, place);
        (Columns[line], TightRows[place]) = (Columns[last], TightRows[last]);
        Columns.RemoveAt(last);
        TightRows.RemoveAt(last);
    }

    private Span<double> Scratch()
    {
        buffer = buffer.Length < Size ? new double[2 * Size] : buffer;
        Span<double> span = buffer.AsSpan(0, Size);
        span.Clear();
        return span;
    }
}
