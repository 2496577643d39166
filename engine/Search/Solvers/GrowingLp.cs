using Google.OrTools.LinearSolver;
using static Google.OrTools.LinearSolver.MPSolverParameters;

namespace Trap.Engine;

/// <summary>
/// A large, sparse linear programme that gains rows and columns, and is minimised each time from its last basis. It
/// runs on CLP, which OR-Tools lets keep that basis. No proof rests on its accuracy.
/// </summary>
internal sealed class GrowingLp : IDisposable
{
    // For each row and column: handing it to CLP and reading it back, and one simplex iteration.
    private const long WorkPerLine = 200;
    private const long WorkPerLineOfIteration = 2;

    private readonly Solver solver = Solver.CreateSolver("CLP");
    private readonly MPSolverParameters parameters = new();
    private readonly Google.OrTools.LinearSolver.Objective objective;
    private readonly List<Variable> columns = [];
    private readonly List<Constraint> rows = [];
    private readonly CancellationToken stop;
    private Task<Solver.ResultStatus> solving = Task.FromResult(Solver.ResultStatus.NOT_SOLVED);

    /// <param name="stop">Ends a solve with an exception, after which the programme can only be disposed.</param>
    public GrowingLp(CancellationToken stop)
    {
        (this.stop, objective) = (stop, solver.Objective());
        objective.SetMinimization();
        parameters.SetIntegerParam(IntegerParam.PRESOLVE, (int)PresolveValues.PRESOLVE_OFF);
    }

    public int RowCount => rows.Count;

    /// <summary>See <see cref="WorkMeter"/>.</summary>
    public long Work { get; private set; }

    /// <summary>As of the last solve that found an optimum, like the values and the duals.</summary>
    public double Objective { get; private set; }

    public double[] Values { get; private set; } = [];

    /// <summary>By row, how much the optimum rises with the row's limits.</summary>
    public double[] Duals { get; private set; } = [];

    /// <summary>What 1 more of a row's upper limit would save, which is 0 or more.</summary>
    public double PriceOf(int row) => Math.Max(0, -Duals[row]);

    public int AddRow(double lower, double upper)
    {
        rows.Add(solver.MakeConstraint(lower, upper));
        return rows.Count - 1;
    }

    public int AddColumn(double lower, double upper)
    {
        columns.Add(solver.MakeNumVar(lower, upper, ""));
        return columns.Count - 1;
    }

    public void SetEntry(int row, int column, double entry) => rows[row].SetCoefficient(columns[column], entry);

    public void SetCost(int column, double cost) => objective.SetCoefficient(columns[column], cost);

    public void SetBounds(int column, double lower, double upper) => columns[column].SetBounds(lower, upper);

    public void SetUpperLimit(int row, double limit) => rows[row].SetUb(limit);

    /// <summary>False where it has no optimum.</summary>
    /// <param name="wasFeasible">Whether the last solution still holds, as after new columns or costs.</param>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public bool TrySolve(bool wasFeasible)
    {
        stop.ThrowIfCancellationRequested();
        LpAlgorithmValues method = wasFeasible ? LpAlgorithmValues.PRIMAL : LpAlgorithmValues.DUAL;
        parameters.SetIntegerParam(IntegerParam.LP_ALGORITHM, (int)method);

        // CLP cannot be interrupted, so a stopped run leaves it to finish alone.
        solving = Task.Factory.StartNew(
            () => solver.Solve(parameters),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        Task.WaitAny([solving], stop);
        if (solving.GetAwaiter().GetResult() != Solver.ResultStatus.OPTIMAL)
        {
            return false;
        }

        Work += (rows.Count + columns.Count) * (WorkPerLine + (WorkPerLineOfIteration * solver.Iterations()));
        Objective = objective.Value();
        Values = [.. columns.Select(column => column.SolutionValue())];
        Duals = [.. rows.Select(row => row.DualValue())];
        return true;
    }

    public void Dispose() =>
        solving.ContinueWith(
            _ =>
            {
                parameters.Dispose();
                solver.Dispose();
            },
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );
}
