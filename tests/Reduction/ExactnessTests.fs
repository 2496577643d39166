module internal Trap.Tests.ExactnessTests

open Expecto
open Trap.Dsl
open Trap.Engine
open Trap.Tests.Expectations

let private agreeWithBruteForce seed =
    let factory = TinyFactories.create seed
    let model = Model.compile (Trap.robust factory)
    let truth = BruteForce.efficientPoints factory

    // The direct path is the simpler and the slower one, so by default it takes every fourth factory.
    let isDirectToo = TinyModels.isThorough || seed % 4 = 0

    for reduction in (if isDirectToo then [ true; false ] else [ true ]) do
        // Two in three get a wide neighbourhood, since the default one rarely holds a second plan here.
        let epsilon = [| null; [| 1.0; 20.0 |]; [| 0.1; 3.0 |] |][seed % 3]

        let result =
            Optimiser.Solve(model, SolveOptions(Reduction = reduction, Epsilon = epsilon))

        let context = $"seed %d{seed}, reduction %b{reduction}"
        expectSets factory.Scenarios truth result context
        expectValidPlans factory result context

[<Tests>]
let tests =
    testList
        "exactness"
        [
            for first in 0..50 .. (if TinyModels.isThorough then 150 else 0) do
                test $"both paths equal brute force on tiny factories %d{first} to %d{first + 49}" {
                    for seed in first .. first + 49 do
                        agreeWithBruteForce seed
                }
        ]
