namespace Trap.Engine;

/// <summary>Writes free MPS, aligned so that it is also fixed MPS where the names and numbers are short.</summary>
internal sealed class MpsWriter(LinearModel model, TextWriter text)
{
    private readonly ExportedModel file = new(model, PortableNames.Mps, holdsRange: (lower, upper) =>
        lower < upper && ExchangeNumbers.Sum(lower, Width(lower, upper)) == upper
    );

    public void Write(string title)
    {
        WriteNotes();
        text.WriteLine($"NAME          {PortableNames.Mps.Legal(title)}");
        if (file.Sense == Sense.Maximise)
        {
            text.WriteLine("OBJSENSE");
            Record("", "MAX");
        }

        WriteRows();
        WriteColumns();
        WriteSides();
        text.WriteLine("BOUNDS");
        for (int variable = 0; variable < model.VariableCount; variable++)
        {
            WriteBounds(variable);
        }

        text.WriteLine("ENDATA");
    }

    private static double Width(double lower, double upper) => ExchangeNumbers.Sum(upper, -lower);

    private double Factor(Objective objective) => objective.Sense == file.Sense ? 1 : -1;

    private void WriteNotes()
    {
        foreach ((Objective objective, string name) in model.Objectives.Zip(file.ObjectiveNames))
        {
            if (Factor(objective) < 0)
            {
                text.WriteLine($"{MpsObjectives.NegatedNote} {name}");
            }

            if (objective.IsScenario)
            {
                text.WriteLine($"{MpsObjectives.ScenarioNote} {name}");
            }
        }

        foreach (string note in VariationNotes.Of(model, file.ObjectiveNames))
        {
            text.WriteLine($"* {note}");
        }
    }

    private void WriteRows()
    {
        text.WriteLine("ROWS");
        foreach (string name in file.ObjectiveNames)
        {
            Record("N", name);
        }

        foreach (((_, double lower, double upper), string name) in file.Rows.Zip(file.RowNames))
        {
            Record(
                lower == upper ? "E"
                    : double.IsFinite(lower) ? "G"
                    : "L",
                name
            );
        }
    }

    private void WriteColumns()
    {
        text.WriteLine("COLUMNS");
        SparseMatrix costs = CostsByVariable();
        for (int variable = 0; variable < model.VariableCount; variable++)
        {
            bool isInteger = model.IsInteger[variable];
            if (isInteger && (variable == 0 || !model.IsInteger[variable - 1]))
            {
                Marker("'INTORG'");
            }

            WriteColumn(variable, costs);
            if (isInteger && (variable == model.VariableCount - 1 || !model.IsInteger[variable + 1]))
            {
                Marker("'INTEND'");
            }
        }
    }

    private SparseMatrix CostsByVariable()
    {
        var costs = new RowBuffer();
        foreach (Objective objective in model.Objectives)
        {
            foreach ((int variable, double coefficient) in objective.Columns.Zip(objective.Coefficients))
            {
                costs.Add(variable, Factor(objective) * coefficient);
            }

            costs.EndRow(0, 0);
        }

        return costs.ToMatrix().Transpose(model.VariableCount);
    }

    private void WriteColumn(int variable, SparseMatrix costs)
    {
        string name = file.VariableNames[variable];
        ReadOnlySpan<int> objectives = costs.Indices(variable),
            rows = model.Columns.Indices(variable);
        for (int i = 0; i < objectives.Length; i++)
        {
            Record("", name, file.ObjectiveNames[objectives[i]], costs.Values(variable)[i]);
        }

        for (int i = 0; i < rows.Length; i++)
        {
            for (int row = file.FirstRowOf[rows[i]]; row < file.FirstRowOf[rows[i] + 1]; row++)
            {
                Record("", name, file.RowNames[row], model.Columns.Values(variable)[i]);
            }
        }

        // Only an entry declares a variable.
        if (objectives.IsEmpty && rows.IsEmpty)
        {
            Record("", name, file.ObjectiveNames[0], 0);
        }
    }

    private void WriteSides()
    {
        text.WriteLine("RHS");
        foreach (
            (Objective objective, string name) in model
                .Objectives.Zip(file.ObjectiveNames)
                .Where(pair => pair.First.Constant != 0)
        )
        {
            Record("", "RHS", name, -Factor(objective) * objective.Constant);
        }

        List<(string Name, double Width)> ranges = [];
        foreach (((_, double lower, double upper), string name) in file.Rows.Zip(file.RowNames))
        {
            if ((double.IsFinite(lower) ? lower : upper) is not 0 and double side)
            {
                Record("", "RHS", name, side);
            }

            if (lower != upper && double.IsFinite(lower) && double.IsFinite(upper))
            {
                ranges.Add((name, Width(lower, upper)));
            }
        }

        if (ranges.Count > 0)
        {
            text.WriteLine("RANGES");
            ranges.ForEach(range => Record("", "RNG", range.Name, range.Width));
        }
    }

    // Readers disagree on an integer without bounds and on a negative upper bound alone, so neither is left to a
    // default.
    private void WriteBounds(int variable)
    {
        (string name, double lower, double upper) = (
            file.VariableNames[variable],
            model.Lower[variable],
            model.Upper[variable]
        );
        if (lower == upper)
        {
            Record("FX", "BND", name, lower);
            return;
        }

        if (double.IsInfinity(lower))
        {
            Record(double.IsInfinity(upper) ? "FR" : "MI", "BND", name);
        }
        else if (lower != 0 || upper < 0)
        {
            Record("LO", "BND", name, lower);
        }

        if (double.IsFinite(upper))
        {
            Record("UP", "BND", name, upper);
        }
        else if (model.IsInteger[variable] && double.IsFinite(lower))
        {
            Record("PL", "BND", name);
        }
    }

    private void Marker(string kind) => text.WriteLine($"    MARKER    'MARKER'                 {kind}");

    private void Record(string type, string first, string? second = null, double? value = null)
    {
        text.Write(' ');
        Field(type, 2, 1);
        if (second is not null)
        {
            Field(first, 8, 2);
        }

        if (value is not null)
        {
            Field(second!, 8, 2);
        }

        text.WriteLine(value is { } number ? ExchangeNumbers.Format(number) : second ?? first);
    }

    private void Field(string content, int width, int gap)
    {
        text.Write(content);
        text.Write("          ".AsSpan(0, Math.Max(width - content.Length, 0) + gap));
    }
}
