#load "../build.fsx"
#r "../../.build/Trap.Engine.dll"
#r "../../.build/Trap.Dsl.dll"

open Trap.Engine
open Trap.Dsl

let high =
    Setting.number "high" 1.0 "one more demand: the input's own times this, such as 1.15"

let build (input: Input) : Model =
    let forecast = Trap.declare input.Factory

    let demands =
        [
            yield! input.DemandScenarios()
            if input.Get high <> 1.0 then
                DemandScenario.Scaled(input.Factory, input.Get high)
        ]

    if demands.IsEmpty then
        input.Warn "There is only one demand. Add a table demand-scenarios to the input, or give --set high=1.15."

    // A plan that fits one demand fits any that is nowhere above it, with no more excess. If you add a rule under
    // which less work can be harder to place, such as a fixed batch size, loop over all the demands instead.
    let others =
        [
            for demand in DemandScenario.Highest(input.Factory, demands) -> forecast.Under demand
        ]

    let model =
        List.fold (fun model other -> Trap.alsoFit other model) forecast.Robust others
        |> Model.reportOnDemands demands

    if others.IsEmpty then
        model |> Model.differIn "worst" "excess" forecast.Excess
    else
        let largest = variable "worst excess" Continuous
        let excesses = [ for each in forecast :: others -> each.Excess ]

        model
        |> Model.add (constraints "worst excess" { for i in 0 .. others.Length -> excesses[i] <== largest })
        |> Model.differIn "worst" "excess" largest

let variant =
    Variant.define "Plans must fit several demands, and the worst case has the largest excess of them." [ high ] build

Variant.run variant
