namespace Trap.Engine;

/// <summary>A model with the names and rows that a file format allows.</summary>
internal sealed class ExportedModel
{
    /// <param name="model">The model.</param>
    /// <param name="names">The format's rules for names.</param>
    /// <param name="holdsRange">Whether the format can state these two different finite bounds in one row.</param>
    public ExportedModel(LinearModel model, PortableNames names, Func<double, double, bool> holdsRange)
    {
        List<string> rowNames = [.. model.Objectives.Select(objective => objective.Name)];
        FirstRowOf = new int[model.RowCount + 1];
        for (int row = 0; row < model.RowCount; row++)
        {
            (string name, double lower, double upper) = (model.RowName(row), model.RowLower[row], model.RowUpper[row]);
            if (lower == upper || double.IsInfinity(lower) || double.IsInfinity(upper) || holdsRange(lower, upper))
            {
                rowNames.Add(name);
                Rows.Add((row, lower, upper));
            }
            else
            {
                rowNames.AddRange(name + "_min", name + "_max");
                Rows.AddRange((row, lower, double.PositiveInfinity), (row, double.NegativeInfinity, upper));
            }

            FirstRowOf[row + 1] = Rows.Count;
        }

        // Objectives are rows to both formats, so the two share their names.
        string[] distinct = names.Of(rowNames);
        (ObjectiveNames, RowNames) = (distinct[..model.Objectives.Count], distinct[model.Objectives.Count..]);
        VariableNames = names.Of(Enumerable.Range(0, model.VariableCount).Select(model.VariableName));
        Sense =
            model.Objectives.Count > 0
                ? model.Objectives[0].Sense
                : throw new InputException("The model has no objective. Add one before you export it.");
    }

    /// <summary>The one sense that a file has: that of the first objective.</summary>
    public Sense Sense { get; }

    public string[] ObjectiveNames { get; }

    public string[] VariableNames { get; }

    public string[] RowNames { get; }

    /// <summary>The file's rows, each with the model's row that it comes from.</summary>
    public List<(int Source, double Lower, double Upper)> Rows { get; } = [];

    /// <summary>For each of the model's rows, where its one or two rows start; and last, their count.</summary>
    public int[] FirstRowOf { get; }
}
