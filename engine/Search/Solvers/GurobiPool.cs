using Google.OrTools.Init;
using Google.OrTools.LinearSolver;

namespace Trap.Engine;

/// <summary>
/// Each of OR-Tools' solvers opens a licence environment of its own, which may mean a call to a licence server. A run
/// makes hundreds of solves, so its solvers are emptied and used again.
/// </summary>
internal sealed class GurobiPool : IDisposable
{
    // Long enough for the work between two solves. After that, a program that lives on gives its licence back.
    private static readonly TimeSpan IdleTime = TimeSpan.FromSeconds(30);

    // OR-Tools takes a limit of 0 to mean that Gurobi keeps the one it has.
    private static readonly TimeSpan NoTimeLimit = TimeSpan.FromDays(3650);

    private readonly GurobiLibrary library;
    private readonly Stack<PooledSolver> idle = [];
    private readonly Timer expiry;

    public GurobiPool(GurobiLibrary library)
    {
        NativeSolvers.Locate();
        if (!CppBridge.LoadGurobiSharedLibrary(library.Path))
        {
            throw new InputException($"OR-Tools cannot load {library.Path}. Use --solver scip.");
        }

        this.library = library;
        expiry = new Timer(_ => CloseIdle());
        AppDomain.CurrentDomain.ProcessExit += (_, _) => CloseIdle();
    }

    public Solver Take()
    {
        lock (idle)
        {
            if (!idle.TryPop(out PooledSolver? solver))
            {
                // OR-Tools ends the process if it gets no licence.
                library.RequireLicence();
                solver = new PooledSolver(this);
            }

            solver.IsLent = true;
            return solver;
        }
    }

    public void Dispose()
    {
        expiry.Dispose();
        CloseIdle();
    }

    private void TakeBack(PooledSolver solver)
    {
        lock (idle)
        {
            if (solver.IsLent)
            {
                solver.IsLent = false;
                solver.Clear();
                solver.SetTimeLimit((long)NoTimeLimit.TotalMilliseconds);
                idle.Push(solver);
                expiry.Change(IdleTime, Timeout.InfiniteTimeSpan);
            }
        }
    }

    private void CloseIdle()
    {
        lock (idle)
        {
            while (idle.TryPop(out PooledSolver? solver))
            {
                solver.Close();
            }
        }
    }

    private sealed class PooledSolver(GurobiPool pool)
        : Solver("trap", OptimizationProblemType.GUROBI_MIXED_INTEGER_PROGRAMMING)
    {
        public bool IsLent { get; set; }

        public void Close() => base.Dispose(disposing: true);

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                pool.TakeBack(this);
                return;
            }

            base.Dispose(disposing);
        }
    }
}
