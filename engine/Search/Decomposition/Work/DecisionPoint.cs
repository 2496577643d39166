namespace Trap.Engine;

/// <summary>A value for each decision, whole or not, with the gates that follow from them.</summary>
internal sealed class DecisionPoint(WorkModel model)
{
    private readonly double[] values = new double[model.Decisions.Count];
    private readonly double[] opened = new double[model.Gates.Constants.Length];
    private readonly bool[] isTouched = new bool[model.Gates.Constants.Length];
    private readonly List<int>[] touched = [.. model.Parts.Select(_ => new List<int>())];

    /// <summary>The decisions that are not 0.</summary>
    public List<int> Support { get; } = [];

    public ReadOnlySpan<double> Values => values;

    public double this[int decision] => values[decision];

    public void Clear()
    {
        Support.ForEach(decision => values[decision] = 0);
        Support.Clear();
        foreach (WorkPart part in model.Parts)
        {
            foreach (int option in touched[part.Number])
            {
                (opened[part.FirstOption + option], isTouched[part.FirstOption + option]) = (0, false);
            }

            touched[part.Number].Clear();
        }
    }

    /// <summary>Gives a value to a decision that has none yet.</summary>
    public void Add(int decision, double value)
    {
        Support.Add(decision);
        values[decision] = value;
        ReadOnlySpan<int> options = model.Gates.ByDecision.Indices(decision);
        ReadOnlySpan<double> entries = model.Gates.ByDecision.Values(decision);
        for (int i = 0; i < options.Length; i++)
        {
            opened[options[i]] += entries[i] * value;
            if (!isTouched[options[i]])
            {
                WorkPart part = model.Parts[model.Gates.PartOf[options[i]]];
                touched[part.Number].Add(options[i] - part.FirstOption);
                isTouched[options[i]] = true;
            }
        }
    }

    public void Load(Assignment decisions)
    {
        Clear();
        for (int i = 0; i < decisions.Columns.Length; i++)
        {
            Add(decisions.Columns[i], decisions.Values[i]);
        }
    }

    public Assignment ToAssignment()
    {
        int[] columns = [.. Support.Order()];
        return new Assignment(columns, Array.ConvertAll(columns, column => values[column]));
    }

    /// <summary>The options of a part whose gates these decisions stand in.</summary>
    public List<int> TouchedIn(WorkPart part) => touched[part.Number];

    /// <summary>What the decisions add to an option's gate.</summary>
    public double Opened(WorkPart part, int option) => opened[part.FirstOption + option];

    public double Gate(WorkPart part, int option) =>
        model.Gates.Constants[part.FirstOption + option] + Opened(part, option);

    /// <summary>Whether whole decisions let an option be used.</summary>
    public bool IsOpen(WorkPart part, int option) => Gate(part, option) >= 1 - DualSimplex.Feasibility;
}
