namespace Trap.Engine;

/// <summary>
/// The master's linear programme on some of the decisions and some of the rows. The timings of one route form a set
/// with a last column for taking none of them. Each decision that it lacks is 0.
/// </summary>
internal sealed class RestrictedMaster
{
    /// <summary>A value this close to a whole number counts as whole.</summary>
    public const double Integrality = 1e-7;

    // Stands for no bound, since the simplex method needs finite ones. Proofs use the true bounds.
    private const double Large = 1e7;

    private readonly WorkModel model;
    private readonly MasterObjective objective;
    private readonly DenseRows matrix;
    private readonly double[] costs;
    private readonly Dictionary<PooledRow, int> rowNumbers = [];

    public RestrictedMaster(WorkModel model, MasterObjective objective, IEnumerable<int> decisions)
    {
        (this.model, this.objective) = (model, objective);
        ILookup<int, int> bySet = decisions.Distinct().ToLookup(decision => model.Timings.SetOf[decision]);
        List<int> places = [];
        List<int> starts = [0];
        foreach (IGrouping<int, int> set in bySet.Where(set => set.Key >= 0))
        {
            places.AddRange([.. set.OrderBy(member => Array.IndexOf(model.Timings.Sets[set.Key], member)), -1]);
            starts.Add(places.Count);
        }

        Subset = new DecisionSubset(model, [.. places, .. bySet[-1]]);
        Columns = new GubColumns([.. starts], Subset.Decisions.Length);
        costs = Array.ConvertAll(Subset.Decisions, decision => decision < 0 ? 0 : objective.Costs[decision]);
        ReducedCosts = new double[Columns.Count];
        LinearModel bounds = model.Decisions.Model;
        foreach ((int column, int decision) in Subset.Decisions.Index())
        {
            Columns.Lower[column] = decision < 0 ? 0 : Math.Max(-Large, bounds.Lower[decision]);
            Columns.SetUpper(column, decision < 0 ? 1 : Math.Min(Large, bounds.Upper[decision]));
            Columns.Costs[column] = costs[column] + (decision < 0 ? 0 : objective.PerturbationOf(decision));
        }

        matrix = new DenseRows(Columns.Count);
        Simplex = new DualSimplex(matrix, Columns);
    }

    public DecisionSubset Subset { get; }

    public GubColumns Columns { get; }

    public DualSimplex Simplex { get; }

    public List<PooledRow> Rows { get; } = [];

    public DenseRows Matrix => matrix;

    /// <summary>By column, from the last <see cref="SafeBound"/>.</summary>
    public double[] ReducedCosts { get; }

    public IEnumerable<PooledRow> TightRows => Simplex.Basis.TightRows.Select(row => Rows[row]);

    /// <summary>The decisions of the basis.</summary>
    public IEnumerable<int> BasicDecisions =>
        Simplex
            .Basis.Columns.Concat(Simplex.Basis.Keys)
            .Select(column => Subset.Decisions[column])
            .Where(decision => decision >= 0);

    public bool TryAdd(PooledRow row)
    {
        if (!rowNumbers.TryAdd(row, Rows.Count))
        {
            return false;
        }

        var entries = new double[Columns.Count];
        row.Row.Write(Subset, entries);
        matrix.Add(entries, row.Row.Limit);
        Rows.Add(row);
        return true;
    }

    /// <summary>The same programme on other decisions and rows, with these bounds and this basis.</summary>
    /// <param name="decisions">Those of the basis are added.</param>
    /// <param name="rows">The tight ones are added.</param>
    public RestrictedMaster Rebuild(IEnumerable<int> decisions, IEnumerable<PooledRow> rows)
    {
        var other = new RestrictedMaster(model, objective, decisions.Concat(BasicDecisions));
        int[] images = [.. Enumerable.Range(0, Columns.Count).Select(column => ImageOf(column, other))];
        bool isSubset = images.Count(image => image >= 0) == other.Columns.Count;
        foreach (PooledRow row in rows.Concat(TightRows))
        {
            if (isSubset && rowNumbers.TryGetValue(row, out int own))
            {
                other.Copy(row, matrix[own], images);
            }

            other.TryAdd(row);
        }

        for (int set = 0; set < other.Columns.SetCount; set++)
        {
            other.Simplex.Basis.Keys[set] = other.Columns.SetStarts[set + 1] - 1;
        }

        foreach ((int column, int image) in images.Index().Where(pair => pair.Item >= 0))
        {
            other.Columns.Lower[image] = Columns.Lower[column];
            other.Columns.SetUpper(image, Columns.Upper[column]);
        }

        foreach (int image in Simplex.Basis.Keys.Select(key => images[key]).Where(image => image >= 0))
        {
            other.Simplex.Basis.Keys[other.Columns.SetOf[image]] = image;
        }

        other.Simplex.Basis.Columns.AddRange(Simplex.Basis.Columns.Select(column => images[column]));
        other.Simplex.Basis.TightRows.AddRange(TightRows.Select(row => other.rowNumbers[row]));
        other.Simplex.Basis.Invert();
        return other;
    }

