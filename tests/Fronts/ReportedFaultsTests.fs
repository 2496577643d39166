/// What users of similar tools have met, put to every method.
module internal Trap.Tests.ReportedFaultsTests

open System.Threading
open Expecto
open Trap.Engine
open Trap.Tests.Algorithms
open Trap.Tests.TinyModels

let private packing =
    {
        Variables = binaries 5
        Rows = [ (-infinity, [ 4; 5; 4; 6; 5 ], 11.0) ]
        Goals = [ maximise [ 9; 7; 4; 2; 6 ]; maximise [ 1; 4; 8; 9; 3 ] ]
    }

let private changed (change: int -> Goal -> Goal) =
    { packing with
        Goals = List.mapi change packing.Goals
    }

let private scaled (factors: float list) =
    changed (fun i goal ->
        { goal with
            Coefficients = goal.Coefficients |> List.map ((*) factors[i])
        })

let private equalsBruteForce name spec =
    onBoth name (fun algorithm -> algorithm.Expect (frontOf spec) spec)

let private snapshot (model: LinearModel) =
    ModelText.variables model, ModelText.rows model, ModelText.objectives model

[<Tests>]
let tests =
    testList
        "Reported faults"
        [
            test "the model behind these tests has a front to lose points of" {
                Expect.isGreaterThan (frontOf packing).Length 3 "points"
            }

            // All values lie within 0.01% of each other, the gap that solvers stop at by default.
            equalsBruteForce
                "no point is lost to a default gap"
                { changed (fun _ goal ->
                      { goal with
                          Coefficients = goal.Coefficients |> List.map ((+) 1e6)
                      }) with
                    Rows = (2.0, List.replicate 5 1.0, 2.0) :: packing.Rows
                }

            equalsBruteForce
                "objective constants"
                (changed (fun i goal ->
                    { goal with
                        Constant = [ -0.37; 1e10 ][i]
                    }))

            equalsBruteForce
                "mixed senses"
                (choiceOf [ [ 1; 1 ]; [ 2; 5 ]; [ 3; 4 ]; [ 4; 9 ] ]
                 |> fun spec ->
                     { spec with
                         Goals = [ spec.Goals[0]; maximise spec.Goals[1].Coefficients ]
                     })

            equalsBruteForce "steps of 0.05" (scaled [ 0.05; 0.05 ])
            equalsBruteForce "values in the millions and billions" (scaled [ 1e6; 1e9 ])

            onBoth "steps of a third and of 1e-9" (fun algorithm ->
                algorithm.Expect
                    [ for p in frontOf packing -> [ Numbers.Tidy(p[0] / 3.0); p[1] * 1e-9 ] ]
                    (scaled [ 1.0 / 3.0; 1e-9 ]))

            onScip "objectives that are unbounded in their bad directions" (fun algorithm ->
                {
                    Variables = List.replicate 2 (0.0, infinity, true)
                    Rows = [ (3.0, [ 1; 1 ], infinity) ]
                    Goals = [ minimise [ 1; 0 ]; maximise [ 0; -1 ] ]
                }
                |> algorithm.Expect [ [ 0; -3 ]; [ 1; -2 ]; [ 2; -1 ]; [ 3; 0 ] ])

            for constant in [ 0; 1 ] do
                equalsBruteForce
                    $"objective %d{constant + 1} is constant"
                    (changed (fun i goal ->
                        if i = constant then
                            { minimise [] with Constant = 4.5 }
                        else
                            goal))

            onBoth "a front of one point" (fun algorithm ->
                choiceOf [ [ 3; 3 ]; [ 1; 2 ]; [ 2; 7 ] ] |> algorithm.Expect [ [ 1; 2 ] ])

            onBoth "weakly dominated points" (fun algorithm ->
                choiceOf [ [ 1; 9 ]; [ 1; 6 ]; [ 2; 6 ]; [ 3; 5 ]; [ 3; 4 ]; [ 9; 2 ]; [ 5; 2 ] ]
                |> algorithm.Expect [ [ 1; 6 ]; [ 3; 4 ]; [ 5; 2 ] ])

            onBoth "duplicates that differ by 1e-13" (fun algorithm ->
                choiceOf
                    [
                        [ 1; 6 ]
                        [ 1.0 + 1e-13; 6.0 - 1e-13 ]
                        [ 3.0 - 1e-13; 4.0 + 1e-13 ]
                        [ 3; 4 ]
                    ]
                |> algorithm.Expect [ [ 1; 6 ]; [ 3; 4 ] ])

            onScip "duplicates that differ by 1e-13 from 0" (fun algorithm ->
                let result =
                    algorithm.Solve(choiceOf [ [ 0; 600 ]; [ 1e-13; 600.0 - 1e-13 ]; [ 300; 1e-13 ]; [ 300; 0 ] ])

                Expect.equal
                    (result.Status, algorithm.Points result)
                    (Status.Complete, [ [ 0; 600 ]; [ 300; 0 ] ])
                    "front")

            onBoth "the time limit is for all solves together" (fun algorithm ->
                let slow =
                    around (fun inner problem ->
                        problem.Effort.Stop.WaitHandle.WaitOne 60 |> ignore
                        inner.Solve problem)

                let line = choiceOf [ for i in 0..60 -> [ float i; float (60 - i) ] ]
                let options = algorithm.With(fun o -> o.TimeLimit <- 0.1).Options

                let result =
                    Wrapped.solve (algorithm.Shape line, options, slow, CancellationToken.None)

                Expect.equal result.Status Status.Partial "each solve is within the limit, but not their sum")

            onBoth "the time limit holds for the first solve" (fun algorithm ->
                let endless =
                    around (fun _ problem ->
                        Expect.isTrue (problem.Effort.Stop.WaitHandle.WaitOne 60_000) "the solve is stopped"
                        MipAnswer.Nothing)

                let options = algorithm.With(fun o -> o.TimeLimit <- 0.05).Options

                let result =
                    Wrapped.solve (algorithm.Shape packing, options, endless, CancellationToken.None)

                Expect.equal (result.Status, result.Solutions.Count) (Status.Partial, 0) "stopped")

            onBoth "names cannot collide with the algorithm's" (fun algorithm ->
                let builder = ModelBuilder()

                let x =
                    [
                        for name in [ "epsilon"; "auto_v_000000001"; ""; "epsilon" ] ->
                            builder.AddVariable(name, 0, 1, true)
                    ]

                let terms (coefficients: float list) =
                    List.map2 (fun v c -> Term(v, c)) x coefficients

                builder.AddRow("auto_c_000000001", terms [ 1; 1; 1; 1 ], 1, 1)
                builder.AddObjective("highly", Sense.Minimise, terms [ 1; 2; 3; 4 ])
                builder.AddScenario("worst", Sense.Minimise, terms [ 5; 3; 4; 1 ])
                builder.AddScenario("nominal", Sense.Minimise, terms [ 9; 6; 5; 7 ])
                let result = Optimiser.Solve(builder.Build(), algorithm.Options)
                expectPoints [ [ 1; 5; 9 ]; [ 2; 3; 6 ]; [ 3; 4; 5 ]; [ 4; 1; 7 ] ] result "points"
                Expect.equal (valuesOf (result.InSet "highly")) [ [ 1; 5; 9 ]; [ 2; 3; 6 ] ] "the set")

            onBoth "an abort leaves the model as it was" (fun algorithm ->
                let model = algorithm.Shape packing
                let before = snapshot model
                use stop = new CancellationTokenSource()
                let solves = ref 0

                let aborting =
                    around (fun inner problem ->
                        if Interlocked.Increment solves = 3 then
                            stop.Cancel()

                        inner.Solve problem)

                Expect.equal
                    ((Wrapped.solve (model, algorithm.Options, aborting, stop.Token)).Status)
                    Status.Partial
                    "aborted"

                Expect.equal (snapshot model) before "the model"

                Expect.equal
                    (algorithm.Points(Optimiser.Solve(model, algorithm.Options)))
                    (frontOf packing)
                    "the next run")

            onBoth "sums of 100,000 terms" (fun algorithm ->
                if not (isThorough || algorithm.Name = "epsilon-constraint on Scip") then
                    skiptest "set TRAP_SLOW_TESTS to run this"

                // All but the first are fixed at 1, which keeps the solves short.
                let ones = List.replicate 99_999 1.0

                {
                    Variables = (0.0, 2.0, true) :: List.replicate 99_999 (1.0, 1.0, true)
                    Rows = [ (-infinity, 1.0 :: ones, 100_000.0) ]
                    Goals = [ minimise (1.0 :: ones); maximise (2.0 :: ones) ]
                }
                |> algorithm.Expect [ [ 99_999; 99_999 ]; [ 100_000; 100_001 ] ])
        ]
