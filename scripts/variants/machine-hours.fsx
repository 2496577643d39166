#load "../build.fsx"
#r "../../.build/Trap.Engine.dll"
#r "../../.build/Trap.Dsl.dll"

open Trap.Engine
open Trap.Dsl

let usual =
    Setting.number "rate" 0.01 "the cost of an hour on a machine that a machine-rates table leaves out"

let rates (input: Input) : Machine -> float =
    let given =
        dict
            [
                for table in Option.toList (input.TryTable("machine-rates", "machine", "rate")) do
                    for row in table.Rows -> row.Machine(input.Factory, "machine"), row.Number "rate"
            ]

    fun k -> if given.ContainsKey k then given[k] else input.Get usual

let build (input: Input) : Model =
    let trap = Trap.declare input.Factory
    let rate = rates input

    let running =
        sum
            [
                for k, t in Seq.allPairs input.Factory.Machines input.Factory.Periods -> rate k * trap.Load(k, t)
            ]

    trap.Robust |> Model.addToScenarios running

let variant =
    Variant.define "Each hour of work on a machine has a cost, which counts in every scenario." [ usual ] build

Variant.run variant
