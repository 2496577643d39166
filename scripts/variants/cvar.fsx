#load "../build.fsx"
#r "../../.build/Trap.Engine.dll"
#r "../../.build/Trap.Dsl.dll"

open Trap.Engine
open Trap.Dsl

let tail =
    Setting.number "tail" 0.2 "the share of the dearest outcomes whose mean cost counts; 1 gives the expected cost"

let samples =
    Setting.count "samples" 0 "so many draws between nominal and worst cost; by default the input's scenarios, or 20"

let build (input: Input) : Model =
    let trap = Trap.declare input.Factory
    let share = input.Get tail

    if share <= 0.0 || share > 1.0 then
        raise (InputException "--set tail: give a share above 0 and up to 1, such as 0.2.")

    // Nominal and worst alone say nothing of how likely a cost is.
    let hasOdds =
        input.Factory.Scenarios.Count > 2 || (input.TryTable "probabilities").IsSome

    let draws =
        if input.Get samples = 0 && not hasOdds then
            20
        else
            input.Get samples

    let scenarios = input.CostScenarios(trap, draws)

    // The conditional value at risk is the least, over all levels, of the level plus the expected cost above it,
    // divided by the tail's share (Rockafellar and Uryasev 2000).
    let level = variable "value at risk" Continuous
    let above = variables "cost above value at risk" Continuous scenarios
    let expectedAbove = sum [ for q in scenarios -> q.Probability * above[q] ]

    trap.Deterministic
    |> Model.add (constraints "tail" { for q in scenarios -> q.Cost <== level + above[q] })
    |> Model.minimiseIn "cvar" (level + expectedAbove / share)

let variant =
    Variant.define "In place of the worst case, the mean cost of the dearest outcomes counts." [ tail; samples ] build

Variant.run variant