    /// <summary>Solves it, from scratch if the last basis leads nowhere.</summary>
    public LpOutcome Solve(double cutoff)
    {
        int iterations = 200 + (30 * Rows.Count);
        LpOutcome outcome = Simplex.Solve(iterations, cutoff);
        if (outcome == LpOutcome.Unfinished && !(Simplex.Objective > cutoff))
        {
            Simplex.Basis.Clear();
            outcome = Simplex.Solve(3 * iterations, cutoff);
        }

        return outcome;
    }

    /// <summary>
    /// The Lagrangian bound of the last solve's multipliers, which holds however inexact they are. For a Farkas ray
    /// the objective counts for nothing, and a bound above 0 proves that there is no solution.
    /// </summary>
    public double SafeBound(bool isRay)
    {
        var bound = new LagrangianSum();
        Array.Clear(ReducedCosts);
        Vectors.AddMultiple(ReducedCosts, isRay ? 0 : 1, costs);
        foreach ((int row, double multiplier) in Simplex.Duals)
        {
            Vectors.AddMultiple(ReducedCosts, multiplier, matrix[row]);
            bound.Add(-multiplier * matrix.Limits[row]);
        }

        for (int set = 0; set < Columns.SetCount; set++)
        {
            bound.Add(LeastIn(set, ReducedCosts));
        }

        for (int column = Columns.SetStarts[^1]; column < Columns.Count; column++)
        {
            (double lower, double upper) = TrueBoundsOf(column);
            bound.AddLeast(ReducedCosts[column], lower, upper);
        }

        return bound.Value;
    }

    /// <summary>The least entry among a set's members that are still allowed.</summary>
    public double LeastIn(int set, ReadOnlySpan<double> entries)
    {
        double least = double.PositiveInfinity;
        double[] upper = Columns.Upper;
        for (int column = Columns.SetStarts[set]; column < Columns.SetStarts[set + 1]; column++)
        {
            least = upper[column] > 0 && entries[column] < least ? entries[column] : least;
        }

        return least;
    }

    public (double Lower, double Upper) TrueBoundsOf(int column) =>
        (
            Columns.Lower[column] > -Large ? Columns.Lower[column] : double.NegativeInfinity,
            Columns.Upper[column] < Large ? Columns.Upper[column] : double.PositiveInfinity
        );

    public bool IsInteger(int column) =>
        Subset.Decisions[column] < 0 || model.Decisions.Model.IsInteger[Subset.Decisions[column]];

    /// <summary>Sets a point to the last solution, with whole values where they are nearly so.</summary>
    public void Read(DecisionPoint point)
    {
        point.Clear();
        foreach (int column in Columns.Awake)
        {
            double value = Math.Clamp(
                Columns.Values[column],
                Columns.Lower[column],
                Math.Max(Columns.Lower[column], Columns.Upper[column])
            );
            value = IsInteger(column) && Math.Abs(value - Math.Round(value)) <= Integrality ? Math.Round(value) : value;
            if (value != 0 && Subset.Decisions[column] >= 0)
            {
                point.Add(Subset.Decisions[column], value);
            }
        }
    }

    private void Copy(PooledRow row, ReadOnlySpan<double> source, int[] images)
    {
        if (rowNumbers.TryAdd(row, Rows.Count))
        {
            var entries = new double[Columns.Count];
            for (int column = 0; column < images.Length; column++)
            {
                if (images[column] >= 0)
                {
                    entries[images[column]] = source[column];
                }
            }

            matrix.Add(entries, row.Row.Limit);
            Rows.Add(row);
        }
    }

    /// <summary>A column's place in another master, or -1.</summary>
    private int ImageOf(int column, RestrictedMaster other)
    {
        if (Subset.Decisions[column] >= 0)
        {
            return other.Subset.PlaceOf(Subset.Decisions[column]);
        }

        foreach (int member in model.Timings.Sets[model.Timings.SetOf[Subset.Decisions[column - 1]]])
        {
            if (other.Subset.PlaceOf(member) is >= 0 and int place)
            {
                return other.Columns.SetStarts[other.Columns.SetOf[place] + 1] - 1;
            }
        }

        return -1;
    }
}
