/// A fault in one way of solving ends that way, and not the run.
module internal Trap.Tests.FaultTests

open System
open System.Threading
open Expecto
open Trap.Dsl
open Trap.Engine

let private case () =
    Judgement.caseOf (Model.compile (Trap.robust (Rules.smallFactory (Case.randomOf 1))))

/// The first worker to prove anything fails as it does so.
let private failingOnce () : IFactLog =
    let proofs = ref 0

    { new IFactLog with
        member _.AddEmpty _ =
            if Interlocked.Increment proofs = 1 then
                raise (ArithmeticException())

        member _.AddPlan _ = ()
        member _.AddWarmStart _ = ()
    }

let private brokenSolver: IMipSolver =
    { new IMipSolver with
        member _.Solve _ = raise (ArithmeticException())
    }

let private solveFailingOnce (model: LinearModel) (workers: string) (isStrict: bool) : SolveResult =
    use context =
        new RunContext(
            RunClock(),
            null,
            CancellationToken.None,
            Workers = workers,
            Witness = failingOnce (),
            IsStrict = isStrict
        )

    Optimiser.Solve(model, SolveOptions(Tolerance = Tolerance(0.001, 0.01)), context)

let private expectSurvived (worker: string) (case: Case.Case) (result: SolveResult) : unit =
    let start =
        $"The worker \"%s{worker}\" ended at a fault in Trap (ArithmeticException"

    let notes = result.Notes |> Seq.filter (fun note -> note.Contains start)
    Expect.hasLength notes 1 $"one note, among %A{List.ofSeq result.Notes}"
    Expect.isNonEmpty result.Solutions "the plans are kept"
    Expect.isEmpty (Judgement.untrue case result) "claims"
    Expect.isEmpty (Judgement.misstated case result.Solutions) "values"

[<Tests>]
let tests =
    testList
        "faults"
        [
            for worker, workers in [ "benders", "local-search,benders"; "exact", "" ] do
                test $"the run reaches its tolerance without %s{worker}, and says so" {
                    let case = case ()
                    let result = solveFailingOnce case.Model workers false
                    expectSurvived worker case result
                    Expect.contains [ Status.WithinTolerance; Status.Complete ] result.Status "status"
                }

                test $"in a strict run, a fault in %s{worker} is fatal" {
                    Expect.throwsT<ArithmeticException>
                        (fun () -> solveFailingOnce (case ()).Model workers true |> ignore)
                        "the fault"
                }

            test "where nothing can be proven any more, the checked plans are a partial result" {
                let case = case ()

                use context =
                    new RunContext(
                        RunClock(),
                        null,
                        CancellationToken.None,
                        Workers = "exact,local-search,solver",
                        WrapSolver = Func<IMipSolver, IMipSolver>(fun _ -> brokenSolver),
                        IsStrict = false
                    )

                let result = Optimiser.Solve(case.Model, SolveOptions(), context)
                expectSurvived "exact" case result
                expectSurvived "solver" case result
                Expect.equal result.Status Status.Partial "status"
            }
        ]
