namespace Trap.Engine;

/// <summary>
/// Copies kept rows on kept variables into a model of their own. A variable that is left out counts as 0.
/// </summary>
internal sealed class SubMatrix(Layout layout, int[] columns)
{
    private readonly LinearModel whole = layout.Model;
    private readonly Dictionary<int, int> places = columns.Index().ToDictionary(kept => kept.Item, kept => kept.Index);
    private readonly RowBuffer rows = new();

    public void Add(BlockPart part)
    {
        HashSet<int> alternatives =
        [
            .. part.Columns.Where(places.ContainsKey).Select(column => layout.Structure.Alternative[column]),
        ];
        foreach (int row in part.LocalRows.Where(row => alternatives.Contains(layout.AlternativeOfRow(row))).Order())
        {
            var form = new UpperForm(layout, row);
            if (form.Kind == LocalRow.Link)
            {
                Add(row, loosened: 1 - form.Head, factor: part.BoundOf(row, form) / form.LinkBound);
            }
            else
            {
                Add(row);
            }
        }

        foreach (int row in part.CommonRows.Order())
        {
            Add(row);
        }

        foreach (((int row, int amount), double coefficient) in part.OwnCapacities)
        {
            if (places.ContainsKey(amount))
            {
                AddOwnCapacity(row, amount, coefficient);
            }
        }
    }

    /// <param name="row">The whole model's.</param>
    /// <param name="loosened">The place of a coefficient to multiply, or -1.</param>
    /// <param name="factor">What to multiply it by.</param>
    public void Add(int row, int loosened = -1, double factor = 1)
    {
        ReadOnlySpan<int> members = whole.Rows.Indices(row);
        int before = rows.EntryCount;
        for (int i = 0; i < members.Length; i++)
        {
            if (places.TryGetValue(members[i], out int place))
            {
                rows.Add(place, whole.Rows.Values(row)[i] * (i == loosened ? factor : 1));
            }
        }

        if (rows.EntryCount > before || !layout.HoldsAtZero(row))
        {
            rows.EndRow(whole.RowLower[row], whole.RowUpper[row]);
        }
    }

    /// <param name="isRelaxed">Whether an integer variable of the whole model is continuous here.</param>
    public LinearModel ToModel(Func<int, bool> isRelaxed) =>
        new(rows.ToMatrix())
        {
            Lower = Array.ConvertAll(columns, column => whole.Lower[column]),
            Upper = Array.ConvertAll(columns, column => whole.Upper[column]),
            IsInteger = Array.ConvertAll(columns, column => whole.IsInteger[column] && !isRelaxed(column)),
            RowLower = [.. rows.Lower],
            RowUpper = [.. rows.Upper],
            Objectives = [.. whole.Objectives.Select((objective, i) => Restrict(objective, layout.Costs[i]))],
        };

    private void AddOwnCapacity(int row, int amount, double coefficient)
    {
        Dictionary<int, double> terms = new(layout.CapacityOf(row)!.Common) { [amount] = coefficient };
        foreach (int column in terms.Keys.Order())
        {
            rows.Add(places[column], terms[column]);
        }

        rows.EndRow(double.NegativeInfinity, whole.RowUpper[row]);
    }

    private Objective Restrict(Objective objective, double[] costs)
    {
        double[] dense = Array.ConvertAll(columns, column => objective.Sign * costs[column]);
        (int[] priced, double[] prices) = Assignment.FromDense(dense);
        return new Objective(objective.Name, objective.Sense, objective.IsScenario, objective.Constant, priced, prices);
    }
}
