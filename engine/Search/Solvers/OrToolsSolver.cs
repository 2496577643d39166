using System.Diagnostics;
using Google.OrTools.LinearSolver;

namespace Trap.Engine;

/// <summary>Solves through OR-Tools, in this process.</summary>
internal sealed class OrToolsSolver(SolverBackend backend) : IMipSolver
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);

    // On a large model a solver can ignore an interrupt for many seconds. After this long it is left to finish alone.
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(400);

    public MipAnswer Solve(MipProblem problem)
    {
        var running = new RunningSolver();
        Task<MipAnswer> task = Task.Factory.StartNew(
            () => Run(problem, running),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        long start = Stopwatch.GetTimestamp();
        TimeSpan? interrupted = null;
        while (Task.WaitAny([task], Poll) < 0)
        {
            TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
            if (problem.Effort.Stop.IsCancellationRequested || elapsed.TotalSeconds > problem.Effort.Seconds)
            {
                // Repeated, since an interrupt before the search has begun is lost.
                running.Interrupt();
                interrupted ??= elapsed;
                if (elapsed > interrupted + Grace && problem.Effort.Stop.IsCancellationRequested)
                {
                    return MipAnswer.Nothing;
                }
            }
        }

        return task.GetAwaiter().GetResult();
    }

    private MipAnswer Run(MipProblem problem, RunningSolver running)
    {
        // The variables read freed memory unless the solver outlives them.
        using Solver solver = backend.Create();
        if (Load(solver, problem, running) is not { } variables)
        {
            return MipAnswer.Nothing;
        }

        using var parameters = new MPSolverParameters();
        backend.Configure(solver, parameters, problem);
        Solver.ResultStatus status = running.While(solver, () => solver.Solve(parameters));
        return status switch
        {
            Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE => new MipAnswer(
                [.. variables.Select(variable => variable.SolutionValue())],
                BoundOf(solver)
            ),
            Solver.ResultStatus.INFEASIBLE or Solver.ResultStatus.UNBOUNDED => new MipAnswer(
                null,
                double.PositiveInfinity
            ),
            _ => MipAnswer.Nothing,
        };
    }

    private static double BoundOf(Solver solver) =>
        solver.Objective().BestBound() is var bound && Math.Abs(bound) < 1e19 ? bound : double.NegativeInfinity;

    private Variable[]? Load(Solver solver, MipProblem problem, RunningSolver running)
    {
        LinearModel model = problem.Model;
        var variables = new Variable[model.VariableCount];
        for (int column = 0; column < variables.Length && !running.IsInterrupted; column++)
        {
            variables[column] = solver.MakeVar(model.Lower[column], model.Upper[column], model.IsInteger[column], "");
        }

        void AddRow(ReadOnlySpan<int> columns, ReadOnlySpan<double> coefficients, double lower, double upper)
        {
            coefficients = backend.Scale(coefficients, ref lower, ref upper);
            using Constraint row = solver.MakeConstraint(lower, upper);
            for (int i = 0; i < columns.Length; i++)
            {
                row.SetCoefficient(variables[columns[i]], coefficients[i]);
            }
        }

        for (int row = 0; row < model.RowCount && !running.IsInterrupted; row++)
        {
            AddRow(model.Rows.Indices(row), model.Rows.Values(row), model.RowLower[row], model.RowUpper[row]);
        }

        if (running.IsInterrupted)
        {
            return null;
        }

        foreach (LinearForm row in problem.ExtraRows)
        {
            AddRow(row.Columns, row.Coefficients, row.Lower, row.Upper);
        }

        Google.OrTools.LinearSolver.Objective objective = solver.Objective();
        foreach ((int column, double coefficient) in problem.Objective.Columns.Zip(problem.Objective.Coefficients))
        {
            objective.SetCoefficient(variables[column], coefficient);
        }

        objective.SetMinimization();
        return variables;
    }

    /// <summary>Lets another thread interrupt a solver, but never one that is disposed.</summary>
    private sealed class RunningSolver
    {
        private readonly Lock gate = new();
        private Solver? current;
        private volatile bool isInterrupted;

        public bool IsInterrupted => isInterrupted;

        public void Interrupt()
        {
            lock (gate)
            {
                isInterrupted = true;
                current?.InterruptSolve();
            }
        }

        public Solver.ResultStatus While(Solver solver, Func<Solver.ResultStatus> solve)
        {
            lock (gate)
            {
                current = solver;
            }

            try
            {
                return solve();
            }
            finally
            {
                lock (gate)
                {
                    current = null;
                }
            }
        }
    }
}
