#load "../build.fsx"
#r "../../.build/Trap.Engine.dll"
#r "../../.build/Trap.Dsl.dll"

// Questions about a small knapsack that need less than its whole front.

open Trap.Dsl
open Trap.Engine

let items = [ 1..8 ]
let take = variables "take" Binary items

let total (figure: int -> int) =
    sum [ for item in items -> figure item * take[item] ]

let model =
    Model.empty
    |> Model.add (constraints "weight" { yield total (fun item -> 3 + item % 4) <== 16 })
    |> Model.maximise "profit" (total (fun item -> item * item))
    |> Model.maximise "comfort" (total (fun item -> 40 - 4 * item))
    |> Model.compile

let three = Front.Spread(model, 3)
let whole = Optimiser.Solve model

let volume (plans: Solution seq) =
    Hypervolume.Of(model, plans, [ 0.0; 0.0 ])

printfn $"Three plans hold %.2f{volume three.Solutions / volume whole.Solutions} of the front's volume."
printfn $"""Comfort first: %O{Front.Lexicographic(model, [ "comfort" ]).Solutions[0]}"""
printfn $"Ideal %A{List.ofSeq (Front.Ideal model).Values}, nadir %A{List.ofSeq (Front.Nadir model).Values}"
printfn $"%d{(Front.Supported model).Solutions.Count} of %d{whole.Solutions.Count} plans are supported."
