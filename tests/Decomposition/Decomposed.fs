/// Runs that skip the trials of the exact method, so that even a tiny model is first solved to a tolerance.
module internal Trap.Tests.Decomposed

open System
open System.Collections.Concurrent
open System.Threading
open Trap.Engine

/// TRAP_SEEDS=N makes a longer hunt.
let seeds (usual: int) =
    match Int32.TryParse(Environment.GetEnvironmentVariable "TRAP_SEEDS") with
    | true, count -> [ 0 .. count - 1 ]
    | _ -> [ 0 .. usual - 1 ]

type Fact =
    | Empty of Region
    | Plan of Point

type Run =
    {
        Result: SolveResult
        /// What the run found and proved, in the order in which a journal would hold it.
        Facts: Fact list
    }

let allWorkers = "-exact"

/// Each worker that proves, with one that finds plans. One seed after another takes each team in turn.
let teamFor (seed: int) : string =
    let teams =
        [
            allWorkers
            "local-search,benders"
            allWorkers
            "annealing,neighbourhoods,solver"
            "local-search,joint,solver"
        ]

    teams[seed / 2 % teams.Length]

/// Runs any search with these workers.
let solveBy (workers: string) (search: RunContext -> SolveResult) : Run =
    let facts = ConcurrentQueue<Fact>()

    let witness =
        { new IFactLog with
            member _.AddEmpty region = facts.Enqueue(Empty region)
            member _.AddPlan plan = facts.Enqueue(Plan plan)
            member _.AddWarmStart _ = ()
        }

    use context =
        new RunContext(RunClock(), null, CancellationToken.None, Workers = workers, Witness = witness)

    let result = search context

    {
        Result = result
        Facts = List.ofSeq facts
    }

let solve (workers: string) (model: LinearModel) (options: SolveOptions) : Run =
    solveBy workers (fun context -> Optimiser.Solve(model, options, context))

/// The results that the run would have given, had it been stopped after each of its facts.
let stops (run: Run) : SolveResult list =
    let options = run.Result.Options
    let space = ObjectiveSpace(run.Result.Model, options.Resolution)
    let knowledge = Knowledge space

    [
        for fact in run.Facts do
            match fact with
            | Empty region -> knowledge.AddEmpty region
            | Plan plan -> knowledge.AddPlan plan

            ResultBuilder(space, knowledge, options, Precision(space, options), "", RunStatistics()).Stopped "Stopped."
    ]

let isDecomposed (run: Run) =
    run.Result.Path.StartsWith("Decomposition", StringComparison.Ordinal)
