module internal Trap.Tests.RandomRowTests

open System
open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Expectations

/// A longer hunt is a matter of setting TRAP_SEEDS.
let private seeds =
    match Int32.TryParse(Environment.GetEnvironmentVariable "TRAP_SEEDS") with
    | true, count -> count
    | _ -> 12

[<Tests>]
let tests =
    testList
        "random rows"
        [
            for name, create in [ "tight", TinyFactories.create; "roomy", RandomVariants.roomyFactory ] do
                test $"the fast path equals the direct one on %s{name} factories with random rows and costs" {
                    let results =
                        [
                            for seed in 0 .. seeds - 1 ->
                                let model = create seed |> RandomVariants.change seed |> Model.compile
                                expectPathsAgree model $"seed %d{seed}"
                        ]

                    let solved =
                        results
                        |> List.filter (fun result -> result.Status = Status.Complete && result.Path.StartsWith "Fast")

                    Expect.isGreaterThan
                        solved.Length
                        (seeds / 4)
                        "enough of the models are feasible and stay on the fast path"
                }

            test "the fast path equals the direct one under big-M rows and auxiliary variables" {
                let onFastPath =
                    [ 0 .. seeds - 1 ]
                    |> List.filter (fun seed ->
                        let create =
                            if seed % 2 = 0 then
                                RandomVariants.roomyFactory
                            else
                                TinyFactories.create

                        let model = create seed |> Auxiliaries.change seed |> Model.compile
                        let result = expectPathsAgree model $"seed %d{seed}"
                        result.Solutions.Count > 1 && result.Path.StartsWith "Fast")

                Expect.isGreaterThan onFastPath.Length (seeds / 4) "enough of the models have a front on the fast path"
            }

            test "the fast path equals the direct one where jobs need several machines and lots" {
                let longFronts =
                    [ 0 .. seeds / 2 ]
                    |> List.filter (fun seed ->
                        let result =
                            expectPathsAgree (Model.compile (RandomVariants.crowdedModel seed)) $"seed %d{seed}"

                        result.Solutions.Count > 2 && result.Path.StartsWith "Fast")

                Expect.isGreaterThan longFronts.Length (seeds / 8) "enough of the fronts trade machines for excess"
            }

            test "a cost on every amount takes the direct path, and the run names it" {
                let trap = Trap.declare (SampleFactory.Load())
                let total = sum (trap.X[All, All, All])
                let model = trap.Deterministic |> Model.replaceObjective "excess" total
                Expect.stringStarts (Model.solve model).Result.Path "Direct path: objective \"excess\"" "path"
            }

            test "a row that rewards every switch takes the direct path, and the run names it" {
                let trap = Trap.declare (SampleFactory.Load())

                let busy =
                    constraints "keep busy" { sum (trap.S[All, All, All]) >== Seq.length trap.Demanded + 25 }

                let model = trap.Deterministic |> Model.removeObjective "excess" |> Model.add busy
                Expect.stringStarts (Model.solve model).Result.Path "Direct path: constraint \"keep busy\"" "path"
            }
        ]
