using System.Globalization;
using Google.OrTools.LinearSolver;

namespace Trap.Engine;

/// <summary>What differs between the solvers: which models they solve exactly, and their parameters.</summary>
internal sealed class SolverBackend
{
    private readonly SolverKind kind;
    private readonly WholeNumberModel? whole;

    private SolverBackend(SolverKind kind, WholeNumberModel? whole) => (this.kind, this.whole) = (kind, whole);

    /// <summary>The backend of that kind, or a refusal that says why it cannot serve.</summary>
    public static SolverBackend For(SolveOptions options, ObjectiveSpace space)
    {
        NativeSolvers.Locate();
        if (options.Solver != SolverKind.Scip && options.StallLimit is not null)
        {
            throw new InputException("A stall limit works with SCIP only. Drop it, or use --solver scip.");
        }

        // A master lacks rows, so only the whole model can rely on them for bounds.
        bool isWhole = !options.Reduction || space.Model.Structure is null;
        var backend = new SolverBackend(
            options.Solver,
            options.Solver == SolverKind.CpSat ? new WholeNumberModel(space, isWhole) : null
        );
        if (options.Solver == SolverKind.Gurobi)
        {
            backend.Create().Dispose();
        }

        return backend;
    }

    public Solver Create() =>
        Solver.CreateSolver(
            kind switch
            {
                SolverKind.Scip => "SCIP",
                SolverKind.CpSat => "CP_SAT",
                _ => "GUROBI",
            }
        )
        ?? throw new InputException(
            $"OR-Tools finds no licensed installation of {kind}. Install it and set GUROBI_HOME, or use --solver scip."
        );

    /// <summary>CP-SAT would round a row to whole coefficients itself; this does so without loss.</summary>
    public ReadOnlySpan<double> Scale(
        ReadOnlySpan<double> coefficients,
        scoped ref double lower,
        scoped ref double upper
    )
    {
        if (kind != SolverKind.CpSat || Lattice.StepOf(coefficients.ToArray()) is not (> 0 and var step))
        {
            return coefficients;
        }

        (lower, upper) = (-WholeNumberModel.Floor(-lower / step), WholeNumberModel.Floor(upper / step));
        if (lower > upper)
        {
            // No whole number fits. OR-Tools would log a warning about crossed bounds, so the row becomes 0 = 1.
            (lower, upper) = (1, 1);
            return new double[coefficients.Length];
        }

        return Array.ConvertAll(coefficients.ToArray(), coefficient => Math.Round(coefficient / step));
    }

    public void Configure(Solver solver, MPSolverParameters parameters, MipProblem problem)
    {
        foreach ((int column, double lower, double upper) in whole?.ImpliedBounds ?? [])
        {
            solver.Variable(column).SetBounds(lower, upper);
        }

        double gap = problem.Effort.Gap ?? 0;
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, gap);
        if (kind != SolverKind.CpSat)
        {
            parameters.SetDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, 1e-9);
        }

        string text = kind switch
        {
            SolverKind.Scip => ScipParameters.For(problem),
            SolverKind.CpSat => string.Create(
                CultureInfo.InvariantCulture,
                $"num_workers:1 catch_sigint_signal:false mip_max_bound:1e15 relative_gap_limit:{gap}"
            ),
            _ => "IntFeasTol 1e-9\nMIPGapAbs 0\nThreads 1",
        };
        if (!solver.SetSolverSpecificParametersAsString(text))
        {
            throw new InvalidOperationException($"{kind} refused the parameters {text}");
        }
    }
}
