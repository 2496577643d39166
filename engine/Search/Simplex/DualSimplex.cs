using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Trap.Engine;

/// <summary>How a linear programme's solve ended.</summary>
internal enum LpOutcome
{
    Optimal,

    /// <summary>The multipliers are a Farkas ray.</summary>
    Infeasible,

    /// <summary>It passed the cutoff or ran out of iterations.</summary>
    Unfinished,
}

/// <summary>
/// The dual simplex method over a <see cref="GubBasis"/>. All columns are boxed, so it goes on from its last basis
/// after any change of bounds or limits, and after new rows. That takes microseconds, where a call into OR-Tools takes
/// milliseconds. No proof rests on its accuracy: callers compute their bounds afresh from its multipliers.
/// </summary>
internal sealed class DualSimplex
{
    /// <inheritdoc cref="BasicSolution.Feasibility"/>
    public const double Feasibility = BasicSolution.Feasibility;

    // A reduced cost below this is rounding, and no reason to move a column to its other bound.
    private const double NoReducedCost = 2e-13;

    private readonly ILpMatrix matrix;
    private readonly GubColumns columns;
    private readonly RatioTest ratioTest = new();
    private readonly List<int> flipped = [];
    private readonly List<double> multipliers = [];
    private readonly List<double> direction = [];
    private readonly double[] reducedCosts;
    private readonly double[] pivotRow;
    private readonly BasicSolution solution;
    private readonly int[] cheapest;

    public DualSimplex(ILpMatrix matrix, GubColumns columns)
    {
        (this.matrix, this.columns) = (matrix, columns);
        Basis = new GubBasis(matrix, columns.SetOf, columns.SetStarts[..^1]);
        (reducedCosts, pivotRow) = (new double[columns.Count], new double[columns.Count]);
        cheapest = new int[columns.SetCount];
        solution = new BasicSolution(matrix, columns, Basis);
    }

    /// <summary>Clear it after a change of costs.</summary>
    public GubBasis Basis { get; }

    /// <summary>The objective at the current values, which rises towards the optimum.</summary>
    public double Objective => solution.Objective;

    /// <summary>The rows with a multiplier, in the last solve.</summary>
    public List<(int Row, double Multiplier)> Duals { get; } = [];

    public ReadOnlySpan<double> Activities => solution.Activities;

    /// <summary>Roughly the number of operations so far: a clock that runs alike on every machine.</summary>
    public long Work { get; private set; }

    /// <summary>Every set must be able to add up to 1.</summary>
    public LpOutcome Solve(int iterations, double cutoff = double.PositiveInfinity)
    {
        Start();
        for (int iteration = 0; ; iteration++)
        {
            Work += (3 * columns.Awake.Length) + (Basis.Size * (Basis.Size + matrix.Limits.Length) / 4) + 50;
            solution.SatisfyTightRows();
            (int line, double excess) = ChooseLeaving();
            if (excess == 0)
            {
                return End(LpOutcome.Optimal, multipliers);
            }

            if (line < 0)
            {
                continue;
            }

            bool isSlack = Basis.Columns[line] < 0;
            bool isStopped = iteration >= iterations || Objective > cutoff;
            if (isStopped || !TryPivot(line, excess))
            {
                LpOutcome outcome = isStopped
                    ? End(LpOutcome.Unfinished, multipliers)
                    : End(LpOutcome.Infeasible, direction);
                if (isSlack)
                {
                    Basis.RemoveLastRow();
                }

                return outcome;
            }

            if (Basis.IsStale)
            {
                Basis.Invert();
                Start();
            }
        }
    }

    private LpOutcome End(LpOutcome outcome, List<double> weights)
    {
        Duals.Clear();
        for (int place = 0; place < Basis.Size; place++)
        {
            if (weights[place] > 0)
            {
                Duals.Add((Basis.TightRows[place], weights[place]));
            }
        }

        return outcome;
    }

    /// <summary>
    /// Prices the columns under the basis, and puts each at the bound that its reduced cost asks for.
    /// </summary>
    private void Start()
    {
        solution.MarkBasics();
        PriceColumns();
        double[] values = columns.Values;
        Array.Fill(cheapest, -1);
        foreach (int column in columns.Awake)
        {
            int set = columns.SetOf[column];
            if (
                set >= 0
                && columns.Upper[column] > 0
                && (cheapest[set] < 0 || reducedCosts[column] < reducedCosts[cheapest[set]])
            )
            {
                cheapest[set] = column;
            }
        }

        foreach (int column in Basis.Columns)
        {
            if (columns.SetOf[column] >= 0)
            {
                cheapest[columns.SetOf[column]] = -1;
            }
        }

        for (int set = 0; set < cheapest.Length; set++)
        {
            int key = Basis.Keys[set];
            bool isBetter =
                cheapest[set] >= 0
                && (
                    columns.Upper[key] == 0
                    || (columns.Upper[cheapest[set]] >= 1 && ReducedCost(cheapest[set]) < -NoReducedCost)
                );
            solution.SetKey(set, isBetter ? cheapest[set] : key);
        }

        foreach (int column in columns.Awake)
        {
            double reducedCost = ReducedCost(column);
            bool staysAtUpper = reducedCost <= NoReducedCost && values[column] == columns.Upper[column];
            bool isAtUpper = !solution.IsBasic[column] && (reducedCost < -NoReducedCost || staysAtUpper);
            values[column] = isAtUpper ? columns.Upper[column] : columns.Lower[column];
        }

        solution.SumUp();
    }

