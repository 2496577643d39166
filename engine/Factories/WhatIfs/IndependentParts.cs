namespace Trap.Engine;

/// <summary>
/// Some variables of a model, with the rows that hold them as a model of their own, without objectives.
/// </summary>
/// <param name="Columns">Each variable's number in the whole model.</param>
/// <param name="Model">Its rows have the fixed variables moved into their limits.</param>
internal sealed record ModelPart(int[] Columns, LinearModel Model);

/// <summary>
/// Splits a model with many fixed variables into the connected components of what is left. With the qualifications
/// fixed, those of the standard model are its periods. One search tree over all would multiply their sizes.
/// </summary>
internal sealed class IndependentParts
{
    // The rounding that a row's limit may carry, as in 0.1 + 0.2 <= 0.3.
    private const double Dust = 1e-9;

    // Components up to this size are not worth a solve each, and share one.
    private const int TinyComponent = 3;

    private readonly LinearModel model;
    private readonly double[] lower;
    private readonly double[] upper;
    private readonly bool[] isSettled;

    /// <param name="model">The whole model.</param>
    /// <param name="leftOut">Rows that the caller sees to afterwards.</param>
    public IndependentParts(LinearModel model, List<int> leftOut)
    {
        (this.model, lower, upper) = (model, [.. model.Lower], [.. model.Upper]);
        isSettled = new bool[model.RowCount];
        leftOut.ForEach(row => isSettled[row] = true);
        IsInfeasible = lower.Zip(upper).Any(bounds => bounds.First > bounds.Second);
        for (bool isTighter = true; isTighter && !IsInfeasible; )
        {
            isTighter = false;
            for (int row = 0; row < model.RowCount; row++)
            {
                isTighter |= !isSettled[row] && Settle(row);
            }
        }
    }

    /// <summary>Whether the fixed variables alone break a row.</summary>
    public bool IsInfeasible { get; private set; }

    /// <summary>The value of each fixed variable, and 0 for the others.</summary>
    public double[] FixedValues() => [.. lower.Select((value, column) => IsFixed(column) ? value : 0)];

    public List<ModelPart> Split()
    {
        int[] component = Components();
        int[] open = [.. Enumerable.Range(0, model.RowCount).Where(row => !isSettled[row])];
        ILookup<int, int> rows = open.ToLookup(row => component[FreeIn(row).First()]);
        return
        [
            .. Enumerable
                .Range(0, model.VariableCount)
                .Where(column => !IsFixed(column))
                .GroupBy(column => component[column])
                .GroupBy(members => members.Count() <= TinyComponent ? -1 : members.Key)
                .Select(joined =>
                    Part([.. joined.SelectMany(members => members)], joined.SelectMany(members => rows[members.Key]))
                ),
        ];
    }

    private bool IsFixed(int column) => lower[column] >= upper[column];

    private IEnumerable<int> FreeIn(int row) => model.Rows.Indices(row).ToArray().Where(column => !IsFixed(column));

    /// <summary>
    /// Checks a row without free variables, and makes one with a single integer a bound. True if it did so.
    /// </summary>
    private bool Settle(int row)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        int free = -1;
        for (int i = 0; i < columns.Length; i++)
        {
            if (!IsFixed(columns[i]))
            {
                if (free >= 0 || !model.IsInteger[columns[i]])
                {
                    return false;
                }

                free = i;
            }
        }

        isSettled[row] = true;
        (double least, double most) = Limits(row);
        if (free < 0)
        {
            IsInfeasible |= least > Dust || most < -Dust;
            return false;
        }

        (int column, double coefficient) = (columns[free], model.Rows.Values(row)[free]);
        (least, most) = coefficient > 0 ? (least, most) : (most, least);
        lower[column] = Math.Max(lower[column], Math.Ceiling((least / coefficient) - Dust) + 0.0);
        upper[column] = Math.Min(upper[column], Math.Floor((most / coefficient) + Dust));
        IsInfeasible |= lower[column] > upper[column];
        return true;
    }

    /// <summary>What the fixed variables leave of a row's limits.</summary>
    private (double Least, double Most) Limits(int row)
    {
        ReadOnlySpan<int> columns = model.Rows.Indices(row);
        ReadOnlySpan<double> coefficients = model.Rows.Values(row);
        double taken = 0;
        for (int i = 0; i < columns.Length; i++)
        {
            taken += IsFixed(columns[i]) ? coefficients[i] * lower[columns[i]] : 0;
        }

        return (model.RowLower[row] - taken, model.RowUpper[row] - taken);
    }

    /// <summary>For each variable, one that stands for its component, by union-find.</summary>
    public int[] Components()
    {
        int[] parent = [.. Enumerable.Range(0, model.VariableCount)];
        int Root(int column)
        {
            while (parent[column] != column)
            {
                column = parent[column] = parent[parent[column]];
            }

            return column;
        }

        foreach (int row in Enumerable.Range(0, model.RowCount).Where(row => !isSettled[row]))
        {
            int root = Root(FreeIn(row).First());
            foreach (int column in FreeIn(row))
            {
                parent[Root(column)] = root;
            }
        }

        return [.. Enumerable.Range(0, model.VariableCount).Select(Root)];
    }

    private ModelPart Part(int[] columns, IEnumerable<int> rows)
    {
        Array.Sort(columns);
        var kept = new RowBuffer();
        foreach (int row in rows)
        {
            ReadOnlySpan<int> members = model.Rows.Indices(row);
            for (int i = 0; i < members.Length; i++)
            {
                if (!IsFixed(members[i]))
                {
                    kept.Add(Array.BinarySearch(columns, members[i]), model.Rows.Values(row)[i]);
                }
            }

            (double least, double most) = Limits(row);
            kept.EndRow(least, most);
        }

        T[] Pick<T>(T[] values) => Array.ConvertAll(columns, column => values[column]);
        var part = new LinearModel(kept.ToMatrix())
        {
            Lower = Pick(lower),
            Upper = Pick(upper),
            IsInteger = Pick(model.IsInteger),
            RowLower = [.. kept.Lower],
            RowUpper = [.. kept.Upper],
            VariableFamilies = Restriction.FamiliesOf(model, columns),
            RowFamilies = [new Family("row", 0, kept.Count, row => [row])],
            Structure = model.Structure is { } known
                ? new Structure(Pick(known.Block), Pick(known.Alternative), Pick(known.Period), Pick(known.Role))
                : null,
        };
        return new ModelPart(columns, part);
    }
}
