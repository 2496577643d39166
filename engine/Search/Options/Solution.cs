namespace Trap.Engine;

/// <summary>A feasible plan, checked against every row of the model.</summary>
public sealed class Solution
{
    private readonly LinearModel model;

    internal Solution(LinearModel model, Assignment assignment) => (this.model, Assignment) = (model, assignment);

    /// <summary>"S1", "S2" and so on.</summary>
    public string Id { get; internal init; } = "";

    /// <summary>The value of each objective, in its own sense and with its constant.</summary>
    public IReadOnlyList<double> Values { get; internal init; } = [];

    /// <summary>Whether it is proven that no plan dominates this one.</summary>
    public bool Proven { get; internal init; }

    /// <summary>
    /// For each objective, the best value that a plan could reach while no worse than this one in the others.
    /// They equal <see cref="Values"/> in a proven solution, and are infinite where nothing is known.
    /// </summary>
    public IReadOnlyList<double> Bounds { get; internal init; } = [];

    /// <summary>The sets it is proven to belong to, such as "efficient:nominal", "highly" or "positive".</summary>
    public IReadOnlyList<string> Sets { get; internal init; } = [];

    internal LinearModel Model => model;

    internal Assignment Assignment { get; }

    /// <summary>The value of a variable, by its number in the model.</summary>
    public double this[int variable] => Assignment[variable];

    /// <summary>The value of the objective or scenario of that name.</summary>
    public double Value(string objective) => Values[model.PlaceOfObjective(objective)];

    /// <summary>The id, the values and the sets.</summary>
    public override string ToString() =>
        $"{Id} ({string.Join(", ", Values.Select(Numbers.Show))}) {string.Join(' ', Sets)}".TrimEnd();

    /// <summary>The variables that are not 0.</summary>
    internal IEnumerable<(string Family, object[] Indices, double Value)> Nonzeros() =>
        Assignment.Columns.Zip(Assignment.Values, (column, value) =>
        {
            Family family = Family.Holding(model.VariableFamilies, column);
            return (family.Name, family.IndicesOf(column - family.Start), value);
        });
}
