namespace Trap.Engine;

/// <summary>What a part's linear programme minimises.</summary>
/// <param name="Weights">By objective, its weight on the measures and on the work.</param>
/// <param name="IsAboveFloor">
/// Whether the measures are free up to the values that the decisions give them, and only what goes beyond counts.
/// The work's costs then come second to that.
/// </param>
internal sealed record PartGoal(double[] Weights, bool IsAboveFloor)
{
    /// <summary>
    /// Whether the weights are prices at which the work's costs trade against the measures, above a floor too. Whole
    /// pieces are then sought with the care that a small tolerance on those costs needs.
    /// </summary>
    public bool IsFine { get; init; }
}

/// <summary>
/// The Benders subproblem of one part: its work under given decisions, with pieces that can be split. It always has a
/// solution, since rows may overflow and tasks go unserved at a penalty. Each solve starts from the last one.
/// </summary>
internal sealed class PartLp
{
    /// <summary>The cost of a task unserved or an overflow of 1, beside 1 of all measures or of the work.</summary>
    public const double Penalty = 30;

    /// <summary>A multiplier below this stems from the perturbation, and would only fill a cut with dust.</summary>
    public const double NoPrice = 1e-6;

    // Most rows have no price, so most options tie. A cost this small on their load breaks the ties.
    private const double Perturbation = 1e-9;

    // Above a floor, all the work together costs this much beside the measures.
    private const double WorkWeightAboveFloor = 0.02;

    private const int IterationsPerLine = 20;
    private const int DeepestDive = 6;

    private readonly WorkModel model;
    private readonly GubColumns columns;
    private readonly DualSimplex simplex;
    private readonly OptionReserve reserve;
    private readonly CountLimits counts;
    private readonly TaskRestrictions restrictions;
    private readonly double[] limits;
    private readonly List<int> changed = [];
    private readonly double[] costWeights;
    private PartGoal? goal;

    public PartLp(WorkModel model, WorkPart part)
    {
        (this.model, Part, limits, costWeights) = (model, part, [.. part.Limits], new double[part.Costs.Length]);
        columns = new GubColumns(part.TaskStarts, OverflowColumn + 1);
        for (int option = 0; option < part.Options.Length; option++)
        {
            SetGate(option, model.Gates.Constants[part.FirstOption + option]);
        }

        columns.SetUpper(OverflowColumn, WorkPart.LargestMeasure);
        reserve = new OptionReserve(model.Gates, part, columns);
        Room = new RowRoom(part);
        counts = new CountLimits(part, columns, Room);
        restrictions = new TaskRestrictions(part, columns);
        simplex = new DualSimplex(new SparseColumns(BuildMatrix(), limits), columns);
    }

    public WorkPart Part { get; }

    /// <summary>As of the last dive.</summary>
    public RowRoom Room { get; }

    public long Work => simplex.Work + reserve.Work;

    /// <summary>The options that can have a share.</summary>
    public ReadOnlySpan<int> Awake => columns.Awake;

    /// <summary>By option, its share of its task's demand.</summary>
    public ReadOnlySpan<double> Shares => columns.Values.AsSpan(0, Part.Options.Length);

    public ReadOnlySpan<double> Measures => columns.Values.AsSpan(Part.Options.Length, Part.Measures.Length);

    /// <summary>The rows' limits less what the given decisions take.</summary>
    public ReadOnlySpan<double> Limits => limits;

    /// <summary>By how much the rows overflow, plus the tasks that go unserved. A plan needs 0.</summary>
    public double Shortfall { get; private set; }

    /// <summary>By cost of the part, its total.</summary>
    public double[] Totals { get; private set; } = [];

    public double Objective => simplex.Objective;

    public IReadOnlyList<(int Row, double Multiplier)> Duals => simplex.Duals;

    private int OverflowColumn => Part.Options.Length + Part.Measures.Length;

    /// <summary>
    /// What 1 more of all measures adds to the objective; where there are none, what an overflow does.
    /// </summary>
    public double CostOfMeasures =>
        Part.Measures.Length == 0 ? Penalty : Enumerable.Range(Part.Options.Length, Part.Measures.Length).Sum(CostOf);

