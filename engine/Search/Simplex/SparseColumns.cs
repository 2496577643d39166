namespace Trap.Engine;

/// <summary>A matrix of short columns, with limits that its owner may change between solves.</summary>
internal sealed class SparseColumns(SparseMatrix columns, double[] limits) : ILpMatrix
{
    private readonly double[] weightOfRow = new double[limits.Length];

    public ReadOnlySpan<double> Limits => limits;

    public double Entry(int row, int column)
    {
        int place = columns.Indices(column).IndexOf(row);
        return place < 0 ? 0 : columns.Values(column)[place];
    }

    public void AddColumn(int column, double factor, Span<double> byRow) => columns.AddTo(column, factor, byRow);

    public void Combine(
        ReadOnlySpan<int> rows,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<int> wanted,
        Span<double> byColumn
    )
    {
        for (int i = 0; i < rows.Length; i++)
        {
            weightOfRow[rows[i]] = weights[i];
        }

        foreach (int column in wanted)
        {
            byColumn[column] = columns.Dot(column, weightOfRow);
        }

        foreach (int row in rows)
        {
            weightOfRow[row] = 0;
        }
    }
}
