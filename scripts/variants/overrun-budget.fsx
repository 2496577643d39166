#load "../build.fsx"
#r "../../.build/Trap.Engine.dll"
#r "../../.build/Trap.Dsl.dll"

open Trap.Engine
open Trap.Dsl

let overruns = Setting.count "overruns" 2 "the most qualifications that go badly"

let build (input: Input) : Model =
    let trap = Trap.declare input.Factory
    let nominal, worst = trap.Costs "nominal", trap.Costs "worst"

    let overrun (j: Job) (k: Machine) =
        (worst[j, k] - nominal[j, k]) * sum (trap.Z[j, k, All])

    // The sum of the Γ largest overruns is the least, over all levels, of Γ times the level plus all that exceeds it
    // (Bertsimas and Sim 2004).
    let level = variable "overrun level" Continuous
    let above = variables2 "overrun above level" Continuous nominal.Keys
    let largest = input.Get overruns * level + sum (above[All, All])

    trap.Robust
    |> Model.add (constraints "overrun" { for j, k in above.Keys -> overrun j k <== level + above[j, k] })
    |> Model.replaceObjective "worst" (trap.Cost "nominal" + largest)

let variant =
    Variant.define "In the worst case, only so many qualifications cost more than expected." [ overruns ] build

Variant.run variant
