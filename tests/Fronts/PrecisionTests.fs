module internal Trap.Tests.PrecisionTests

open System
open Expecto
open Trap.Engine
open Trap.Tests.Algorithms
open Trap.Tests.TinyModels
open Trap.Tests.Workspace

/// Profits of about this size that differ only in their last digits.
let private nearTies (size: float) seed =
    let random = Random(seed: int)
    knapsack random 6 2 (fun () -> size * float (random.Next(1, 3)) + float (random.Next 9))

/// Each objective becomes a free continuous variable, which a row holds to the sum plus a constant.
let private heldInVariables (lower, upper) (spec: Spec) =
    let own i =
        [ for other in 0..1 -> if other = i then 1.0 else 0.0 ]

    {
        Variables = spec.Variables @ List.replicate 2 (-infinity, infinity, false)
        Rows =
            spec.Rows
            @ [
                for i, goal in List.indexed spec.Goals -> lower, List.map (~-) goal.Coefficients @ own i, upper
            ]
        Goals = [ for i in 0..1 -> maximise (List.replicate spec.Variables.Length 0.0 @ own i) ]
    }

/// The front is the line from (0, 1) to (1 / slope, 0).
let private line slope =
    {
        Variables = List.replicate 2 (0.0, infinity, false)
        Rows = [ (1.0, [ slope; 1.0 ], infinity) ]
        Goals = [ minimise [ 1; 0 ]; minimise [ 0; 1 ] ]
    }

let private expectDoubt (result: SolveResult) =
    Expect.equal result.Status Status.Partial "status"
    Expect.exists result.Notes _.Contains("beyond the solver's precision") "note"
    Expect.all result.Solutions (_.Proven >> not) "no proof is claimed"

[<Tests>]
let tests =
    testList
        "Precision"
        [
            onScip "values of 1e8 and 1e11 in steps of 1 are exact" (fun algorithm ->
                for size, seed in List.allPairs [ 2e7; 1e10 ] (seeds 1) do
                    let spec = nearTies size seed
                    algorithm.Expect (frontOf spec) spec)

            onScip "values of 1e14 in steps of 1 are not called complete" (fun algorithm ->
                expectDoubt (algorithm.Solve(nearTies 1e13 1)))

            forEach (on SolverKind.CpSat) "CP-SAT solves values of 1e11 exactly" (fun algorithm ->
                for seed in seeds 1 do
                    let spec = nearTies 1e10 seed
                    algorithm.Expect (frontOf spec) spec)

            for size in [ 1e-8; 1.0; 1e9 ] do
                onScip $"irrational coefficients of size %g{size}" (fun algorithm ->
                    let draw factor =
                        let random = Random 5
                        knapsack random 6 2 (fun () -> factor * sqrt (float (random.Next(2, 900))))

                    let result, expected = algorithm.Solve(draw size), frontOf (draw 1.0)
                    Expect.equal (result.Status, result.Solutions.Count) (Status.Complete, expected.Length) "points"

                    for found, right in Seq.zip (List.concat (algorithm.Points result)) (List.concat expected) do
                        Expect.isLessThan (abs (found / size - right)) 1e-3 "value")

            onScip "objectives that equalities define keep their steps" (fun algorithm ->
                for spec in [ nearTies 10.0 1; nearTies 1e7 2 ] do
                    heldInVariables (3.0, 3.0) spec
                    |> algorithm.Expect(List.map (List.map ((+) 3.0)) (frontOf spec)))

            onScip "a finite front of continuous objectives needs no resolution" (fun algorithm ->
                let spec = nearTies 10.0 1
                heldInVariables (-infinity, 0.0) spec |> algorithm.Expect(frontOf spec))

            onScip
                "continuous objectives too large to tell whole numbers apart are not called complete"
                (fun algorithm -> expectDoubt (algorithm.Solve(heldInVariables (-infinity, 0.0) (nearTies 1e8 1))))

            onScip "a continuous front is refused" (fun algorithm ->
                for slope in [ 1.0; 1e-4; 1e4 ] do
                    Expect.stringContains
                        (refusal (fun () -> algorithm.Solve(line slope)))
                        "--resolution"
                        $"slope %g{slope}")

            onScip "a resolution within the tolerance is none" (fun algorithm ->
                let fine = algorithm.With(fun o -> o.Resolution <- 1e-9)
                Expect.stringContains (refusal (fun () -> fine.Solve(line 1.0))) "more than 0.000001" "the mend")

            onScip "with a resolution, a continuous front is covered and marked partial" (fun algorithm ->
                let result = algorithm.With(fun o -> o.Resolution <- 0.1).Solve(line 1.0)
                let points = algorithm.Points result
                Expect.equal result.Status Status.Partial "status"
                Expect.exists result.Notes _.Contains("resolution of 0.1") "note"
                Expect.all points (fun point -> abs (List.sum point - 1.0) < 1e-5) "on the front"

                for x in 0.0..0.01..1.0 do
                    Expect.exists points (fun p -> p[0] <= x + 0.1001 && p[1] <= 1.1001 - x) $"a point near %g{x}")
        ]