    private void PriceColumns()
    {
        Span<double> duals = Resized(multipliers);
        duals.Clear();
        for (int line = 0; line < Basis.Size; line++)
        {
            int column = Basis.Columns[line];
            Vectors.AddMultiple(duals, -Keyed(columns.Costs, column), Basis.Inverse[line]);
        }

        matrix.Combine(CollectionsMarshal.AsSpan(Basis.TightRows), duals, columns.Awake, reducedCosts);
        foreach (int column in columns.Awake)
        {
            reducedCosts[column] += columns.Costs[column];
        }
    }

    /// <summary>
    /// The line of the most infeasible variable, and how far it is above its upper bound or, if negative, below its
    /// lower one. The line is -1 where that was a key which its set could replace by itself.
    /// </summary>
    private (int Line, double Excess) ChooseLeaving()
    {
        (int worstRow, int worstLine, int worstSet, double worst) = (-1, -1, -1, Feasibility);
        ReadOnlySpan<double> limits = matrix.Limits;
        ReadOnlySpan<double> activities = solution.Activities;
        for (int row = 0; row < limits.Length; row++)
        {
            if (activities[row] - limits[row] > worst && !Basis.TightRows.Contains(row))
            {
                (worstRow, worst) = (row, activities[row] - limits[row]);
            }
        }

        for (int line = 0; line < Basis.Size; line++)
        {
            if (Math.Abs(solution.Excess(Basis.Columns[line])) is var size && size > worst)
            {
                (worstLine, worst) = (line, size);
            }
        }

        for (int set = 0; set < Basis.Keys.Length; set++)
        {
            if (Math.Abs(solution.Excess(Basis.Keys[set])) is var size && size > worst)
            {
                (worstSet, worst) = (set, size);
            }
        }

        if (worstSet >= 0 && (worstLine = Basis.Demote(worstSet)) < 0)
        {
            solution.Refill(worstSet, reducedCosts);
            return (-1, worst);
        }

        if (worstLine >= 0)
        {
            return (worstLine, solution.Excess(Basis.Columns[worstLine]));
        }

        if (worstRow < 0)
        {
            return (-1, 0);
        }

        multipliers.Add(0);
        return (Basis.AddRow(worstRow), -worst);
    }

    private bool TryPivot(int line, double excess)
    {
        Span<double> weights = Resized(direction);
        weights.Clear();
        Vectors.AddMultiple(weights, -Math.Sign(excess), Basis.Inverse[line]);
        matrix.Combine(CollectionsMarshal.AsSpan(Basis.TightRows), weights, columns.Awake, pivotRow);
        OfferBreakpoints(weights, Math.Abs(excess));
        if (ratioTest.Choose(Feasibility / 2, flipped) is not (int entering, double step))
        {
            return false;
        }

        Vectors.AddMultiple(CollectionsMarshal.AsSpan(multipliers), step, weights);
        foreach (int column in columns.Awake)
        {
            reducedCosts[column] += step * pivotRow[column];
        }

        foreach (int column in flipped)
        {
            double opposite = solution.IsAtUpper(column) ? columns.Lower[column] : columns.Upper[column];
            solution.MoveTo(column, opposite);
        }

        if (Basis.Columns[line] is >= 0 and int leaving)
        {
            solution.IsBasic[leaving] = false;
            solution.MoveTo(leaving, excess > 0 ? columns.Upper[leaving] : columns.Lower[leaving]);
        }

        if (entering >= 0)
        {
            solution.IsBasic[entering] = true;
            Basis.EnterColumn(line, entering);
            return true;
        }

        Basis.EnterSlack(line, ~entering);
        multipliers[~entering] = multipliers[^1];
        multipliers.RemoveAt(multipliers.Count - 1);
        return true;
    }

    private void OfferBreakpoints(ReadOnlySpan<double> weights, double infeasibility)
    {
        ratioTest.Begin(infeasibility);
        for (int place = 0; place < weights.Length; place++)
        {
            if (weights[place] < -RatioTest.SmallestEntry)
            {
                ratioTest.Offer(~place, multipliers[place], -weights[place], double.PositiveInfinity);
            }
        }

        foreach (int column in columns.Awake)
        {
            double entry = Keyed(pivotRow, column);
            if (Math.Abs(entry) <= RatioTest.SmallestEntry || solution.IsBasic[column])
            {
                continue;
            }

            double sign = solution.IsAtUpper(column) ? -1 : 1;
            double range = columns.Upper[column] - columns.Lower[column];
            if (sign * entry < 0 && range > 0)
            {
                ratioTest.Offer(column, sign * ReducedCost(column), Math.Abs(entry), range);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ReducedCost(int column) => Keyed(reducedCosts, column);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Keyed(double[] byColumn, int column) =>
        columns.SetOf[column] is >= 0 and int set ? byColumn[column] - byColumn[Basis.Keys[set]] : byColumn[column];

    private Span<double> Resized(List<double> list)
    {
        CollectionsMarshal.SetCount(list, Basis.Size);
        return CollectionsMarshal.AsSpan(list);
    }
}
