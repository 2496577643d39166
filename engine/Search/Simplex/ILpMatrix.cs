namespace Trap.Engine;

/// <summary>The rows of a linear programme, each of the form Σ coefficient × column ≤ limit.</summary>
internal interface ILpMatrix
{
    ReadOnlySpan<double> Limits { get; }

    double Entry(int row, int column);

    /// <summary>Adds a multiple of a column to a value for each row.</summary>
    void AddColumn(int column, double factor, Span<double> byRow);

    /// <summary>Writes a weighted sum of rows, for the wanted columns at least.</summary>
    void Combine(ReadOnlySpan<int> rows, ReadOnlySpan<double> weights, ReadOnlySpan<int> wanted, Span<double> byColumn);
}
