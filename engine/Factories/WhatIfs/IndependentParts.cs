namespace Trap.Engine;

/// <summary>
/// Splits a model with many fixed variables into the connected components of what is left. With the qualifications
/// fixed, those of the standard model are its periods. One search tree over all would multiply their sizes.
/// </summary>
/// <param name="model">The whole model.</param>
/// <param name="leftOut">Rows that the caller sees to afterwards.</param>
internal sealed class IndependentParts(LinearModel model, List<int> leftOut)
{
    // Components up to this size are not worth a solve each, and share one.
    private const int TinyComponent = 3;

    private readonly Propagation bounds = new(model, [.. model.Lower], [.. model.Upper], leftOut);

    /// <inheritdoc cref="Propagation.IsInfeasible"/>
    public bool IsInfeasible => bounds.IsInfeasible;

    /// <summary>The value of each fixed variable, and 0 for the others.</summary>
    public double[] FixedValues() => [.. bounds.Lower.Select((value, column) => bounds.IsFixed(column) ? value : 0)];

    public List<SubModel> Split()
    {
        (int[] component, double[] values) = (Components(), FixedValues());
        ILookup<int, int> rows = bounds.OpenRows.ToLookup(row => component[FreeIn(row).First()]);
        SubModel Join(IEnumerable<IGrouping<int, int>> components)
        {
            int[] columns = [.. components.SelectMany(members => members).Order()];
            return new SubModel(model, columns, values, components.SelectMany(members => rows[members.Key]), bounds);
        }

        return
        [
            .. Enumerable
                .Range(0, model.VariableCount)
                .Where(column => !bounds.IsFixed(column))
                .GroupBy(column => component[column])
                .GroupBy(members => members.Count() <= TinyComponent ? -1 : members.Key)
                .Select(Join),
        ];
    }

    /// <summary>For each variable, one that stands for its component.</summary>
    public int[] Components()
    {
        var components = new DisjointSets(model.VariableCount);
        foreach (int row in bounds.OpenRows)
        {
            int[] free = [.. FreeIn(row)];
            Array.ForEach(free, column => components.Join(column, free[0]));
        }

        return [.. Enumerable.Range(0, model.VariableCount).Select(components.Find)];
    }

    private IEnumerable<int> FreeIn(int row) =>
        model.Rows.Indices(row).ToArray().Where(column => !bounds.IsFixed(column));
}