    public double CostOf(int option) => columns.Costs[option];

    public void Solve(DecisionPoint point, PartGoal wanted)
    {
        Load(point, wanted);
        Optimise();
    }

    /// <summary>
    /// Solves, and dives until no task uses more options than it may. The value is no bound, but is near a plan's.
    /// </summary>
    public void Dive(DecisionPoint point, PartGoal wanted)
    {
        Load(point, wanted);
        counts.Recall(changed);
        int depth = 0;
        do
        {
            Optimise();
            Room.Estimate(simplex, limits, Measures);
        } while (depth++ < DeepestDive && counts.TryImpose());

        // Other options than the roomiest may be the ones that fit.
        if (Shortfall > 0 && counts.IsImposed)
        {
            Solve(point, wanted);
            Room.Estimate(simplex, limits, Measures);
        }
    }

    /// <summary>
    /// Holds a task to some options until the next solve or dive, and goes on from the last solution. The reserve
    /// releases no option meanwhile.
    /// </summary>
    public void Restrict(int task, Allotment[] allotments)
    {
        restrictions.Impose(task, allotments);
        Optimise(mayRelease: false);
    }

    /// <summary>The cut at the last solve's prices, scaled so that they add up to 1. Null where all are 0.</summary>
    public BendersCut? Cut()
    {
        double scale = Duals.Sum(dual => dual.Multiplier > NoPrice ? dual.Multiplier : 0) + costWeights.Sum();
        if (!(scale > 0) || double.IsInfinity(scale))
        {
            return null;
        }

        var rowPrices = new double[Part.RowCount];
        foreach ((int row, double multiplier) in Duals)
        {
            rowPrices[row] = multiplier > NoPrice ? multiplier / scale : 0;
        }

        double[] weights = Array.ConvertAll(costWeights, weight => weight / scale);
        return new BendersCut(model, Part, rowPrices, weights, TaskPrices(rowPrices, weights));
    }

    private void Optimise(bool mayRelease = true)
    {
        int iterations = IterationsPerLine * (Part.RowCount + Part.Tasks.Length);
        do
        {
            if (simplex.Solve(iterations) != LpOutcome.Optimal)
            {
                simplex.Basis.Clear();
                simplex.Solve(iterations);
            }
        } while (mayRelease && reserve.TryRelease(simplex.Duals));

        Shortfall = Math.Max(0, columns.Values[OverflowColumn]);
        Totals = Part.Costs.Length == 0 ? [] : new double[Part.Costs.Length];
        foreach (int option in columns.Awake)
        {
            if (option < Part.Options.Length)
            {
                Shortfall += Part.Options[option].IsUnserved ? Math.Max(0, columns.Values[option]) : 0;
                for (int i = 0; i < Totals.Length; i++)
                {
                    Totals[i] += Part.Costs[i].Shares[option] * columns.Values[option];
                }
            }
        }
    }

    /// <summary>The price of each task's dearest option in use: the least price that keeps the cut tight.</summary>
    private double[] TaskPrices(double[] rowPrices, double[] weights)
    {
        var prices = new double[Part.Tasks.Length];
        Array.Fill(prices, double.NegativeInfinity);
        foreach (int option in columns.Awake)
        {
            if (option < Part.Options.Length && columns.Values[option] > DualSimplex.Feasibility)
            {
                int task = Part.Options[option].Task;
                prices[task] = Math.Max(prices[task], Part.PriceOf(option, rowPrices, weights));
            }
        }

        return Array.ConvertAll(prices, price => double.IsFinite(price) ? price : 0);
    }

