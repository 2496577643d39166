using System.Diagnostics;
using Google.OrTools.LinearSolver;

namespace Trap.Engine;

/// <summary>Solves through OR-Tools, in this process.</summary>
/// <param name="backend">The solver.</param>
/// <param name="secondsLeft">What is left of the run's time limit; infinite without one.</param>
internal sealed class OrToolsSolver(SolverBackend backend, Func<double> secondsLeft) : IMipSolver
{
    // Solvers write an infinite bound as 10²⁰ or more.
    private const double SolversInfinity = 1e19;

    // The solver's own time limit comes this much after ours, so that it ends only a solve that was left alone.
    private const double OwnLimitDelay = 0.5;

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
                    _ = KeepInterrupting(running, task);
                    return MipAnswer.Nothing;
                }
            }
        }

        return task.GetAwaiter().GetResult();
    }

    /// <summary>
    /// A solve that is left alone may not have begun its search yet, and would then miss every interrupt.
    /// </summary>
    private static async Task KeepInterrupting(RunningSolver running, Task solve)
    {
        while (!solve.IsCompleted)
        {
            running.Interrupt();
            await Task.Delay(Poll).ConfigureAwait(false);
        }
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
        double seconds = Math.Min(Math.Max(0, secondsLeft()), problem.Effort.Seconds ?? double.PositiveInfinity);
        if (seconds < int.MaxValue)
        {
            solver.SetTimeLimit((long)(1000 * (seconds + OwnLimitDelay)));
        }

        Solver.ResultStatus status = running.While(solver, () => solver.Solve(parameters));
        MipAnswer answer = status switch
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

        (long iterations, long nodes) = backend.CountsOf(solver);
        problem.Effort.Meter?.AddSolve(problem.Model, iterations, nodes);
        return answer with { Nodes = nodes };
    }

    private static double BoundOf(Solver solver) =>
        solver.Objective().BestBound() is var bound && Math.Abs(bound) < SolversInfinity
            ? bound
            : double.NegativeInfinity;

    private Variable[]? Load(Solver solver, MipProblem problem, RunningSolver running)
    {
        LinearModel model = problem.Model;
        var variables = new Variable[model.VariableCount];
        for (int column = 0; column < variables.Length && !running.IsInterrupted; column++)
        {
            variables[column] = solver.MakeVar(model.Lower[column], model.Upper[column], model.IsInteger[column], "");
        }

        foreach (LinearForm row in problem.AllRows.TakeWhile(_ => !running.IsInterrupted).Select(backend.Rewrite))
        {
            using Constraint constraint = solver.MakeConstraint(row.Lower, row.Upper);
            for (int i = 0; i < row.Columns.Length; i++)
            {
                constraint.SetCoefficient(variables[row.Columns[i]], row.Coefficients[i]);
            }
        }

        if (running.IsInterrupted)
        {
            return null;
        }

        Google.OrTools.LinearSolver.Objective objective = solver.Objective();
        foreach ((int column, double coefficient) in problem.Objective.Columns.Zip(problem.Objective.Coefficients))
        {
            objective.SetCoefficient(variables[column], coefficient);
        }

        objective.SetMinimization();
        if (problem.Hint?.Length == variables.Length)
        {
            using var hinted = new MPVariableVector(variables);
            solver.SetHint(hinted, problem.Hint);
        }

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
