#load "../build.fsx"
#r "../../.build/Trap.Engine.dll"
#r "../../.build/Trap.Dsl.dll"

open Trap.Engine
open Trap.Dsl

let lead =
    Setting.count "periods" 1 "how many periods later a qualification takes effect"

let build (input: Input) : Model =
    let later (route: Route) =
        route.WithLeadTime(route.LeadTime + input.Get lead)

    Trap.robust (input.Factory.WithRoutes(Seq.map later input.Factory.Routes))

let variant =
    Variant.define "A qualification takes effect some periods after it is done." [ lead ] build

Variant.run variant
