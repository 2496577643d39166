namespace Trap.Engine;

/// <summary>
/// The variables that only top sums of other continuous ones, as the worst excess tops each demand's. Their rows can
/// always be met afterwards, and would tie all parts of a model together. So the parts minimise what lies under them.
/// </summary>
internal sealed class Ceilings
{
    private readonly LinearModel model;

    // For each ceiling, the variables under it, with the most that 1 of each raises it by.
    private readonly Dictionary<int, Dictionary<int, double>> below = [];

    private Ceilings(LinearModel model, IEnumerable<int> candidates)
    {
        this.model = model;
        foreach (int ceiling in candidates.Where(IsCeiling))
        {
            Dictionary<int, double> own = below[ceiling] = [];
            foreach ((int row, double room) in Entries(model.Columns, ceiling))
            {
                Rows.Add(row);
                foreach ((int column, double entry) in Entries(model.Rows, row).Where(term => term.Place != ceiling))
                {
                    own[column] = Math.Max(own.GetValueOrDefault(column), -entry / room);
                }
            }
        }
    }

    public List<int> Rows { get; } = [];

    public static Ceilings Of(LinearModel model) =>
        new(model, model.Objectives.SelectMany(objective => objective.Columns).Distinct());

    public static Ceilings None(LinearModel model) => new(model, []);

    /// <summary>
    /// Whether each variable under a ceiling is the only one that matters in its component. Its least value is then
    /// best for every objective at once.
    /// </summary>
    public bool LeaveNoTradeOff(int[] component)
    {
        HashSet<int> under = [.. below.Values.SelectMany(own => own.Keys)];
        IEnumerable<int> counted = model.Objectives.SelectMany(objective => objective.Columns).Union(under);
        ILookup<int, int> byComponent = counted.ToLookup(column => component[column]);
        return under.All(column => byComponent[component[column]].Count() == 1 && OnlyCosts(column));
    }

    /// <summary>The objective with the variables under its ceilings. A ceiling stays in it, and so stays low.</summary>
    public Objective Unfold(Objective objective)
    {
        Dictionary<int, double> terms = objective.Columns.Zip(objective.Coefficients).ToDictionary();
        foreach ((int ceiling, double price) in objective.Columns.Zip(objective.Coefficients))
        {
            foreach ((int column, double factor) in below.GetValueOrDefault(ceiling) ?? [])
            {
                terms[column] = terms.GetValueOrDefault(column) + (price * factor);
            }
        }

        return new Objective(
            objective.Name,
            objective.Sense,
            objective.IsScenario,
            0,
            [.. terms.Keys],
            [.. terms.Values]
        );
    }

    private static IEnumerable<(int Place, double Entry)> Entries(SparseMatrix matrix, int line) =>
        matrix.Indices(line).ToArray().Zip(matrix.Values(line).ToArray());

    private bool IsCeiling(int column)
    {
        bool Eases(int row, double entry) => double.IsInfinity(entry > 0 ? model.RowUpper[row] : model.RowLower[row]);
        bool Tops(int row, double room) =>
            Eases(row, room)
            && Entries(model.Rows, row)
                .All(term => term.Place == column || (!model.IsInteger[term.Place] && term.Entry * room < 0));
        return !model.IsInteger[column]
            && double.IsFinite(model.Lower[column])
            && double.IsPositiveInfinity(model.Upper[column])
            && Entries(model.Columns, column).All(term => Tops(term.Place, term.Entry))
            && OnlyCosts(column);
    }

    private bool OnlyCosts(int column) =>
        model.Objectives.All(objective =>
            Array.IndexOf(objective.Columns, column) is var term
            && (term < 0 || objective.Sign * objective.Coefficients[term] >= 0)
        );
}
