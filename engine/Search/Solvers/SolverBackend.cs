using System.Diagnostics;
using Google.OrTools.LinearSolver;

namespace Trap.Engine;

/// <summary>What differs between the solvers: which models they solve exactly, and their parameters.</summary>
internal sealed class SolverBackend
{
    // A thousandth of the least difference that counts in a continuous objective, and the least that solvers allow.
    private const double FeasibilityTolerance = 1e-9;

    // CP-SAT would otherwise presolve in floating point, and round large coefficients to six digits.
    private const string CpSatParameters =
        "num_workers:1 catch_sigint_signal:false mip_max_bound:1e15 mip_presolve_level:0 mip_wanted_precision:1e-12";

    // The same for every solve, since Gurobi's solvers are used again and keep their parameters.
    private const string GurobiParameters = "IntFeasTol 1e-9\nMIPGapAbs 0\nThreads 1";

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
        kind switch
        {
            SolverKind.Scip => Solver.CreateSolver("SCIP"),
            SolverKind.CpSat => Solver.CreateSolver("CP_SAT"),
            SolverKind.Gurobi => Gurobi.Create(),
            _ => throw new UnreachableException($"{kind} has no backend."),
        };

    /// <summary>The simplex iterations and the nodes of a solve. The other solvers tell neither reliably.</summary>
    public (long Iterations, long Nodes) CountsOf(Solver solver) =>
        kind == SolverKind.Scip ? (Math.Max(0, solver.Iterations()), Math.Max(0, solver.Nodes())) : (0, 0);

    /// <summary>CP-SAT would round a row to whole coefficients itself; this does so without loss.</summary>
    public LinearForm Rewrite(LinearForm row) => kind == SolverKind.CpSat ? WholeRow.Of(row) ?? row : row;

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
            parameters.SetDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, FeasibilityTolerance);
        }

        string text = kind switch
        {
            SolverKind.Scip => ScipParameters.For(problem),
            SolverKind.CpSat => FormattableString.Invariant($"{CpSatParameters} relative_gap_limit:{gap}"),
            SolverKind.Gurobi => GurobiParameters,
            _ => throw new UnreachableException($"{kind} has no parameters."),
        };
        if (!solver.SetSolverSpecificParametersAsString(text))
        {
            throw new InvalidOperationException($"{kind} refused the parameters {text}");
        }
    }
}
