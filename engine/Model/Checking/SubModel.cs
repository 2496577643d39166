namespace Trap.Engine;

/// <summary>Some variables as a model of their own, without objectives. All others keep given values.</summary>
internal sealed class SubModel
{
    /// <param name="whole">The model.</param>
    /// <param name="columns">The variables that are free, in rising order.</param>
    /// <param name="values">Those of all variables.</param>
    /// <param name="rows">The rows to keep. One that no values within the bounds could break is left out.</param>
    /// <param name="bounds">Those of all variables, where they are tighter than the model's.</param>
    public SubModel(
        LinearModel whole,
        int[] columns,
        ReadOnlySpan<double> values,
        IEnumerable<int> rows,
        Propagation? bounds = null
    )
    {
        Columns = columns;
        double[] lower = Pick(bounds?.Lower ?? whole.Lower);
        double[] upper = Pick(bounds?.Upper ?? whole.Upper);
        Dictionary<int, int> places = columns.Index().ToDictionary(free => free.Item, free => free.Index);
        List<(int Place, double Coefficient)> terms = [];
        var kept = new RowBuffer();
        foreach (int row in rows)
        {
            ReadOnlySpan<int> members = whole.Rows.Indices(row);
            ReadOnlySpan<double> coefficients = whole.Rows.Values(row);
            (double taken, double least, double most) = (0, 0, 0);
            terms.Clear();
            for (int i = 0; i < members.Length; i++)
            {
                if (places.TryGetValue(members[i], out int place))
                {
                    terms.Add((place, coefficients[i]));
                    least += coefficients[i] * (coefficients[i] > 0 ? lower : upper)[place];
                    most += coefficients[i] * (coefficients[i] > 0 ? upper : lower)[place];
                }
                else
                {
                    taken += coefficients[i] * values[members[i]];
                }
            }

            double rowLower = Rounding.Remainder(whole.RowLower[row], taken);
            double rowUpper = Rounding.Remainder(whole.RowUpper[row], taken);
            if (least < rowLower || most > rowUpper)
            {
                terms.ForEach(term => kept.Add(term.Place, term.Coefficient));
                kept.EndRow(rowLower, rowUpper);
                Rows.Add(row);
            }
        }

        Model = new LinearModel(kept.ToMatrix())
        {
            Lower = lower,
            Upper = upper,
            IsInteger = Pick(whole.IsInteger),
            RowLower = [.. kept.Lower],
            RowUpper = [.. kept.Upper],
            VariableFamilies = Family.Keeping(whole.VariableFamilies, columns),
            RowFamilies = [new Family("row", 0, kept.Count, row => [row])],
            Structure = whole.Structure is { } known
                ? new Structure(Pick(known.Block), Pick(known.Alternative), Pick(known.Period), Pick(known.Role))
                : null,
        };
    }

    /// <summary>The whole model's number for each of its variables.</summary>
    public int[] Columns { get; }

    /// <summary>And for each of its rows.</summary>
    public List<int> Rows { get; } = [];

    public LinearModel Model { get; }

    /// <summary>The rows that hold any of some variables, in rising order.</summary>
    public static SortedSet<int> RowsOf(LinearModel model, int[] columns)
    {
        SortedSet<int> rows = [];
        foreach (int column in columns)
        {
            foreach (int row in model.Columns.Indices(column))
            {
                rows.Add(row);
            }
        }

        return rows;
    }

    /// <summary>Its own variables' entries, from one for each of the whole model's.</summary>
    public T[] Pick<T>(T[] byColumn) => Array.ConvertAll(Columns, column => byColumn[column]);
}