    private void Load(DecisionPoint point, PartGoal wanted)
    {
        if (wanted != goal)
        {
            SetCosts(goal = wanted);
        }

        restrictions.Lift();
        counts.Lift();
        changed.ForEach(option => SetGate(option, model.Gates.Constants[Part.FirstOption + option]));
        changed.Clear();
        changed.AddRange(point.TouchedIn(Part));
        foreach (int option in changed)
        {
            SetGate(option, point.Gate(Part, option));
        }

        LinearModel bounds = model.Decisions.Model;
        foreach ((int line, int measure) in Part.Measures.Index())
        {
            double least = bounds.Lower[measure];
            double floor = wanted.IsAboveFloor ? Math.Max(point[measure], least) : least;
            columns.Lower[Part.Options.Length + line] = floor;
            columns.SetUpper(
                Part.Options.Length + line,
                Math.Max(floor, Math.Min(bounds.Upper[measure], WorkPart.LargestMeasure))
            );
        }

        Part.Limits.CopyTo(limits, 0);
        for (int i = 0; i < Part.Givens.Length; i++)
        {
            Part.DecisionTerms.AddTo(Part.Measures.Length + i, -point[Part.Givens[i]], limits);
        }
    }

    private void SetGate(int option, double gate) =>
        columns.SetUpper(
            option,
            gate < DualSimplex.Feasibility ? 0 : Part.Options[option].MostShare * Math.Min(gate, 1)
        );

    private void SetCosts(PartGoal wanted)
    {
        double[] ofMeasures = [.. Part.Measures.Select(measure => MeasureCost(wanted, measure))];
        double[] ofTotals = [.. Part.Costs.Select(cost => wanted.Weights[cost.Objective] * cost.Scale)];
        bool putsMeasuresFirst = wanted.IsAboveFloor && !(wanted.IsFine && ofMeasures.All(cost => cost > 0));
        double largest = putsMeasuresFirst
            ? ofTotals.Sum() / WorkWeightAboveFloor
            : ofMeasures.Concat(ofTotals).DefaultIfEmpty().Max();
        largest = largest > 0 ? largest : 1;
        for (int i = 0; i < ofTotals.Length; i++)
        {
            costWeights[i] = ofTotals[i] / largest;
        }

        var noPrices = new double[Part.RowCount];
        var uneven = new double[Part.RowCount];
        for (int row = 0; row < uneven.Length; row++)
        {
            uneven[row] = Perturbation * Jitter.Of(row);
        }

        for (int option = 0; option < Part.Options.Length; option++)
        {
            double tieBreak = Part.Shares.Dot(option, uneven) + (0.1 * Perturbation * Jitter.Of(option));
            columns.Costs[option] = Part.Options[option].IsUnserved
                ? Penalty
                : Part.PriceOf(option, noPrices, costWeights) + tieBreak;
        }

        for (int line = 0; line < ofMeasures.Length; line++)
        {
            // A measure that no objective counts may be limited elsewhere, so it is kept low too.
            bool isPriced = !putsMeasuresFirst && ofMeasures[line] > 0;
            columns.Costs[Part.Options.Length + line] = isPriced ? ofMeasures[line] / largest : ReliefOf(line);
        }

        columns.Costs[OverflowColumn] =
            Penalty * Math.Max(1, columns.Costs.Skip(Part.Options.Length).SkipLast(1).Sum());
        simplex.Basis.Clear();
    }

    private double MeasureCost(PartGoal wanted, int measure) =>
        wanted.Weights.Select((weight, objective) => weight * model.Decisions.Costs[objective][measure]).Sum();

    /// <summary>The most room that 1 of a measure makes in any row.</summary>
    private double ReliefOf(int line) => Part.DecisionTerms.Values(line).ToArray().Max(Math.Abs);

    private SparseMatrix BuildMatrix()
    {
        var lines = new RowBuffer();
        void Copy(SparseMatrix source, int line)
        {
            lines.AddLine(source, line);
            lines.EndRow(0, 0);
        }

        for (int option = 0; option < Part.Options.Length; option++)
        {
            Copy(Part.Shares, option);
        }

        for (int line = 0; line < Part.Measures.Length; line++)
        {
            Copy(Part.DecisionTerms, line);
        }

        for (int row = 0; row < Part.RowCount; row++)
        {
            lines.Add(row, -1);
        }

        lines.EndRow(0, 0);
        return lines.ToMatrix();
    }
}
