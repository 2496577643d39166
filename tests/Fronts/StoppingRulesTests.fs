module internal Trap.Tests.StoppingRulesTests

open System
open System.IO
open System.Threading
open Expecto
open Trap.Engine
open Trap.Tests.Algorithms
open Trap.Tests.TinyModels
open Trap.Tests.Workspace

let private packing =
    let random = Random 11
    knapsack random 6 2 (fun () -> float (random.Next(20, 90)))

/// A solver that finds its plans but ends 5% short of proving them.
let private short =
    around (fun inner problem ->
        let answer = inner.Solve problem

        if isNull answer.Values then
            answer
        else
            MipAnswer(answer.Values, answer.Bound - 0.05 * abs answer.Bound - 1.0))

let private rules: (string * (SolveOptions -> unit)) list =
    [
        "the gap of 5%", (fun o -> o.Gap <- 0.05)
        "the stall limit of 7 nodes", (fun o -> o.StallLimit <- 7)
        "the limit of 60 s for each", (fun o -> o.SolveTimeLimit <- 60.0)
    ]

let private refusedByCpSat (spec: Spec) =
    refusal (fun () -> Optimiser.Solve(build spec, SolveOptions(Solver = SolverKind.CpSat)))

[<Tests>]
let tests =
    testList
        "Stopping rules and solvers"
        [
            for rule, set in rules do
                onScip $"%s{rule} says what it gave up" (fun algorithm ->
                    let options = (algorithm.With set).Options

                    let result =
                        Wrapped.solve (algorithm.Shape packing, options, short, CancellationToken.None)

                    Expect.equal result.Status Status.Partial "status"
                    Expect.stringContains result.Notes[0] rule "the rule"
                    Expect.stringContains result.Notes[0] "Efficient plans may be missing" "what is lost"
                    Expect.isNonEmpty result.Solutions "the plans are kept")

            onBoth "under a wide gap, what is called proven is efficient and every bound holds" (fun algorithm ->
                let result = algorithm.With(fun o -> o.Gap <- 0.3).Solve packing
                let front = frontOf packing
                Expect.isNonEmpty result.Solutions "plans"

                Expect.isTrue
                    (result.Status = Status.Partial || algorithm.Points result = front)
                    "complete only if it is"

                for plan in result.Solutions do
                    for better in front |> List.filter (fun p -> p[0] >= plan.Values[0] && p[1] >= plan.Values[1]) do
                        Expect.isTrue (better[0] <= plan.Bounds[0] && better[1] <= plan.Bounds[1]) "bounds"
                        Expect.isTrue (not plan.Proven || better = List.ofSeq (Seq.take 2 plan.Values)) "proof")

            onScip "limits that no solve reaches leave the result complete" (fun algorithm ->
                let generous =
                    algorithm.With(fun o ->
                        o.StallLimit <- 1_000_000
                        o.SolveTimeLimit <- 600.0)

                generous.Expect (frontOf packing) packing)

            test "CP-SAT names what it cannot solve exactly" {
                let withFirst variable =
                    { packing with
                        Variables = variable :: packing.Variables.Tail
                    }

                let withGoal coefficients =
                    { packing with
                        Goals = [ minimise coefficients ]
                    }

                for spec, reason in
                    [
                        withFirst (0.0, 1.0, false), "x1 is continuous"
                        withFirst (-infinity, 1.0, true), "x1 has no bound"
                        withGoal [ sqrt 2.0; sqrt 3.0 ], "objective \"f1\" have no common step"
                        withGoal [ 1.0; 9e14 ], "objective \"f1\" can reach more than"
                    ] do
                    Expect.stringContains (refusedByCpSat spec) reason reason
            }

            test "CP-SAT is refused a factory" {
                use scratch = new Scratch()
                let factory = Path.Combine(checkout, "scripts", "examples", "sample-factory")

                let outcome =
                    trap [ "solve"; factory; "--solver"; "cp-sat"; "--out"; scratch.Path "out" ]

                Expect.equal (outcome.Code, outcome.Out) (2, "") "refused"
                Expect.stringContains outcome.Error "is continuous" "the reason"
            }

            test "a missing Gurobi is refused, with nothing on standard output" {
                use scratch = new Scratch()
                let model = scratch.Path "model.mop"
                MopFile.Write(build packing, model)
                let program = typeof<Trap.Cli.ScriptSources>.Assembly.Location

                let outcome =
                    execute "dotnet" [ program; "solve"; model; "--solver"; "gurobi"; "--out"; scratch.Path "out" ]

                if outcome.Code = 0 then
                    skiptest "Gurobi is installed"

                Expect.equal (outcome.Code, outcome.Out) (2, "") outcome.Error
                Expect.stringContains outcome.Error "Gurobi's library was not found" "the reason"
            }
        ]
