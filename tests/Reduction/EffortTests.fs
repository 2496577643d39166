/// Catches a slowdown without a clock. A run without a time limit makes the same solves on every machine.
module internal Trap.Tests.EffortTests

open Expecto
open Trap.Dsl
open Trap.Engine

let private largestMaster (result: SolveResult) =
    Expect.isTrue result.Statistics.LargestMaster.HasValue result.Path
    result.Statistics.LargestMaster.Value

let private withFixtures (factory: Factory) =
    let trap = Trap.declare factory
    Auxiliaries.fixtures (fun job -> string (job.Index / 2)) (fun _ -> 3.0) trap trap.Robust

/// A calm factory with many like machines.
let private calmWith (change: TrapModel -> Model -> Model) () =
    let trap =
        Trap.declare (FactoryGenerator.Generate(GeneratorOptions(Seed = 1, Size = 0.015)))

    change trap trap.Robust

/// The most solves, and the most variables in a master. Each is about a fifth above what was measured.
let private ceilings =
    [
        "the sample factory", (fun () -> Trap.robust (SampleFactory.Load())), 80, 330
        "the sample factory with fixtures", (fun () -> withFixtures (SampleFactory.Load())), 88, 365
        "a job that needs several machines", (fun () -> RandomVariants.crowdedModel 2), 24, 21
        "a calm factory with steady routings", calmWith (Auxiliaries.steadyRouting 1), 45, 640
        "a calm factory with few machines for a job", calmWith (Auxiliaries.fewMachines 3), 45, 245
        "a calm factory with a cost on new routes in use", calmWith (Auxiliaries.wear false), 96, 315
    ]

[<Tests>]
let tests =
    testList
        "effort"
        [
            for name, declare, solves, variables in ceilings do
                test $"%s{name} takes at most %d{solves} solves on %d{variables} variables" {
                    let result = Optimiser.Solve(Model.compile (declare ()))

                    let measured =
                        $"%d{result.Statistics.Solves} solves on %d{largestMaster result} variables"

                    Expect.equal result.Status Status.Complete "status"
                    Expect.isLessThanOrEqual result.Statistics.Solves solves measured
                    Expect.isLessThanOrEqual (largestMaster result) variables measured
                }
        ]
