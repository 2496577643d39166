namespace Trap.Engine;

/// <summary>
/// A value for every variable of a model, with every row's activity kept up to date.
/// A plan touches few of them, so it remembers which, and all work is in proportion to those.
/// </summary>
internal sealed class PlanState(LinearModel model)
{
    // A solver's continuous value this small is the noise of its simplex method.
    private const double SolverNoise = 1e-11;

    // A running sum has gathered the rounding of many changes.
    private const double RunningSumTolerance = 1e-10;

    // The solver holds a row to 10⁻⁹, and rounding its integer variables adds to that.
    private const double ContinuousRowTolerance = 2e-8;

    private readonly double[] values = new double[model.VariableCount];
    private readonly double[] activity = new double[model.RowCount];
    private readonly Marks touchedColumns = new(model.VariableCount);
    private readonly Marks touchedRows = new(model.RowCount);
    private readonly SparseMatrix columns = model.Columns;

    public ReadOnlySpan<double> Values => values;

    public double this[int column] => values[column];

    public static PlanState Of(LinearModel model, Assignment assignment)
    {
        var state = new PlanState(model);
        state.Load(assignment);
        return state;
    }

    public void Load(Assignment assignment)
    {
        Clear();
        for (int i = 0; i < assignment.Columns.Length; i++)
        {
            Set(assignment.Columns[i], assignment.Values[i]);
        }
    }

    /// <summary>The check of a plan: against every row, every bound and integrality.</summary>
    public bool IsPlan() => BrokenRows().Count == 0 && IsInDomain();

    public double Activity(int row) => activity[row];

    public void Clear()
    {
        touchedColumns.Zero(values);
        touchedRows.Zero(activity);
        touchedColumns.Clear();
        touchedRows.Clear();
    }

    public void Set(int column, double value)
    {
        double change = value - values[column];
        if (change != 0)
        {
            values[column] = value;
            touchedColumns.Add(column);
            Accumulate(column, change);
        }
    }

    /// <summary>Takes a solver's values, rounded where they are integer.</summary>
    public void Load(ReadOnlySpan<double> solution)
    {
        Clear();
        for (int column = 0; column < values.Length; column++)
        {
            SetSolved(column, solution[column]);
        }
    }

    /// <summary>Takes one value from a solver, without its noise.</summary>
    public void SetSolved(int column, double value)
    {
        value =
            model.IsInteger[column] ? Math.Round(value)
            : Math.Abs(value) < SolverNoise ? 0
            : value;
        Set(column, Math.Max(model.Lower[column], Math.Min(model.Upper[column], value)));
    }

    public Assignment ToAssignment()
    {
        int[] nonzero = [.. touchedColumns.Members.FindAll(column => values[column] != 0)];
        Array.Sort(nonzero);
        return new Assignment(nonzero, Array.ConvertAll(nonzero, column => values[column]));
    }

    /// <summary>Whether a row holds, to within the rounding of its sum.</summary>
    public bool Holds(int row) => Violation(row) <= RunningSumTolerance * (1 + Math.Abs(activity[row]));

    /// <summary>The least value that its bound and the rows allow a variable while the others stay.</summary>
    public double LeastOf(int column)
    {
        ReadOnlySpan<int> rows = columns.Indices(column);
        ReadOnlySpan<double> coefficients = columns.Values(column);
        double least = model.Lower[column];
        for (int i = 0; i < rows.Length; i++)
        {
            double side = coefficients[i] > 0 ? model.RowLower[rows[i]] : model.RowUpper[rows[i]];
            least = Math.Max(least, values[column] + ((side - activity[rows[i]]) / coefficients[i]));
        }

        return least;
    }

    /// <summary>The most, likewise.</summary>
    public double MostOf(int column)
    {
        ReadOnlySpan<int> rows = columns.Indices(column);
        ReadOnlySpan<double> coefficients = columns.Values(column);
        double most = model.Upper[column];
        for (int i = 0; i < rows.Length; i++)
        {
            double side = coefficients[i] > 0 ? model.RowUpper[rows[i]] : model.RowLower[rows[i]];
            most = Math.Min(most, values[column] + ((side - activity[rows[i]]) / coefficients[i]));
        }

        return most;
    }

    /// <summary>
    /// The rows that are broken, from activities summed afresh. This is the check of a plan against the whole model:
    /// a row that no variable of the plan touches is at 0, and is broken just if it excludes 0.
    /// </summary>
    public List<int> BrokenRows()
    {
        touchedRows.Zero(activity);
        foreach (int column in touchedColumns.Members)
        {
            if (values[column] != 0)
            {
                Accumulate(column, values[column]);
            }
        }

        return BrokenAsSummed();
    }

    /// <summary>The same from the running sums, which is quicker and serves a search.</summary>
    public List<int> BrokenAsSummed()
    {
        Array.ForEach(model.RowsExcludingZero, touchedRows.Add);
        List<int> broken = touchedRows.Members.FindAll(IsBroken);
        broken.Sort();
        return broken;
    }

    /// <summary>Whether a row fails the check of a plan, by its running sum.</summary>
    public bool IsBroken(int row) => !(Violation(row) <= 0 || Violation(row) <= ToleranceOf(row));

    /// <summary>Whether every value is within its bounds, and whole where it must be.</summary>
    public bool IsInDomain()
    {
        bool IsValid(int column) =>
            values[column] >= model.Lower[column]
            && values[column] <= model.Upper[column]
            && (!model.IsInteger[column] || double.IsInteger(values[column]));
        return touchedColumns.Members.TrueForAll(IsValid) && Array.TrueForAll(model.VariablesExcludingZero, IsValid);
    }

    /// <summary>How far a row is beyond its limit; below 0 where it has room.</summary>
    public double Violation(int row) =>
        Math.Max(activity[row] - model.RowUpper[row], model.RowLower[row] - activity[row]);

    /// <summary>
    /// A row of integers may be off only by the rounding of its sum; one with continuous variables by the solver's
    /// tolerance.
    /// </summary>
    public double ToleranceOf(int row)
    {
        ReadOnlySpan<int> members = model.Rows.Indices(row);
        ReadOnlySpan<double> coefficients = model.Rows.Values(row);
        double size = 1;
        bool isIntegral = true;
        for (int i = 0; i < members.Length; i++)
        {
            size += Math.Abs(coefficients[i] * values[members[i]]);
            isIntegral &= model.IsInteger[members[i]];
        }

        return size * (isIntegral ? Rounding.OfSum : ContinuousRowTolerance);
    }

    private void Accumulate(int column, double change)
    {
        ReadOnlySpan<int> rows = columns.Indices(column);
        ReadOnlySpan<double> coefficients = columns.Values(column);
        for (int i = 0; i < rows.Length; i++)
        {
            activity[rows[i]] += coefficients[i] * change;
            touchedRows.Add(rows[i]);
        }
    }

    /// <summary>A set of numbers below a limit.</summary>
    private sealed class Marks(int limit)
    {
        private readonly bool[] isMarked = new bool[limit];

        public List<int> Members { get; } = [];

        public void Add(int number)
        {
            if (!isMarked[number])
            {
                isMarked[number] = true;
                Members.Add(number);
            }
        }

        public void Zero(double[] target) => Members.ForEach(number => target[number] = 0);

        public void Clear()
        {
            Members.ForEach(number => isMarked[number] = false);
            Members.Clear();
        }
    }
}
