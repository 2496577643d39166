/// Small models with numbers of any size, whose fronts follow from enumeration without a solver.
module internal Trap.Tests.LargeNumberModels

open System
open Trap.Engine
open Trap.Tests.Case
open Trap.Tests.TinyModels

let private dot (a: float list) (b: float list) = List.sum (List.map2 (*) a b)

let private digits (random: Random) count =
    List.init count (fun _ -> float (random.Next(1, 10)))

/// Every list of so many whole numbers from 0 to the most.
let private choices count (most: float) =
    List.fold
        (fun lists _ ->
            [
                for rest in lists do
                    for value in 0.0 .. most -> value :: rest
            ])
        [ [] ]
        [ 1..count ]

let private enumerated (spec: Spec) =
    let model = build spec

    {
        Model = model
        Truth =
            [
                for point in BruteForce.modelPoints model ->
                    List.mapi (fun i value -> model.Objectives[i].Sign * value) point
            ]
        IsContinuous = [ for _ in spec.Goals -> false ]
    }

/// Two large demands. A few small lots serve both, and a bulk variable for each makes up the rest.
let private quantities (random: Random) (size: float) =
    let lots, most = random.Next(2, 5), 1.0
    let yields = List.init 2 (fun _ -> digits random lots)
    let bulkYields, demands = digits random 2, List.init 2 (fun _ -> near random size)
    let hasPrices = size <= 1e5 && random.Next 2 = 0
    let prices = List.init (lots + 2) (fun _ -> near random 1e5 / 100.0)
    let costs = if hasPrices then prices else digits random (lots + 2)
    let effort = digits random lots @ [ 0.0; 0.0 ]
    let bulkBound = if random.Next 2 = 0 then infinity else size

    let completed chosen =
        let bulk i =
            max 0.0 (ceil ((demands[i] - dot yields[i] chosen) / bulkYields[i]))

        chosen @ [ bulk 0; bulk 1 ]

    {
        Model =
            build
                {
                    Variables = List.replicate lots (0.0, most, true) @ List.replicate 2 (0.0, bulkBound, true)
                    Rows =
                        [
                            demands[0], yields[0] @ [ bulkYields[0]; 0.0 ], infinity
                            demands[1], yields[1] @ [ 0.0; bulkYields[1] ], infinity
                        ]
                    Goals = [ minimise costs; minimise effort ]
                }
        Truth =
            [
                for plan in List.map completed (choices lots most) -> [ dot costs plan; dot effort plan ]
            ]
        IsContinuous = [ false; false ]
    }

/// Sites with a fixed charge and a large capacity. Some sets of them just meet the demand, or miss it by a piece.
let private fixedCharges (random: Random) (size: float) =
    let sites, isWhole = random.Next(3, 6), random.Next 2 = 0
    let capacities = List.init sites (fun _ -> near random (size / 2.0))
    let demand = capacities[0] + capacities[1] + float (random.Next(-1, 2))

    let charges, prices =
        digits random sites, List.init sites (fun _ -> float (random.Next(3, 10)))

    let none = List.replicate sites 0.0

    let only site value = List.updateAt site value none

    let cheapestFirst (opened: float list) =
        let fill (left, paid) site =
            let amount = min left (opened[site] * capacities[site])
            left - amount, paid + amount * prices[site]

        [ 0 .. sites - 1 ]
        |> List.sortBy (fun site -> prices[site])
        |> List.fold fill (demand, 0.0)

    {
        Model =
            build
                {
                    Variables = binaries sites @ List.replicate sites (0.0, infinity, isWhole)
                    Rows =
                        (demand, none @ List.replicate sites 1.0, demand)
                        :: [
                            for site in 0 .. sites - 1 -> -infinity, only site -capacities[site] @ only site 1.0, 0.0
                        ]
                    Goals = [ minimise (charges @ none); minimise (none @ prices) ]
                }
        Truth =
            [
                for opened in choices sites 1.0 do
                    match cheapestFirst opened with
                    | 0.0, paid -> [ dot charges opened; paid ]
                    | _ -> ()
            ]
        IsContinuous = [ false; not isWhole ]
    }

/// So many cents at most: one of a few round sums, and up to two cents more.
let nearlyTied (random: Random) (size: float) =
    (ceil (size / 5.0) * float (random.Next(2, 6)) + float (random.Next 3)) / 100.0

let private nearTies (random: Random) (size: float) =
    enumerated (knapsack random (random.Next(4, 7)) (max 2 (random.Next 4)) (fun () -> nearlyTied random size))

/// Binaries with small profits, under rows that `row` makes from the weights of some choice of them.
let private underRows (random: Random) rows (weight: unit -> float) row =
    let items = random.Next(5, 9)
    let chosen = List.init items (fun i -> float (i % 2))

    let draw _ =
        let weights = List.init items (fun _ -> weight ())
        row weights (dot weights chosen)

    enumerated
        {
            Variables = binaries items
            Rows = List.init rows draw
            Goals = List.init 2 (fun _ -> maximise (digits random items))
        }

let private budgets (random: Random) (size: float) =
    let weight =
        if random.Next 2 = 0 then
            fun () -> near random size
        else
            fun () -> 100.0 * nearlyTied random size |> round

    underRows random (random.Next(1, 5)) weight (fun weights sum -> -infinity, weights, sum - float (random.Next 2))

let private equalities (random: Random) (size: float) =
    underRows random 1 (fun () -> size + float (random.Next 5)) (fun weights sum -> sum, weights, sum)

/// Each objective is a continuous variable that a row keeps below a sum of large profits.
let private heldInVariables (random: Random) (size: float) =
    let spec =
        knapsack random (random.Next(4, 7)) 2 (fun () -> near random (size / 4.0))

    let own i = List.updateAt i 1.0 [ 0.0; 0.0 ]
    let none = [ for _ in spec.Variables -> 0.0 ]

    { enumerated spec with
        Model =
            build
                {
                    Variables = spec.Variables @ List.replicate 2 (-infinity, infinity, false)
                    Rows =
                        spec.Rows
                        @ List.mapi (fun i goal -> -infinity, List.map (~-) goal.Coefficients @ own i, 0.0) spec.Goals
                    Goals = [ for i in 0..1 -> maximise (none @ own i) ]
                }
        IsContinuous = [ true; true ]
    }

let kinds: (string * (Random -> float -> Case)) list =
    [
        "quantities", quantities
        "fixed charges", fixedCharges
        "near ties", nearTies
        "budgets", budgets
        "equalities", equalities
        "objectives held in variables", heldInVariables
    ]
