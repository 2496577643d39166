using System.Text;

namespace Trap.Engine;

/// <summary>A compiled mixed-integer model with several objectives. Solving never changes it.</summary>
public sealed class LinearModel
{
    private readonly Lazy<SparseMatrix> columns;
    private int[]? rowsExcludingZero;
    private int[]? variablesExcludingZero;

    internal LinearModel(SparseMatrix rows)
    {
        Rows = rows;
        columns = new(() => rows.Transpose(VariableCount));
    }

    /// <summary>The same variables and rows with other objectives.</summary>
    internal LinearModel(LinearModel like, IReadOnlyList<Objective> objectives)
    {
        (Rows, columns, Objectives, Structure) = (like.Rows, like.columns, objectives, like.Structure);
        (Lower, Upper, IsInteger) = (like.Lower, like.Upper, like.IsInteger);
        (RowLower, RowUpper) = (like.RowLower, like.RowUpper);
        (VariableFamilies, RowFamilies) = (like.VariableFamilies, like.RowFamilies);
    }

    /// <summary>The same variables and objectives under other rows.</summary>
    internal LinearModel(LinearModel like, RowBuffer rows)
        : this(rows.ToMatrix())
    {
        (Objectives, Structure) = (like.Objectives, like.Structure);
        (Lower, Upper, IsInteger) = (like.Lower, like.Upper, like.IsInteger);
        (RowLower, RowUpper) = ([.. rows.Lower], [.. rows.Upper]);
        (VariableFamilies, RowFamilies) = (like.VariableFamilies, like.RowFamilies);
    }

    /// <summary>The number of variables.</summary>
    public int VariableCount => Lower.Length;

    /// <summary>The number of constraints.</summary>
    public int RowCount => Rows.LineCount;

    /// <summary>The number of coefficients in all constraints.</summary>
    public int NonzeroCount => Rows.EntryCount;

    /// <summary>The objectives and scenarios, in the order of a solution's values.</summary>
    public IReadOnlyList<Objective> Objectives { get; internal init; } = [];

    internal SparseMatrix Rows { get; }

    internal SparseMatrix Columns => columns.Value;

    internal double[] Lower { get; init; } = [];

    internal double[] Upper { get; init; } = [];

    internal bool[] IsInteger { get; init; } = [];

    internal double[] RowLower { get; init; } = [];

    internal double[] RowUpper { get; init; } = [];

    internal int[] RowsExcludingZero => rowsExcludingZero ??= ExcludingZero(RowLower, RowUpper);

    internal int[] VariablesExcludingZero => variablesExcludingZero ??= ExcludingZero(Lower, Upper);

    internal IReadOnlyList<Family> VariableFamilies { get; init; } = [];

    internal IReadOnlyList<Family> RowFamilies { get; init; } = [];

    /// <summary>What guides the fast path; null where the model says nothing of its structure.</summary>
    internal Structure? Structure { get; init; }

    /// <summary>A variable's name with its indices, such as "x[turn,M1,3]".</summary>
    public string VariableName(int variable) => Family.Holding(VariableFamilies, variable).NameOf(variable);

    /// <summary>A constraint's name with its indices, such as "2a[turn,3]".</summary>
    public string RowName(int row) => Family.Holding(RowFamilies, row).NameOf(row);

    /// <summary>One constraint written out, such as "2f[3]: z[turn,M1,3] + z[mill,M2,3] &lt;= 4".</summary>
    public string DescribeRow(int row)
    {
        var terms = new StringBuilder();
        ReadOnlySpan<int> variables = Rows.Indices(row);
        for (int i = 0; i < variables.Length; i++)
        {
            double coefficient = Rows.Values(row)[i];
            terms
                .Append(coefficient < 0 ? (i == 0 ? "-" : " - ") : (i == 0 ? "" : " + "))
                .Append(Math.Abs(coefficient) == 1 ? "" : Numbers.Show(Math.Abs(coefficient)) + " ")
                .Append(VariableName(variables[i]));
        }

        string sum = variables.IsEmpty ? "0" : terms.ToString();
        (double lower, double upper) = (RowLower[row], RowUpper[row]);
        string relation =
            lower == upper ? $"{sum} = {Numbers.Show(upper)}"
            : double.IsInfinity(lower) ? $"{sum} <= {Numbers.Show(upper)}"
            : double.IsInfinity(upper) ? $"{sum} >= {Numbers.Show(lower)}"
            : $"{Numbers.Show(lower)} <= {sum} <= {Numbers.Show(upper)}";
        return $"{RowName(row)}: {relation}";
    }

    /// <summary>Where the objective of that name stands in <see cref="Objectives"/>.</summary>
    internal int PlaceOfObjective(string name)
    {
        List<string> names = [.. Objectives.Select(objective => objective.Name)];
        return names.IndexOf(name) is >= 0 and int place
            ? place
            : throw new InputException($"The model has no objective \"{name}\".{Spelling.Suggest(name, names)}");
    }

    private static int[] ExcludingZero(double[] lower, double[] upper)
    {
        List<int> found = [];
        for (int i = 0; i < lower.Length; i++)
        {
            if (lower[i] > 0 || upper[i] < 0)
            {
                found.Add(i);
            }
        }

        return [.. found];
    }
}
