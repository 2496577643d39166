/// Small models whose objectives count the work itself.
module internal Trap.Tests.WorkCosts

open System
open Trap.Dsl
open Trap.Engine

/// A cost for each piece that differs by machine, and is 0 on some.
let costOf (seed: int) (trap: TrapModel) =
    let random = Random(seed * 11 + 3)

    let rates =
        [
            for _ in trap.Factory.Machines -> List.randomChoiceWith random [ 0.0; 0.5; 1.0; 1.0; 3.0 ]
        ]

    sum [ for j, k, t in trap.X.Keys -> rates[k.Index] * trap.X[j, k, t] ]

/// In turn a plain tiny factory, one with many like machines, one with fixtures and one with a minimum lot.
let private declare (seed: int) =
    let create =
        if seed % 4 = 1 then
            RandomVariants.roomyFactory
        else
            TinyFactories.create

    let trap = Trap.declare (create seed)

    let lots =
        constraints "lot" {
            for j, k, t in trap.X.Keys -> trap.X[j, k, t] >== min 2 (trap.Factory.Demand(j, t)) * trap.S[j, k, t]
        }

    match seed % 4 with
    | 2 -> trap, Auxiliaries.fixtures (fun job -> string (job.Index / 2)) (fun _ -> 2.0) trap trap.Robust
    | 3 -> trap, Model.add lots trap.Robust
    | _ -> trap, trap.Robust

let inEveryScenario (seed: int) =
    let trap, model = declare seed
    Model.addToScenarios (costOf seed trap) model

/// With one scenario, since the direct path would take minutes over a front in four objectives.
let asFurtherObjective (seed: int) =
    let trap, model = declare seed

    model
    |> Model.removeObjective "worst"
    |> Model.minimise "running" (costOf seed trap)

/// A cost for each route in use, which differs by machine, among so many machines that most are alike.
let amongManyMachines (seed: int) =
    let trap = Trap.declare (RandomVariants.factoryOn 20 seed)

    let inUse =
        sum
            [
                for j, k, t in trap.S.Keys -> 0.25 * float (1 + (k.Index + seed) % 3) * trap.S[j, k, t]
            ]

    Model.addToScenarios inUse trap.Robust
