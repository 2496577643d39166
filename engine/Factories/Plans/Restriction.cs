namespace Trap.Engine;

/// <summary>Copies of a compiled model with one thing changed. The variables keep their numbers.</summary>
internal static class Restriction
{
    /// <summary>The model with other bounds on its variables.</summary>
    public static LinearModel WithBounds(LinearModel model, double[] lower, double[] upper) =>
        Copy(model, (lower, upper), model.Objectives, new RowBuffer(), null);

    /// <summary>The model with this objective alone.</summary>
    public static LinearModel WithObjective(LinearModel model, Objective objective) =>
        Copy(model, (model.Lower, model.Upper), [objective], new RowBuffer(), null);

    /// <summary>The model with one more family of rows.</summary>
    public static LinearModel WithRows(LinearModel model, string name, RowBuffer rows, Func<int, object[]> indicesOf) =>
        Copy(
            model,
            (model.Lower, model.Upper),
            model.Objectives,
            rows,
            new Family(name, model.RowCount, rows.Count, indicesOf)
        );

    private static LinearModel Copy(
        LinearModel model,
        (double[] Lower, double[] Upper) bounds,
        IReadOnlyList<Objective> objectives,
        RowBuffer more,
        Family? family
    ) =>
        new(more.Count == 0 ? model.Rows : Stack(model.Rows, more.ToMatrix()))
        {
            Lower = bounds.Lower,
            Upper = bounds.Upper,
            IsInteger = model.IsInteger,
            RowLower = [.. model.RowLower, .. more.Lower],
            RowUpper = [.. model.RowUpper, .. more.Upper],
            Objectives = objectives,
            VariableFamilies = model.VariableFamilies,
            RowFamilies = family is { Count: > 0 } ? [.. model.RowFamilies, family] : model.RowFamilies,
            Structure = model.Structure,
        };

    private static SparseMatrix Stack(SparseMatrix top, SparseMatrix bottom)
    {
        var starts = new int[top.LineCount + bottom.LineCount + 1];
        var indices = new int[top.EntryCount + bottom.EntryCount];
        var values = new double[indices.Length];
        int line = 0;
        foreach (SparseMatrix matrix in (SparseMatrix[])[top, bottom])
        {
            for (int row = 0; row < matrix.LineCount; row++, line++)
            {
                matrix.Indices(row).CopyTo(indices.AsSpan(starts[line]));
                matrix.Values(row).CopyTo(values.AsSpan(starts[line]));
                starts[line + 1] = starts[line] + matrix.Indices(row).Length;
            }
        }

        return new SparseMatrix(starts, indices, values);
    }
}
