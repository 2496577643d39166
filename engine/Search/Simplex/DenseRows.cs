using System.Runtime.InteropServices;

namespace Trap.Engine;

/// <summary>A matrix of dense rows, to which more can be added. A column is copied out when it is first used.</summary>
internal sealed class DenseRows(int columnCount) : ILpMatrix
{
    private readonly List<double[]> lines = [];
    private readonly List<double> limits = [];
    private readonly List<double>?[] columns = new List<double>?[columnCount];

    public ReadOnlySpan<double> Limits => CollectionsMarshal.AsSpan(limits);

    public ReadOnlySpan<double> this[int row] => lines[row];

    public void Add(double[] row, double limit)
    {
        lines.Add(row);
        limits.Add(limit);
    }

    public double Entry(int row, int column) => lines[row][column];

    public void AddColumn(int column, double factor, Span<double> byRow)
    {
        List<double> entries = columns[column] ??= new(lines.Count);
        while (entries.Count < lines.Count)
        {
            entries.Add(lines[entries.Count][column]);
        }

        Vectors.AddMultiple(byRow, factor, CollectionsMarshal.AsSpan(entries));
    }

    public void Combine(
        ReadOnlySpan<int> rows,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<int> wanted,
        Span<double> byColumn
    )
    {
        byColumn.Clear();
        for (int i = 0; i < rows.Length; i++)
        {
            if (weights[i] != 0)
            {
                Vectors.AddMultiple(byColumn, weights[i], lines[rows[i]]);
            }
        }
    }
}
