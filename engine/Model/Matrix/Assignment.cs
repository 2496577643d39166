namespace Trap.Engine;

/// <summary>A value for every variable, stored as the nonzero ones in order of their number.</summary>
internal sealed record Assignment(int[] Columns, double[] Values)
{
    public double this[int column] => Array.BinarySearch(Columns, column) is >= 0 and int place ? Values[place] : 0;

    public static Assignment FromDense(ReadOnlySpan<double> dense)
    {
        List<int> columns = [];
        List<double> values = [];
        for (int column = 0; column < dense.Length; column++)
        {
            if (dense[column] != 0)
            {
                columns.Add(column);
                values.Add(dense[column]);
            }
        }

        return new Assignment([.. columns], [.. values]);
    }
}
