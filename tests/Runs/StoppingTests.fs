module internal Trap.Tests.StoppingTests

open System.Threading
open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Expectations

/// The ways in which a solve can end without a proof.
type private Failure =
    | Nothing
    | PoorPlan
    | BrokenPlan

/// Passes solves on to the real solver, but fails from the Nth on.
type private StoppingSolver(real: IMipSolver, last: int, failure: Failure, onStop: unit -> unit) =
    let mutable count = 0

    interface IMipSolver with
        member _.Solve problem =
            if Interlocked.Increment &count < last then
                real.Solve problem
            else
                onStop ()

                let anyPlan () =
                    real
                        .Solve(
                            MipProblem(
                                problem.Model,
                                LinearForm([||], [||]),
                                problem.ExtraRows,
                                Effort CancellationToken.None
                            )
                        )
                        .Values

                match failure with
                | Nothing -> MipAnswer.Nothing
                | PoorPlan -> MipAnswer(anyPlan (), -infinity)
                | BrokenPlan -> MipAnswer(Array.create problem.Model.VariableCount 1e3, -infinity)

let private expectHonest (factory: Factory) (truth: float list list) (result: SolveResult) context =
    expectValidPlans factory result context

    let sets =
        (BruteForce.robustSets factory.Scenarios (Some(1.0, 20.0)) 0.01 truth).Sets

    for solution in result.Solutions do
        let point = rounded solution.Values

        if solution.Proven then
            Expect.contains (List.map rounded truth) point $"%s{context}: a proven plan is efficient"

        // Sets that are taken among the plans found say so, and claim nothing of the true ones.
        for name in solution.Sets |> Seq.filter (fun _ -> not result.SetsAreAmongFound) do
            Expect.contains (List.map rounded sets[name]) point $"%s{context}: member of %s{name}"

        for better in truth |> List.filter (fun other -> List.forall2 (<=) (rounded other) point) do
            Expect.isTrue
                (Seq.forall2 (fun bound value -> bound <= value + 1e-6) solution.Bounds better)
                $"%s{context}: bounds"

[<Tests>]
let tests =
    let factory =
        lazy
            (Seq.initInfinite TinyFactories.create
             |> Seq.find (fun factory -> (BruteForce.efficientPoints factory).Length = 4))

    testList
        "stopping"
        [
            for method in [ Method.ThreeStage; Method.AllEfficient; Method.QuadrantShrinking ] do
                for reduction in true :: (if TinyModels.isThorough then [ false ] else []) do
                    test $"%O{method} with reduction %b{reduction} is honest wherever the solver stops" {
                        let truth = BruteForce.efficientPoints factory.Value
                        let model = Model.compile (Trap.robust factory.Value)

                        let options =
                            SolveOptions(Method = method, Reduction = reduction, Epsilon = [| 1.0; 20.0 |])

                        let solves = Optimiser.Solve(model, options).Statistics.Solves
                        Expect.isGreaterThan solves 8 "the run is long enough to tell"

                        for last in 1..solves do
                            for failure in
                                List.distinct [ Nothing; [ PoorPlan; BrokenPlan; Nothing; Nothing ][last % 4] ] do
                                use interrupt = new CancellationTokenSource()

                                let onStop () =
                                    if last % 3 = 0 then
                                        interrupt.Cancel()

                                let wrap real =
                                    StoppingSolver(real, last, failure, onStop) :> IMipSolver

                                let result = Wrapped.solve (model, options, wrap, interrupt.Token)
                                let context = $"%A{failure} from solve %d{last}"

                                // A plan that meets a known bound is proven however the solver came by it.
                                if failure = PoorPlan && result.Status = Status.Complete then
                                    expectSets factory.Value.Scenarios truth result context
                                else
                                    Expect.equal result.Status Status.Partial context

                                expectHonest factory.Value truth result context
                    }
        ]
