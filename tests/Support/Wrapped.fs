/// Solves with a stand-in around the solver, on the fast or the direct path alone.
module internal Trap.Tests.Wrapped

open System
open System.Threading
open Trap.Engine

let solve (model: LinearModel, options: SolveOptions, wrap: Func<IMipSolver, IMipSolver>, stop: CancellationToken) =
    use context = RunContext.Start(options, stop)

    Optimiser.Solve(
        model,
        options,
        new RunContext(context.Clock, context.Folder, stop, WrapSolver = wrap, Workers = Roster.Exact)
    )
